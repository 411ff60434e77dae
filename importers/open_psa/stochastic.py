"""The stochastic layer: parameters and the laws of basic events."""

import math
import re
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from architecture.model import Event, Parameter
from architecture.problems import Location, ModelError, Problem, listing, refusal, suggestion
from architecture.quantities import Dimension, Number, ParameterName, Quantity
from importers.open_psa.definitions import Definition, Definitions, about, allow_only, leaf, required, unsupported
from importers.xml import Element

_UNITS: dict[str, tuple[float, Dimension]] = {
    "hours": (1.0, "time"),
    "years": (8760.0, "time"),
    "hours-1": (1.0, "rate"),
    "years-1": (1 / 8760.0, "rate"),
    "fit": (1e-9, "rate"),
    "float": (1.0, "number"),
    "int": (1.0, "number"),
    "bool": (1.0, "number"),
    "demands": (1.0, "number"),
}
_LITERALS = {"float": re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?"), "int": re.compile(r"[+-]?\d+")}


class Constant(NamedTuple):
    """A number in hours or per hour. `unit` is the one it was written in, and `parameter` its name."""

    value: float
    unit: str = ""
    parameter: str = ""

    def quantity(self, place: Location) -> Quantity:
        """The constant as the model holds it."""
        if self.parameter:
            return ParameterName(self.parameter, place)
        return Number(self.value, _dimension(self.unit), place)


class MissionTime(NamedTuple):
    """The system mission time, which is not known until the analysis."""

    unit: str = ""


class Exponential(NamedTuple):
    """The probability of having failed at a constant rate by the system mission time."""

    rate: Constant


Value = Constant | MissionTime | Exponential


class Expressions:
    """Evaluates the parameters of a file set once, and then any expression over them."""

    def __init__(self, definitions: Definitions) -> None:
        self.parameters: dict[str, Parameter] = {}
        self._definitions = definitions
        self._values: dict[str, Value] = {}
        for name in self._parameter_order():
            try:
                self._define(definitions.parameters.defined[name])
            except ModelError as error:
                definitions.errors.extend(error.problems)

    def event(self, event: Definition) -> Event:
        """A basic event with its law, if it has one."""
        notes, content = about(event.element, event.location), event.content()
        if content is None:
            return Event(about=notes)
        value, place = self._evaluate(content, event), event.place(content)
        if isinstance(value, Exponential):
            return Event(rate=value.rate.quantity(place), about=notes)
        if isinstance(value, MissionTime) or _dimension(value.unit):
            raise refusal(f"'{event.name}' needs a probability, not a time or a rate; use <exponential>", place)
        if not 0 <= value.value <= 1:
            raise refusal(f"the probability of '{event.name}' is {value.value:g}; it must be from 0 to 1", place)
        return Event(probability=value.quantity(place), about=notes)

    def _parameter_order(self) -> list[str]:
        """Each parameter after those that it uses."""
        names = self._definitions.parameters
        uses: dict[str, list[str]] = {name: [] for name in names.defined}
        for name, parameter in names.defined.items():
            for reference in parameter.element.iter("parameter"):
                try:
                    uses[name].append(names.find(reference, parameter).name)
                except ModelError as error:
                    self._definitions.errors.extend(error.problems)
        try:
            return list(TopologicalSorter(uses).static_order())
        except CycleError as error:
            cycle = error.args[1][:0:-1]
            message = f"a parameter depends on itself, through {listing(cycle)}; give one of them a value"
            self._definitions.errors.append(Problem(message, names.defined[cycle[0]].location))
            return []

    def _define(self, parameter: Definition) -> None:
        content = parameter.content()
        if content is None:
            raise refusal(f"parameter '{parameter.name}' has no value; add a <float>", parameter.location)
        value = _in_unit(self._evaluate(content, parameter), parameter.element, parameter.location)
        if isinstance(value, Constant):
            quantity = value.quantity(parameter.location)
            self.parameters[parameter.name] = Parameter(quantity, about(parameter.element, parameter.location))
            value = value._replace(parameter=parameter.name)
        self._values[parameter.name] = value

    def _evaluate(self, element: Element, owner: Definition) -> Value:
        if element.tag != "exponential":
            return self._simple(element, owner)
        allow_only((), element, owner.location.file)
        if len(element) != 2:
            raise refusal("<exponential> takes two arguments; give a rate, then a time", owner.place(element))
        return _exponential(self._simple(element[0], owner), self._simple(element[1], owner), owner.place(element))

    def _simple(self, element: Element, owner: Definition) -> Value:
        """An expression without arguments."""
        file, place = owner.location.file, owner.place(element)
        if element.tag in _LITERALS:
            leaf(("value",), element, file)
            return Constant(_literal(element, place))
        if element.tag == "system-mission-time":
            leaf(("unit",), element, file)
            return _in_unit(MissionTime(), element, place)
        if element.tag != "parameter":
            raise unsupported(element, file, "use <float>, <int>, <parameter>, or an <exponential> of these")
        leaf(("name", "unit"), element, file)
        name = self._definitions.parameters.find(element, owner).name
        if name not in self._values:
            raise ModelError  # what is wrong with that parameter has been listed
        return _in_unit(self._values[name], element, place)


def _dimension(unit: str) -> Dimension | None:
    """Whether a unit is that of a time or of a rate."""
    dimension = _UNITS[unit][1] if unit else None
    return None if dimension == "number" else dimension


def _literal(element: Element, place: Location) -> float:
    text = required(element, "value", place.file)
    if not _LITERALS[element.tag].fullmatch(text) or not math.isfinite(value := float(text)):
        example = "1.5e-6" if element.tag == "float" else "3"
        raise refusal(f"'{text}' is not a finite <{element.tag}>; write a number such as {example}", place)
    return value


def _in_unit(value: Value, element: Element, place: Location) -> Value:
    """The value under the element's `unit`, which converts a bare number and must agree with an earlier unit."""
    unit = element.get("unit", "")
    if unit and unit not in _UNITS:
        raise refusal(f"unknown unit '{unit}'{suggestion(unit, _UNITS)}", place)
    if not (dimension := _dimension(unit)):
        return value
    if isinstance(value, Exponential) or (isinstance(value, MissionTime) and dimension != "time"):
        raise refusal(f"the unit '{unit}' does not fit this value; remove it", place)
    if value.unit == unit:
        return value
    if value.unit:
        raise refusal(f"the unit '{unit}' contradicts this value's unit '{value.unit}'; use one of them", place)
    return MissionTime(unit) if isinstance(value, MissionTime) else Constant(value.value * _UNITS[unit][0], unit)


def _exponential(rate: Value, time: Value, place: Location) -> Value:
    """1 - exp(-rate * time)."""
    if not isinstance(rate, Constant) or _dimension(rate.unit) == "time" or rate.value < 0:
        raise refusal("the first argument of <exponential> is not a rate; give a constant rate of 0 or more", place)
    negative = isinstance(time, Constant) and time.value < 0
    if isinstance(time, Exponential) or _dimension(time.unit) == "rate" or negative:
        raise refusal("the second argument of <exponential> is not a time; give a time of 0 or more", place)
    bare_time = isinstance(time, Constant) and not time.unit
    if (rate.unit == "years-1" and bare_time) or (time.unit == "years" and not rate.unit):
        message = "one argument of <exponential> is in years and the other has no unit; give both a unit"
        raise refusal(message, place)
    if isinstance(time, MissionTime):
        return Exponential(rate)
    return Constant(-math.expm1(-rate.value * time.value))
