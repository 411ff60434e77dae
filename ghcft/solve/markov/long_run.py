"""Limits and mean times of a process with constant rates and no clocks.

The kernel eliminates states (Grassmann, Taksar and Heyman) or, where that fills too much, iterates between bounds.
Neither subtracts, so an answer of 1e-20 is as accurate as one of 0.5.
"""

import math

import numpy as np

from ghcft.kernel.markov import Sparse
from ghcft.solve.intractable import intractable
from ghcft.solve.markov.process import Floats, Indices, Mask, Process, totals


def limit(process: Process) -> Floats:
    """The probability of each state in the long run."""
    groups, passing = components(process)
    flows = sojourns(process, passing, process.initial)[process.origins] * process.rates
    arrivals = np.where(passing, 0, process.initial + totals(process.targets, flows, process.size))
    # Within a closed group, probabilities are in the ratio of the times spent between two visits to its first state.
    first = np.zeros(process.size, dtype=bool)
    first[np.unique(groups, return_index=True)[1]] = True
    first &= ~passing
    departures = totals(process.targets, process.rates * first[process.origins], process.size)
    shares = sojourns(process, ~passing & ~first, departures) + first
    wholes = np.maximum(totals(groups, shares, process.size), 1)
    return np.asarray(shares * (totals(groups, arrivals, process.size) / wholes)[groups])


def mean_time(process: Process) -> float:
    """The mean time until a process whose class 1 absorbs is in that class."""
    times = times_before(process)
    return math.inf if times is None else float(times.sum())


def times_before(process: Process) -> Floats | None:
    """The mean time in each state before class 1 absorbs, or None if it may never do so."""
    _, passing = components(process)
    times = sojourns(process, passing & (process.classes == 0), process.initial)
    trapped = ~passing & (process.classes == 0)
    return None if process.initial[trapped].any() or times[process.origins[trapped[process.targets]]].any() else times


def components(process: Process) -> tuple[Indices, Mask]:
    """Each state's strongly connected group, and whether that group is left for good sooner or later."""
    groups = np.empty(process.size, dtype=np.int64)
    Sparse(process.size, process.size, process.origins, process.targets, process.rates).components(groups)
    leaky = np.zeros(process.size, dtype=bool)
    leaky[groups[process.origins[groups[process.origins] != groups[process.targets]]]] = True
    return groups, leaky[groups]


def sojourns(process: Process, inside: Mask, start: Floats, effort: int = 3_000_000) -> Floats:
    """The mean time spent in each state of a set before the set is left, which must be certain.

    Elimination gets `effort` steps on each component before iteration is tried.
    """
    kept = inside[process.origins]
    edges = Sparse(process.size, process.size, process.origins[kept], process.targets[kept], process.rates[kept])
    times = np.array(start, dtype=np.float64)
    if not edges.sojourns(inside, times, effort) or not np.isfinite(times).all():
        raise intractable(
            f"the long run of a chain of {process.size:,} states is out of reach, as it is too dense or its rates "
            "lie too far apart; give a finite mission time and leave out the mean time to failure"
        )
    return times
