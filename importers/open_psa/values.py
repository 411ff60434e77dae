"""The value of an expression, and the units that it may be written in."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from architecture.calculations import DISTRIBUTIONS, calculate, calculate_or_nan, dimension_of, slots
from architecture.model import Event
from architecture.problems import Location, Problem, refusal, suggestion
from architecture.quantities import Calculation, Dimension, Number, Quantity

_UNITS: dict[str, tuple[float, Dimension | None]] = {
    "hours": (1.0, "time"),
    "years": (8760.0, "time"),
    "hours-1": (1.0, "rate"),
    "years-1": (1 / 8760.0, "rate"),
    "fit": (1e-9, "rate"),
    **dict.fromkeys(("float", "int", "bool", "demands"), (1.0, None)),
}


class Value(NamedTuple):
    """A quantity in hours or per hour. `point` is its value, or NaN if it is `timed`: a function of the mission time.

    `unit` is the one it was written in; `converted` means that something in it was not in hours or per hour.
    `law` is the event that has this probability at the mission time, if a failure law fits.
    """

    quantity: Quantity
    point: float
    dimension: Dimension | None = None
    unit: str = ""
    converted: bool = False
    timed: bool = False
    is_time: bool = False
    law: Event | None = None


def constant(number: float, place: Location) -> Value:
    """A bare number."""
    return Value(Number(number, None, place), number)


def in_unit(value: Value, unit: str, place: Location) -> Value:
    """The value under a `unit`, which converts a bare number and must agree with an earlier unit."""
    if unit and unit not in _UNITS:
        raise refusal(f"unknown unit '{unit}'{suggestion(unit, _UNITS)}", place)
    scale, dimension = _UNITS.get(unit, (1.0, None))
    if not dimension or value.unit == unit:
        return value
    if value.dimension not in (None, dimension):
        raise refusal(f"the unit '{unit}' does not fit this value; remove it", place)
    if value.unit or (scale != 1 and (value.converted or value.dimension) and not value.is_time):
        raise refusal(f"the unit '{unit}' contradicts the units within this value; use one unit", place)
    quantity, point = value.quantity, value.point * scale
    if isinstance(quantity, Number):
        quantity = Number(point, dimension, place)
    elif scale != 1 and not value.is_time:
        quantity = Calculation("mul", (quantity, Number(scale, dimension, place)), place)
    converted = value.converted or scale != 1
    return value._replace(quantity=quantity, point=point, dimension=dimension, unit=unit, converted=converted)


def applied(name: str, arguments: Sequence[Value], guarded: bool, place: Location, warnings: list[Problem]) -> Value:
    """An operator over values. Raises ValueError if they do not fit; a `guarded` one need not have a point value."""
    dimension = dimension_of(name, [argument.dimension for argument in arguments])
    letters = slots(name, len(arguments))
    _check_units(name, letters, arguments, place, warnings)
    timed, point = any(argument.timed for argument in arguments), math.nan
    if not timed:
        point = (calculate_or_nan if guarded else calculate)(name, [argument.point for argument in arguments])
    elif "t" in letters and not any(argument.timed for argument in arguments[:-1]) and not guarded:
        calculate(name, [*(argument.point for argument in arguments[:-1]), 0.0])
    quantity: Quantity = Calculation(name, tuple(argument.quantity for argument in arguments), place)
    if name not in DISTRIBUTIONS and math.isfinite(point) and all(isinstance(a.quantity, Number) for a in arguments):
        quantity = Number(point, dimension, place)
    units = {argument.unit for letter, argument in zip(letters, arguments, strict=True) if letter == "="}
    converted = dimension != "number" and any(argument.converted for argument in arguments)
    return Value(quantity, point, dimension, units.pop() if len(units) == 1 else "", converted, timed)


def _check_units(name: str, letters: str, arguments: Sequence[Value], place: Location, warnings: list[Problem]) -> None:
    """A bare number beside one in years or FIT may be meant in that unit, or in hours."""
    measured = [argument for letter, argument in zip(letters, arguments, strict=True) if letter != "n"]
    if not any(one.converted for one in measured) or all(one.dimension or one.point == 0 for one in measured):
        return
    if "*" in letters:
        message = f"<{name}> has an argument in years or FIT, which was converted to hours first; check the others"
        warnings.append(Problem(message, place))
    elif "t" not in letters or any(one.unit.startswith("years") for one in measured):
        raise ValueError("one argument is in years or FIT and another has no unit; give both a unit")
