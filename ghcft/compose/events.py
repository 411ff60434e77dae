"""A component's events to one instance's basic events."""

from architecture.model import Event
from ghcft.compose.instances import Instance
from ghcft.compose.scopes import COUNT, POSITIVE, PROBABILITY, RATE, SPAN, Scope
from ghcft.compose.system import BasicEvent, Exponential, Fixed, Law, Weibull


def basic_event(instance: Instance, name: str, event: Event) -> BasicEvent:
    """The event with the instance's parameter values."""
    scope = instance.scope
    about = scope.sourced(event.about, event.probability or event.rate or event.scale)
    return BasicEvent(instance.name(name), _law(event, scope), about, scope.value(event.mttr, SPAN, "mttr"))


def _law(event: Event, scope: Scope) -> Law | None:
    if (probability := scope.value(event.probability, PROBABILITY, "probability")) is not None:
        return Fixed(probability)
    phases = scope.value(event.phases, COUNT, "phases")
    if (rate := scope.value(event.rate, RATE, "rate")) is not None:
        return Exponential(rate, int(phases or 1))
    shape, scale = scope.value(event.shape, POSITIVE, "shape"), scope.value(event.scale, SPAN, "scale")
    return Weibull(shape, scale) if shape and scale else None
