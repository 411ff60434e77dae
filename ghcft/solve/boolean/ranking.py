"""Which cut sets are the likeliest. Ties fall the same way whatever the engine or the variable order."""

import math
from collections.abc import Iterable, Sequence

Cost = tuple[int, int, int, int]
"""Whole numbers that add over a set without rounding. The set with the least sum comes first."""


def cost(variable: int, weight: float) -> Cost:
    """Sets compare by their weights of zero, the product of the rest, their order, and last their variables."""
    surprise = round(-math.log(weight) * 2**34) if 0 < weight < math.inf else 0
    return int(not weight > 0), surprise, (1 << 40) + variable, pow(48271, variable + 1, 2**31 - 1)


def weighed(sets: Iterable[Iterable[int]], weights: Sequence[float]) -> list[tuple[tuple[int, ...], float]]:
    """Each set with the product of its weights, heaviest first, and of equal ones the shortest."""
    members = [tuple(sorted(variables)) for variables in sets]
    pairs = [(variables, math.prod(sorted(weights[v] for v in variables), start=1.0)) for variables in members]
    return sorted(pairs, key=lambda pair: (-pair[1], len(pair[0]), pair[0]))
