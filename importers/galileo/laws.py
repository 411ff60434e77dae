"""A basic event's attributes as its law of failure and repair."""

from collections.abc import Iterator, Mapping

from architecture.model import About, Event
from architecture.problems import Problem, listing
from architecture.quantities import Number
from importers.galileo.elements import Element


def law_problems(one: Element) -> list[Problem]:
    """What is wrong with the attributes, or cannot be modelled exactly."""
    faults = [*_out_of_range(one.values), *_misfits(one.values)]
    return [Problem(f"event '{one.name}': {fault}", one.location) for fault in faults]


def law(one: Element) -> Event:
    """The event, but for what depends on other elements: dormancy, triggers, inspections and crews."""
    values, place = one.values, one.location
    event = Event(about=About(place))
    if values.get("repair"):
        event = event._replace(mttr=Number(1 / values["repair"], "time", place))
    if "shape" in values:
        return event._replace(shape=Number(values["shape"], None, place), scale=Number(values["rate"], "time", place))
    if "lambda" not in values:
        return event._replace(probability=Number(values["prob"], None, place))
    return event._replace(
        rate=Number(values["lambda"] * (1 - values.get("res", 0)), "rate", place),
        phases=Number(values["phases"], None, place) if values.get("phases", 1) > 1 else None,
        susceptible=Number(values["prob"], None, place) if values.get("prob", 1) < 1 else None,
    )


def law_warnings(events: list[Element]) -> list[Problem]:
    """Where the file's author may have meant something else."""
    if not (weibull := [one for one in events if "shape" in one.values]):
        return []
    message = (
        f"'rate' of {listing(one.name for one in weibull)} is read as Storm reads it, as the Weibull scale in "
        "1 - exp(-(t / rate)^shape); if it is meant per hour, give its reciprocal"
    )
    return [Problem(message, weibull[0].location)]


def _out_of_range(values: Mapping[str, float]) -> Iterator[str]:
    for key, value in values.items():
        if key in ("prob", "res") and value > 1:
            yield f"'{key}' is a probability; give a value from 0 to 1"
        elif key in ("phases", "interval") and value != int(value):
            yield f"'{key}' counts phases; give a whole number"
        elif key in ("phases", "shape", "rate") and not value:
            yield f"'{key}' is 0; give a value above 0"
        elif key == "repl" and value != 1:
            yield "'repl' other than 1 is not supported; write each copy as an event of its own"
        elif key == "cov" and value != 1:
            yield "'cov' other than 1 is not supported; make the uncovered failure an event of its own"


def _misfits(values: Mapping[str, float]) -> Iterator[str]:
    if "shape" in values or "rate" in values:
        if not ("shape" in values and "rate" in values) or "lambda" in values or "prob" in values:
            yield "a Weibull law has 'rate' and 'shape', without 'lambda' or 'prob'; a constant rate is 'lambda'"
    elif "lambda" not in values and "prob" not in values:
        yield "it has no law; give 'lambda', 'prob', or 'rate' and 'shape'"
    if "lambda" not in values:
        for key, neutral in (("phases", 1), ("res", 0), ("repair", 0)):
            if values.get(key, neutral) != neutral:
                yield f"'{key}' is supported only with 'lambda'; give 'lambda', or leave '{key}' out"
    elif values.get("res") and values.get("phases", 1) > 1:
        yield "'res' with several 'phases' is not supported; write it as a Markov chain in a ghcft model"
    elif not values["lambda"] and 0 < values.get("prob", 0) < 1:
        yield "'prob' with 'lambda=0' would never fail; leave out 'lambda' if it may be failed from the start"
