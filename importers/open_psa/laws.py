"""Built-ins of the mission time become failure laws, which tell frequencies as well as probabilities."""

from collections.abc import Sequence

from architecture.model import Event
from architecture.problems import Location
from architecture.quantities import Calculation, Number, Quantity
from importers.open_psa.values import Value

BUILT_INS = ("exponential", "GLM", "Weibull", "periodic_test")


def law(name: str, arguments: Sequence[Value], place: Location) -> Event | None:
    """The event whose probability is this built-in, if there is one."""
    *data, time = arguments
    if not time.is_time or any(value.timed for value in data):
        return None
    if name == "exponential":
        return Event(rate=data[0].quantity)
    if name == "Weibull":
        return Event(scale=data[0].quantity, shape=data[1].quantity, onset=_unless_zero(data[2]))
    if name == "GLM" and data[1].point > 0:
        return Event(initially=_unless_zero(data[0]), rate=data[1].quantity, mttr=_mean_time(data[2], place))
    if name == "periodic_test" and (len(data) == 3 or (len(data) == 4 and data[1].point > 0)):
        mttr = _mean_time(data[1], place) if len(data) == 4 else None
        first = data[-1] if _unless_zero(data[-1]) else data[-2]  # a test at 0 finds nothing
        return Event(rate=data[0].quantity, mttr=mttr, test_interval=data[-2].quantity, first_test=first.quantity)
    return None


def _unless_zero(value: Value) -> Quantity | None:
    return None if isinstance(value.quantity, Number) and value.point == 0 else value.quantity


def _mean_time(rate: Value, place: Location) -> Quantity | None:
    if rate.point == 0:
        return None
    if isinstance(rate.quantity, Number):
        return Number(1 / rate.point, "time", place)
    return Calculation("div", (Number(1.0, None, place), rate.quantity), place)
