"""Where splitting pauses a path, to follow a state that is rare for having lasted.

A likely failure may have to stay away for most of the mission, or a repair for the whole of a `held` time. No single
move on such a way is rare, so the time is cut into pieces that are each fairly likely to be outlasted. A *strain* is
minus the log of the chance of lasting.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from ghcft.kernel import product as kernel
from ghcft.kernel.product import ChainStep, Unit
from ghcft.solve import graphs
from ghcft.solve.dependent.units import Layout
from ghcft.solve.simulation import regions

_PIECE = 2.0
_RARE = 4.0
_NEGLIGIBLE = 48.0
_MOST_PIECES = 24
_MOST_STEPS = 10_000
_MONOTONE = frozenset(
    {kernel.EVENT, kernel.AND, kernel.OR, kernel.ATLEAST, kernel.CREW, kernel.VISITS, kernel.LOOKS, kernel.TIMER}
)


def pauses(layout: Layout, measures: Collection[str], time: float) -> list[float]:
    """The times at which the chance of still being as at the start has fallen by another piece."""
    if time == math.inf:
        return []
    helps = "failure_rate" in measures or any(unit.kind not in _MONOTONE for unit in layout.units)
    moments: list[float] = []
    for unit in layout.units:
        if unit.kind == kernel.CHAIN:
            moments += _chain_moments(layout, unit, time)
        elif unit.kind == kernel.EVENT:
            moments += [*_repair_moments(unit), *(_failure_moments(unit) if helps else ())]
    moments = sorted(moment for moment in moments if moment < time)
    if len(moments) < _RARE:
        return []
    each = max(int(_PIECE), math.ceil(len(moments) / _MOST_PIECES))
    return sorted(set(moments[each - 1 :: each]))


def stages(layout: Layout, unit: Unit) -> int:
    """Into how many pieces the delay of a timer is cut."""
    if unit.kind != kernel.TIMER:
        return 1
    below = graphs.reach(lambda place: layout.units[place].needs, unit.inputs)
    strain = unit.delay * sum(_fastest(layout, layout.units[place]) for place in below)
    return min(math.ceil(strain / _PIECE), _MOST_PIECES) if strain > _RARE else 1


def _fastest(layout: Layout, unit: Unit) -> float:
    """About the greatest rate at which a unit changes."""
    own = 1 / unit.scale if unit.shape else unit.rate + unit.missed
    return max(own, unit.repair, *(_rate(layout, unit, step) for step in unit.steps))


def _rate(layout: Layout, chain: Unit, step: ChainStep) -> float:
    if step.origin == step.target or step.firing not in (kernel.TIMED, kernel.JUMP):
        return 0.0
    if step.firing == kernel.TIMED:
        return step.rate
    period = next(interval for (_, interval, _), clock in layout.clocks.items() if clock == chain.clock)
    return -math.log1p(-min(step.rate, 0.99)) / period


def _moments(rate: float, strain: float = _NEGLIGIBLE) -> Iterator[float]:
    """The times at which a strain that grows at some rate reaches 1, 2, ..., up to a limit."""
    return (whole / rate for whole in range(1, int(min(strain, _NEGLIGIBLE)) + 1) if rate)


def _failure_moments(event: Unit) -> Iterator[float]:
    """Once as few have never failed as have been repaired, they no longer stand out."""
    if event.shape:
        return (event.onset + event.scale * whole ** (1 / event.shape) for whole in _moments(1.0))
    rate = event.rate + event.missed
    return _moments(rate, math.log1p(rate / event.repair) if event.repair else _NEGLIGIBLE)


def _repair_moments(event: Unit) -> Iterator[float]:
    """Likewise for an event that holds from the start, against those that have failed anew."""
    if not (event.initially and event.repair):
        return iter(())
    anew = event.rate / event.repair
    return _moments(event.repair, math.log1p(event.initially / anew) if anew else _NEGLIGIBLE)


def _chain_moments(layout: Layout, chain: Unit, time: float) -> Iterator[float]:
    """A chain is in one state at a time, so of the rates at which its start fades, the fastest that still matters
    counts.
    """
    free = [step for step in chain.steps if step.guard < 0 and step.driver < 0]
    steps = [step._replace(rate=_rate(layout, chain, step)) for step in free]
    likely = [step for step in steps if step.firing == kernel.IMMEDIATE or step.rate * time > 1]
    early = _early(chain, likely)
    last = 0.0
    for rate in sorted(_fading(chain.size, [step for step in steps if step.origin in early and step.rate]))[::-1]:
        for moment in _moments(rate):
            if moment > last + 0.5 / rate:
                yield (last := moment)


def _early(chain: Unit, likely: Sequence[ChainStep]) -> set[int]:
    """The states that a chain can be in before it settles among those that its likely moves never leave."""
    groups = regions.components(chain.size, likely)
    left = {groups[step.origin] for step in likely if groups[step.origin] != groups[step.target]}
    settled = {state for state in _reached(likely) if groups[state] not in left}
    return _reached([step for step in chain.steps if step.origin not in settled]) - settled


def _reached(steps: Sequence[ChainStep]) -> set[int]:
    return graphs.reach_along(((step.origin, step.target) for step in steps), [0])


def _fading(size: int, steps: Sequence[ChainStep]) -> list[float]:
    """The rate at which each state is left, and each set of states that lead to each other."""
    if not steps:
        return []
    of_states: dict[int, float] = defaultdict(float)
    of_groups: dict[int, float] = defaultdict(float)
    for step in steps:
        of_states[step.origin] += step.rate
    if len(steps) <= _MOST_STEPS:
        groups, shares = regions.shares(size, steps)
        for step in steps:
            if groups[step.origin] != groups[step.target]:
                of_groups[groups[step.origin]] += step.rate * float(shares[step.origin])
    return [*of_states.values(), *of_groups.values()]
