"""Numbers that remember how they were calculated, so that uncertain ones can be sampled."""

from __future__ import annotations


class Calculated(float):
    """The point value of an operator over arguments, one of which at least is uncertain or depends on the time.

    The point value of a distribution is its mean. One object is one random variable, wherever it is used.
    Arithmetic gives plain floats, so whoever derives a number that is to be sampled uses `derived`.
    """

    __slots__ = ("arguments", "operator", "timed")
    operator: str
    arguments: tuple[float, ...]
    timed: bool

    def __new__(cls, value: float, operator: str, arguments: tuple[float, ...]) -> Calculated:
        self = super().__new__(cls, value)
        self.operator, self.arguments = operator, arguments
        self.timed = operator == "mission_time" or any(getattr(argument, "timed", False) for argument in arguments)
        return self

    def __getnewargs__(self) -> tuple[float, str, tuple[float, ...]]:  # type: ignore[override]
        return float(self), self.operator, self.arguments


def derived(value: float, operator: str, *arguments: float) -> float:
    """The value of an operator, which remembers its arguments if any of them does."""
    uncertain = any(isinstance(argument, Calculated) for argument in arguments)
    return Calculated(value, operator, arguments) if uncertain else value
