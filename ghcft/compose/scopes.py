"""Parameters to numbers, with the dimension and range that each place needs."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from architecture.model import About, Parameter
from architecture.problems import Problem, suggestion
from architecture.quantities import Dimension, Number, ParameterName, Quantity


class Kind(NamedTuple):
    """What a place in the model accepts."""

    dimension: Dimension
    accepts: Callable[[float], bool]
    needs: str


PROBABILITY = Kind("number", lambda x: 0 <= x <= 1, "between 0 and 1")
RATE = Kind("rate", lambda x: 0 <= x < math.inf, "a finite rate of 0 or more")
SPAN = Kind("time", lambda x: 0 < x < math.inf, "a finite time above 0")
MISSION = Kind("time", lambda x: x > 0, "a time above 0, or inf")
POSITIVE = Kind("number", lambda x: 0 < x < math.inf, "a number above 0")
COUNT = Kind("number", lambda x: 1 <= x <= 1e9 and x == int(x), "a whole number of 1 or more")
THRESHOLD = Kind("number", lambda x: 0 <= x <= 1e9 and x == int(x), "a whole number")


class Scope:
    """The parameters of the model or of one instance. A value of None has been reported as a problem."""

    def __init__(self, problems: list[Problem], outer: Scope | None = None) -> None:
        self._problems = problems
        self._outer = outer
        self._values: dict[str, Number | None] = {}

    def inner(self, declared: Mapping[str, Parameter], given: Mapping[str, Number | None]) -> Scope:
        """A scope inside this one. Defaults may use each other; one that uses its own name means the outer one."""
        if not declared:
            return self
        scope = Scope(self._problems, self)
        scope._values.update(given)
        for name in declared:
            scope._define(name, declared)
        return scope

    def _define(self, first: str, declared: Mapping[str, Parameter]) -> None:
        path = {first: None}
        while path:
            name = next(reversed(path))
            value = declared[name].value
            if name not in self._values:
                used = value.name if isinstance(value, ParameterName) and value.name != name else None
                if used is not None and used in path:
                    circle = " -> ".join([*list(path)[list(path).index(used) :], used])
                    message = f"parameters are defined by each other: {circle}; give one of them a value"
                    self._problems.append(Problem(message, declared[name].about.location))
                    value = None
                elif used is not None and used in declared and used not in self._values:
                    path[used] = None
                    continue
                number = None if value is None else self.number(value)
                self._values[name] = number and number._replace(source=declared[name].about.source or number.source)
            path.popitem()

    def number(self, quantity: Quantity) -> Number | None:
        """The value of a quantity, with its dimension."""
        if isinstance(quantity, Number):
            return quantity
        known: list[str] = []
        scope: Scope | None = self
        while scope is not None:
            if quantity.name in scope._values:
                return scope._values[quantity.name]
            known.extend(scope._values)
            scope = scope._outer
        hint = suggestion(quantity.name, known) or "; define it under 'parameters'"
        self._problems.append(Problem(f"unknown parameter '{quantity.name}'{hint}", quantity.location))
        return None

    def sourced(self, about: About, quantity: Quantity | None) -> About:
        """An element's value has the source of the parameter that supplies it, if that has one."""
        number = self.number(quantity) if isinstance(quantity, ParameterName) else None
        return about._replace(source=number.source) if number and number.source else about

    def value(self, quantity: Quantity | None, kind: Kind, key: str) -> float | None:
        """The value of a quantity that stands under `key`; None if it is absent or wrong."""
        if quantity is None or (number := self.number(quantity)) is None:
            return None
        if number.dimension in (None, kind.dimension) and kind.accepts(number.value):
            return number.value
        name = f"parameter '{quantity.name}'" if isinstance(quantity, ParameterName) else "it"
        found = f"{number.value:g}" if number.dimension in (None, kind.dimension) else f"a {number.dimension}"
        self._problems.append(Problem(f"'{key}' must be {kind.needs}, but {name} is {found}", quantity.location))
        return None
