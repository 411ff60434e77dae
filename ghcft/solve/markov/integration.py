"""The course of a process whose rates vary, or that is too large to square, as a stiff ODE: p' = p Q(t)."""

import warnings
from bisect import bisect_left
from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np
from scipy import integrate, sparse
from scipy.sparse import csgraph

from architecture.problems import ModelError
from ghcft.solve.intractable import intractable
from ghcft.solve.markov.process import Floats, Process, totals
from ghcft.solve.markov.schedule import SAME, instants, ticked

FLOOR = 1e-48
"""The absolute tolerance is far below this, so that a probability above it is right in relative terms."""

_TOLERANCES = {"rtol": 1e-11, "atol": 1e-60}
_DENSE = 150
_MOST_STEPS = 60_000
_MOST_KEPT = 40_000_000
_MOST_FACTORED = 2e11


class Integration:
    """Integrates as far as it is asked to, and keeps each step's interpolating polynomial."""

    def __init__(self, process: Process) -> None:
        self._process = process
        self._state = process.initial
        self._ends: list[float] = []
        self._steps: list[Callable[[float], Floats]] = []
        self._memo = (-1.0, process.rates)
        self.reached = 0.0
        if process.size > _DENSE and factoring_work(process) > _MOST_FACTORED:
            raise self._too_stiff()

    def _too_stiff(self) -> ModelError:
        return intractable(
            f"a chain of {self._process.size:,} states is too large to integrate, which its inputs or its fast rates "
            "call for; shorten the mission, or use a mission of inf with constant rates"
        )

    def distribution(self, time: float) -> Floats:
        """The probability of each state at a finite time."""
        if time <= 0:
            return self._process.initial
        self.advance(time)
        return np.maximum(self._steps[bisect_left(self._ends, time * (1 - SAME))](time), 0)

    def advance(self, time: float) -> None:
        """Integrate up to a time, with the ticks that come before it."""
        if time <= self.reached:
            return
        for instant, clocks in instants(self._process.clocks, self.reached, time):
            self._flow(instant)
            for clock in clocks:
                self._state = ticked(self._state, clock)
        self._flow(time)

    def _flow(self, time: float) -> None:
        """LSODA is quickest on small systems; BDF takes over if it stalls."""
        methods = [integrate.LSODA, integrate.BDF] if self._process.size <= _DENSE else [integrate.BDF]
        marks = {mark for feed in self._process.feeds for mark in feed.condition.marks(self.reached, time)}
        for end, method in product([*sorted(mark for mark in marks if mark < time), time], methods):
            if self.reached < end * (1 - SAME):
                with warnings.catch_warnings(action="ignore"):
                    self._run(method, end)
        if self.reached < time * (1 - SAME):
            raise intractable(
                f"a chain's equations cannot be integrated past {self.reached:g} h; look for an extreme rate"
            )

    def _run(self, method: Any, end: float) -> None:
        pace = float(self._rates(self.reached).sum()) + 1 / (end - self.reached)
        first = min(max(1e-60 / pace, 1e-10 * self.reached), end - self.reached)
        solver = method(
            self._slope, self.reached, self._state, end, first_step=first, jac=self._jacobian, **_TOLERANCES
        )
        for _ in range(_MOST_STEPS):
            if len(self._steps) * self._process.size > _MOST_KEPT:
                raise self._too_stiff()
            solver.step()
            if solver.status == "failed" or not np.isfinite(solver.y).all():
                return
            self.reached, self._state = solver.t, solver.y.copy()
            self._ends.append(solver.t)
            self._steps.append(solver.dense_output())
            if solver.status == "finished":
                return

    def _rates(self, time: float) -> Floats:
        process = self._process
        if process.feeds and time != self._memo[0]:
            self._memo = time, process.rates * process.factors(time)[process.drivers]
        return self._memo[1]

    def _slope(self, time: float, state: Floats) -> Floats:
        process = self._process
        flows = state[process.origins] * self._rates(time)
        return totals(process.targets, flows, process.size) - totals(process.origins, flows, process.size)

    def _jacobian(self, time: float, _state: Floats) -> Any:
        process, rates = self._process, self._rates(time)
        places = np.concatenate([process.targets, process.origins]), np.tile(process.origins, 2)
        matrix = sparse.csc_matrix((np.concatenate([rates, -rates]), places), shape=(process.size, process.size))
        return matrix.toarray() if process.size <= _DENSE else matrix


def factoring_work(process: Process) -> float:
    """About the work of one LU factorisation: the cube of the widest front of a breadth-first search."""
    shape = process.size, process.size
    graph = sparse.csr_matrix((np.ones(len(process.rates)), (process.origins, process.targets)), shape=shape)
    levels = csgraph.dijkstra(graph, indices=np.flatnonzero(process.initial), min_only=True)
    return float(np.bincount(levels[np.isfinite(levels)].astype(np.int64)).max()) ** 3
