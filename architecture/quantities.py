"""Quantities: numbers in hours and per hour, parameters, and arithmetic over them."""

from __future__ import annotations

from typing import Literal, NamedTuple

from architecture.problems import NOWHERE, Location

Dimension = Literal["time", "rate", "number"]


class Number(NamedTuple):
    """A value in hours, per hour, or without a unit. A bare number has no dimension and fits any place."""

    value: float
    dimension: Dimension | None = None
    location: Location = NOWHERE
    source: str = ""


class ParameterName(NamedTuple):
    """A parameter of the enclosing component type, or else of the model."""

    name: str
    location: Location = NOWHERE


class Calculation(NamedTuple):
    """An operator of `architecture.calculations`: arithmetic, a distribution, or the mission time."""

    operator: str
    arguments: tuple[Quantity, ...] = ()
    location: Location = NOWHERE


Quantity = Number | ParameterName | Calculation
