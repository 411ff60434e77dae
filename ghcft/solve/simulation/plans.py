"""What the simulator is told about a mission: its clocks, the rates that vary, and what to look at."""

import itertools
import math
from collections.abc import Collection

from ghcft.kernel import product as kernel
from ghcft.kernel.simulation import BEGINS, INTENSITY, TIME_HELD, Plan, Table
from ghcft.solve import graphs
from ghcft.solve.dependent.units import Layout
from ghcft.solve.feeds import Feed
from ghcft.solve.simulation import lasting

FIRST_PASSAGE = frozenset({"unreliability", "mttf"})
_MOST_STEPS = 2_000_000
_MOST_ZONES = 18
_MOST_TESTS = 8


def regenerates(layout: Layout) -> bool:
    """Whether the future is the same each time that the machine is back in its first state."""
    remembers = any(unit.shape or unit.initially or unit.share < 1 for unit in layout.units)
    return not (remembers or layout.clocks or layout.feeds)


def recovers(layout: Layout) -> bool:
    """Whether every state plainly leads back to the first. Runs could miss a rare one that does not."""
    visited = {event for unit in layout.units if unit.kind == kernel.VISITS for event in unit.inputs}
    for place, unit in enumerate(layout.units):
        if unit.trigger >= 0 or unit.restricted or unit.missed:
            return False
        if unit.kind == kernel.EVENT and unit.rate and not (unit.repair or place in visited):
            return False
        if unit.kind == kernel.CHAIN and not _returns(unit):
            return False
    return True


def _returns(chain: kernel.Unit) -> bool:
    free = [step for step in chain.steps if step.firing == kernel.TIMED and step.rate and step.guard < 0]
    return len(graphs.reach_along(((step.target, step.origin) for step in free), [0])) == chain.size


def period(layout: Layout) -> float:
    """The longest period of a discrete chain, or 0."""
    return max((interval for _, interval, inclusive in layout.clocks if inclusive), default=0.0)


def pace(layout: Layout) -> float:
    """About the rate of the fastest change."""
    rates = [1 / interval for _, interval, _ in layout.clocks]
    for unit in layout.units:
        rates += [1 / unit.scale if unit.shape else unit.rate + unit.missed, unit.repair]
        rates += [step.rate for step in unit.steps if step.firing == kernel.TIMED and step.driver < 0]
    return max(rates)


def greatest_scores(layout: Layout, time: float) -> dict[int, float]:
    """About the most that one run can add to each score that is not a chance."""
    steps = [step.rate for unit in layout.units for step in unit.steps if step.firing == kernel.TIMED and step.rate]
    repairs = [unit.repair for unit in layout.units if unit.repair]
    visits = [unit.rate for unit in layout.units if unit.kind == kernel.VISITS and unit.rate]
    failures = [
        unit.shape / unit.scale if unit.shape else (unit.rate + unit.missed) * max(unit.dormancy, 1)
        for unit in layout.units
    ]
    ticks = [1 / interval for _, interval, inclusive in layout.clocks if inclusive]
    negated = any(unit.kind in (kernel.NOT, kernel.XOR) for unit in layout.units)
    span = time if time < math.inf else 1 / min([*repairs, *visits, *steps], default=1.0)
    return {
        TIME_HELD: span,
        BEGINS: max(span * max([*failures, *steps, *ticks]), 1.0),
        INTENSITY: 1 / period(layout) if ticks else max([*failures, *steps, *repairs * negated]),
    }


def plan(layout: Layout, measures: Collection[str], time: float) -> Plan:
    """Runs of one mission, or if it has no end of one cycle or one life."""
    clocks = sorted(layout.clocks, key=layout.clocks.__getitem__)
    wears = any(unit.shape for unit in layout.units)
    skippable = [(interval, number) for number, (_, interval, inclusive) in enumerate(clocks) if inclusive or not wears]
    at_end = time < math.inf and not lasting.FINAL_MEASURES.isdisjoint(measures)
    last_period = time - period(layout) * (1 - 1e-4)
    zones = {*_zones(time, pace(layout)), *lasting.after_tests(layout, time, 1)[-_MOST_TESTS:]} if at_end else set()
    if "failure_rate" in measures and 0 < last_period < time:
        zones.add(last_period)
    return Plan(
        horizon=time,
        clocks=clocks,
        fast=min(skippable)[1] if skippable else -1,
        tables=[_table(feed, time) for feed in layout.feeds],
        zones=sorted(zones),
        stages=[lasting.stages(layout, unit) for unit in layout.units],
        period=period(layout),
        last_period=last_period,
        intensity="failure_rate" in measures,
        latching=FIRST_PASSAGE.issuperset(measures),
        cyclic=time == math.inf and regenerates(layout),
        most_steps=_MOST_STEPS if time == math.inf else 2**63,
    )


def _zones(time: float, fastest: float) -> list[float]:
    """What is repaired matters at the end only if it fails shortly before, so paths are split ever nearer the end."""
    count = min(int(math.log(max(time * fastest, 1.0), 4)), _MOST_ZONES)
    return [time * (1 - 4.0**-zone) for zone in range(1, count + 1)]


def _table(feed: Feed, time: float) -> Table:
    """The integral of a rate by two-point Gauss rules, on even steps and on steps that shrink toward both ends."""
    end, last = feed.settled if time == math.inf else (time, feed.rate(time))
    near = [2 ** (-step / 8) for step in range(24, 200)]
    times = sorted({end * part for part in (*(step / 256 for step in range(257)), *near, *(1 - x for x in near[::8]))})
    sums = [0.0]
    for low, high in itertools.pairwise(times):
        middle, half = (low + high) / 2, (high - low) / 2
        sums.append(sums[-1] + half * sum(feed.rate(middle + side * half / math.sqrt(3)) for side in (-1, 1)))
    return Table(times, sums, last)
