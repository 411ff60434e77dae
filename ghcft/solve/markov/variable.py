"""A Markov process as one variable of a decision diagram, whose states are the process's classes."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ghcft.solve.markov.process import Floats, Process, totals
from ghcft.solve.markov.squaring import Ladder
from ghcft.solve.variables import Moment, Variable

if TYPE_CHECKING:
    from ghcft.solve.markov.integration import Integration

_MOST_SQUARED = 600


class MarkovVariable(Variable):
    """Picks the method by the process: squaring where it can, and else a stiff ODE solver."""

    def __init__(self, process: Process, size: int) -> None:
        self.process = process
        self.size = size
        self._crossing = process.only(process.classes[process.origins] != process.classes[process.targets])
        codes = process.classes[self._crossing.origins] * size + process.classes[self._crossing.targets]
        distinct, self._move_of_edge = np.unique(codes, return_inverse=True)
        self.moves = [divmod(code, size) for code in distinct.tolist()]
        own = totals(process.origins, process.rates * (process.drivers < 0), process.size)
        self.pace = float(own.max()) + max((feed.condition.pace for feed in process.feeds), default=0.0)
        variables = (variable for feed in process.feeds for variable in feed.condition.variables)
        self._upstream = [variable for variable in variables if isinstance(variable, MarkovVariable)]
        self._ode: Integration | None = None
        self._after: tuple[float, MarkovVariable] | None = None
        self._course: Ladder | Integration
        if process.feeds or process.size > _MOST_SQUARED:
            from ghcft.solve.markov import integration

            self._course = self._ode = integration.Integration(process)
            self.floor = integration.FLOOR
        else:
            self._course = Ladder(process)

    @property
    def method(self) -> str:
        """How it is solved, in a word or two."""
        return "stiff ODE" if self._ode else "matrix exponential"

    def at(self, time: float) -> Moment:
        process, edges = self.process, self._crossing
        state = self.distribution(time)
        flows = state[edges.origins] * edges.rates
        if process.feeds:
            settled = self._after and time >= self._after[0]
            factors = np.array([*(f.settled[1] for f in process.feeds), 1.0]) if settled else process.factors(time)
            flows *= factors[edges.drivers]
        amounts = totals(self._move_of_edge, flows, len(self.moves)).tolist()
        moves = [(origin, target, amount) for (origin, target), amount in zip(self.moves, amounts, strict=True)]
        return Moment(totals(process.classes, state, self.size).tolist(), moves)

    def distribution(self, time: float) -> Floats:
        """The probability of each state of the process."""
        if time == math.inf and not self.process.feeds:
            return self._limit
        if time == math.inf and not self._after:
            for variable in self._upstream_first(time):
                variable._settle()
        if self._after and time >= self._after[0]:
            return self._after[1].distribution(time - self._after[0])
        if self._ode and self._ode.reached < time:
            for variable in self._upstream_first(time):
                assert variable._ode
                variable._ode.advance(time)
        return self._course.distribution(time)

    def _upstream_first(self, time: float) -> list[MarkovVariable]:
        """This and the processes that feed it, as far as they are not yet solved up to a time."""
        order, pending = [], [self]
        while pending:
            variable = pending.pop()
            if variable._ode and variable._ode.reached < time and not variable._after:
                order.append(variable)
                pending.extend(variable._upstream)
        return order[::-1]

    def _settle(self) -> None:
        """From the time when all feeds have settled, the process goes on with constant rates."""
        if self.process.feeds and not self._after:
            times, rates = zip(*(feed.settled for feed in self.process.feeds), strict=True)
            rest = self.process.frozen(self.distribution(max(times)), rates)
            self._after = max(times), MarkovVariable(rest, self.size)

    @cached_property
    def _limit(self) -> Floats:
        from ghcft.solve.markov.long_run import limit

        return limit(self.process)

    def marks(self, start: float, end: float) -> Iterable[float]:
        variables = (variable for feed in self.process.feeds for variable in feed.condition.variables)
        return [m for v in variables if not isinstance(v, MarkovVariable) for m in v.marks(start, end)]

    def mean_time(self, states: Sequence[int]) -> float | None:
        from ghcft.solve.markov.long_run import mean_time

        return None if self.process.feeds else mean_time(self.process.absorbed(states))

    def latched(self, states: Sequence[int]) -> Variable:
        return MarkovVariable(self.process.absorbed(states), 2)

    def guesses(self) -> list[str]:
        """The feeds whose rate had to be held constant while the process still depended on it."""
        names = []
        for driver, feed in enumerate(self.process.feeds):
            if (time := feed.guessed_from()) < math.inf:
                listening = self.process.origins[self.process.drivers == driver]
                if any(self.distribution(t)[listening].sum() > 1e-12 for t in (time, 2 * time)):
                    names.append(feed.name)
        return names
