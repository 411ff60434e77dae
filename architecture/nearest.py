"""The known name that a misspelt one is likeliest to mean, at a cost that hardly grows with their number."""

import difflib
from bisect import bisect
from functools import lru_cache

_LONGEST = 200
_WORK = 10_000  # To compare two names costs about the square of their length.
_NEIGHBOURS = 3


def nearest(name: str, known: frozenset[str]) -> str | None:
    """Among many or long names, only those that begin or end most like it, or lack one letter, are compared.

    >>> nearest("Pump_12345_sezed", frozenset(f"pump_{n}_seized" for n in range(20_000)))
    'pump_12345_seized'
    """
    if len(name := name.casefold()) > _LONGEST:
        return None
    by_case, forward, backward = _index(known)
    if len(forward) * len(name) ** 2 > _WORK:
        shorter = (name[:place] + name[place + 1 :] for place in range(len(name)))
        forward = [
            *_around(name, forward),
            *(other[::-1] for other in _around(name[::-1], backward)),
            *(other for other in shorter if other in by_case),
        ]
    found = _closest(name, tuple(forward))
    return None if found is None else by_case[found]


@lru_cache(maxsize=4)
def _index(known: frozenset[str]) -> tuple[dict[str, str], list[str], list[str]]:
    by_case = {name.casefold(): name for name in sorted(known)}
    return by_case, sorted(by_case), sorted(name[::-1] for name in by_case)


def _around(name: str, ordered: list[str]) -> list[str]:
    place = bisect(ordered, name)
    return ordered[max(place - _NEIGHBOURS, 0) : place + _NEIGHBOURS]


@lru_cache(maxsize=1024)
def _closest(name: str, candidates: tuple[str, ...]) -> str | None:
    """Each instance of a type repeats the type's mistakes."""
    return next(iter(difflib.get_close_matches(name, candidates, n=1)), None)
