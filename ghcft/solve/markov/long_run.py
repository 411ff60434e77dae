"""Limits and mean times of a process with constant rates, by state elimination (Grassmann, Taksar and Heyman).

Elimination never subtracts, so an answer of 1e-20 is as accurate as one of 0.5.
"""

import heapq
import math

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ghcft.solve.markov.process import Floats, Indices, Mask, Process, totals


def limit(process: Process) -> Floats:
    """The probability of each state in the long run."""
    groups, passing = _groups(process)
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
    _, passing = _groups(process)
    if limit(process)[process.classes == 0].any():
        return math.inf
    return float(sojourns(process, passing & (process.classes == 0), process.initial).sum())


def _groups(process: Process) -> tuple[Indices, Mask]:
    """Each state's strongly connected group, and whether that group is left for good sooner or later."""
    shape = process.size, process.size
    graph = sparse.csr_matrix((np.ones(len(process.rates)), (process.origins, process.targets)), shape=shape)
    count, groups = csgraph.connected_components(graph, connection="strong")
    leaky = np.zeros(count, dtype=bool)
    leaky[groups[process.origins[groups[process.origins] != groups[process.targets]]]] = True
    return groups, leaky[groups]


def sojourns(process: Process, inside: Mask, start: Floats) -> Floats:
    """The mean time spent in each state of a set before the set is left, which must be certain."""
    out: dict[int, dict[int, float]] = {state: {} for state in np.flatnonzero(inside).tolist()}
    into: dict[int, set[int]] = {state: set() for state in out}
    leak, mass = [0.0] * process.size, start.tolist()
    for origin, target, rate in zip(
        *(a.tolist() for a in (process.origins, process.targets, process.rates)), strict=True
    ):
        if origin in out and target in out:
            out[origin][target] = out[origin].get(target, 0) + rate
            into[target].add(origin)
        else:
            leak[origin] += rate
    queue = [(len(out[state]) * len(into[state]), state) for state in out]
    heapq.heapify(queue)
    removed = []
    while queue:
        cost, state = heapq.heappop(queue)
        if cost < len(out[state]) * len(into[state]):
            heapq.heappush(queue, (len(out[state]) * len(into[state]), state))
            continue
        total = leak[state] + sum(out[state].values())
        sources = [(source, out[source].pop(state)) for source in into[state]]
        for target, rate in out[state].items():
            into[target].remove(state)
            mass[target] += mass[state] * (rate / total)
        for source, inflow in sources:
            leak[source] += inflow * (leak[state] / total)
            for target, rate in out[state].items():
                if target != source:
                    out[source][target] = out[source].get(target, 0) + inflow * (rate / total)
                    into[target].add(source)
        removed.append((state, total, sources))
    times = [0.0] * process.size
    for state, total, sources in reversed(removed):
        times[state] = (mass[state] + sum(times[source] * inflow for source, inflow in sources)) / total
    return np.array(times)
