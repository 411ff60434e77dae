"""Basic events and their laws."""

from architecture.model import Event
from architecture.problems import Location, listing
from importers.native.nodes import Node
from importers.native.reader import Reader, Record, quantity

_WEIBULL = Record("a Weibull law", {"shape": quantity("number"), "scale": quantity("time")}, ("shape", "scale"))
_EVENT = Record(
    "an event",
    {
        "rate": quantity("rate"),
        "probability": quantity("number"),
        "weibull": lambda reader, node: reader.record(node, _WEIBULL),
        "phases": quantity("number"),
        "mttr": quantity("time"),
    },
    unsupported=("crew", "priority", "test_interval", "dormancy", "triggered_by", "duration"),
)
_LAWS = ("probability", "rate", "weibull")
_NEEDS_LAW = {"phases": ("rate",), "mttr": ("rate", "weibull")}


def read_event(reader: Reader, node: Node, location: Location) -> Event:
    """An event, or one without a law in place of a broken one."""
    values, about, sound = reader.record(node, _EVENT, location)
    laws = [law for law in _LAWS if law in values]
    mistakes = [f"an event has one law, but this has {listing(laws)}; keep one"] if len(laws) > 1 else []
    for key, fitting in _NEEDS_LAW.items():
        if key in values and not any(law in fitting for law in laws) and laws:
            mistakes.append(f"'{key}' needs a law that it fits; give the event a '{fitting[0]}', or remove '{key}'")
    for mistake in mistakes:
        reader.complain(mistake, location)
    if mistakes or not sound:
        return Event(about=about)
    if weibull := values.pop("weibull", None):
        values |= weibull.values
        about = about._replace(
            description=about.description or weibull.about.description, source=about.source or weibull.about.source
        )
    return Event(**values, about=about)
