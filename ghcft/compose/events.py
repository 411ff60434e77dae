"""A component's events to one instance's basic events."""

from architecture.model import Event
from architecture.problems import Problem
from ghcft.compose.calculated import Calculated
from ghcft.compose.instances import Instance
from ghcft.compose.scopes import COUNT, POSITIVE, PROBABILITY, RATE, SPAN, Kind, Scope
from ghcft.compose.system import BasicEvent, Curve, Exponential, Fixed, Law, ProofTests, Weibull

INSTANT = Kind("time", lambda x: 0 <= x < float("inf"), "a finite time of 0 or more")


def basic_event(instance: Instance, name: str, event: Event, problems: list[Problem]) -> BasicEvent:
    """The event with the instance's parameter values."""
    scope = instance.scope
    made = BasicEvent(
        name=instance.name(name),
        law=_law(event, scope),
        about=scope.sourced(event.about, event.probability or event.rate or event.scale),
        mttr=scope.value(event.mttr, SPAN, "mttr"),
        part=instance.path,
        initially=scope.value(event.initially, PROBABILITY, "initially") or 0.0,
        tests=_tests(event, scope),
    )
    if isinstance(made.law, Fixed | Curve) and (made.mttr or made.tests or made.initially):
        message = f"'{name}' has a fixed probability, which takes no repair or test; give it a 'rate'"
        problems.append(Problem(message, event.about.location))
    return made


def _law(event: Event, scope: Scope) -> Law | None:
    if (probability := scope.value(event.probability, PROBABILITY, "probability")) is not None:
        return Curve(probability) if isinstance(probability, Calculated) and probability.timed else Fixed(probability)
    phases = scope.value(event.phases, COUNT, "phases")
    if (rate := scope.value(event.rate, RATE, "rate")) is not None:
        return Exponential(rate, int(phases or 1))
    shape, scale = scope.value(event.shape, POSITIVE, "shape"), scope.value(event.scale, SPAN, "scale")
    return Weibull(shape, scale, scope.value(event.onset, INSTANT, "onset") or 0.0) if shape and scale else None


def _tests(event: Event, scope: Scope) -> ProofTests | None:
    if (interval := scope.value(event.test_interval, SPAN, "test_interval")) is None:
        return None
    coverage = scope.value(event.coverage, PROBABILITY, "coverage")
    first = scope.value(event.first_test, INSTANT, "first_test")
    return ProofTests(interval, first or interval, 1.0 if coverage is None else coverage)
