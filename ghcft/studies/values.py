"""The values that a sweep gives one name, from a list or a range."""

import math
import re
from collections.abc import Iterable

from architecture.problems import refusal, suggestion
from architecture.quantities import Number
from architecture.units import parse_quantity
from ghcft.studies.places import Value

MOST_POINTS = 100_000
_POLICIES = ("fcfs", "priority", "any")
_RANGE = re.compile(r"(?P<first>[^:]+?)\.\.(?P<last>[^:]+):\s*(?P<steps>[0-9]{1,9})\s*(?P<log>:\s*log\s*)?")


def read_values(given: str | Iterable[float | str], policies: bool = False) -> list[Value]:
    """Values from "a,b,c", "from..to:steps", "from..to:steps:log" or a list. The steps include both ends.

    >>> [number.value for number in read_values("1 d..3 d:3") + read_values("1..100:3:log")]
    [24.0, 48.0, 72.0, 1.0, 10.0, 100.0]
    """
    if isinstance(given, str) and ".." in given and not policies:
        return _range(given)
    items = [item.strip() for item in given.split(",")] if isinstance(given, str) else list(given)
    if not items:
        raise refusal("there are no values; give at least one")
    return [_policy(str(item)) if policies else _number(str(item)) for item in items]


def _policy(text: str) -> str:
    if text not in _POLICIES:
        raise refusal(f"unknown policy '{text}'{suggestion(text, _POLICIES)}")
    return text


def _number(text: str) -> Number:
    if not isinstance(quantity := parse_quantity(text), Number):
        raise refusal(f"'{text}' is not a number; write one such as 0.1, '30 d' or '50 FIT'")
    return quantity


def _range(text: str) -> list[Value]:
    if not (match := _RANGE.fullmatch(text)):
        raise refusal(f"cannot read the range '{text}'; write from..to:steps or from..to:steps:log")
    first, last, steps = _number(match["first"]), _number(match["last"]), int(match["steps"])
    low, high = first.value, last.value
    if first.dimension != last.dimension and low and high:
        raise refusal(f"the ends of '{text}' are of different kinds; give both a unit of one kind, or neither")
    if not 2 <= steps <= MOST_POINTS or math.isinf(high - low) or math.isinf(low):
        raise refusal(f"the range '{text}' needs finite ends, and from 2 to {MOST_POINTS:,} steps")
    if match["log"] and min(low, high) <= 0:
        raise refusal(f"the range '{text}' is logarithmic, so both ends must be above 0")
    shares = (step / (steps - 1) for step in range(1, steps - 1))
    inner = (low ** (1 - t) * high**t if match["log"] else low * (1 - t) + high * t for t in shares)
    values = [low, *(float(f"{value:.12g}") for value in inner), high]
    return [Number(value, first.dimension or last.dimension) for value in values]
