"""A Markov process as one variable of a decision diagram, whose states are the process's classes."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, cached_property, reduce
from typing import TYPE_CHECKING

import numpy as np

from architecture.problems import ModelError
from ghcft.solve.condition import common_period
from ghcft.solve.intractable import intractable
from ghcft.solve.markov import long_run, uniformisation
from ghcft.solve.markov.clocked import Clocked
from ghcft.solve.markov.process import Clock, Floats, Process, totals
from ghcft.solve.markov.schedule import SAME, count_before, due, instants, shifted, ticked
from ghcft.solve.markov.squaring import Ladder
from ghcft.solve.markov.view import View
from ghcft.solve.proof_tests import MOST_TESTS, cyclic_marks
from ghcft.solve.quadrature import integral
from ghcft.solve.variables import Accumulated, Moment, Variable

if TYPE_CHECKING:
    from ghcft.solve.markov.integration import Integration
    from ghcft.solve.markov.resolvent import Resolvent

_SMALL = 64
_MOST_SQUARED = 2000
_MOST_WORK = 6e10


class MarkovVariable(Variable):
    """Picks the method by the process: squaring if it is small, uniformisation if not, else implicit steps."""

    def __init__(self, process: Process, size: int) -> None:
        self.process = process
        self.size, self.states, self.onsets = size, process.size, process.onsets
        self._view = View(process, size)
        self.moves, self.sudden_moves = self._view.moves, self._view.sudden_moves
        own = totals(process.origins, process.rates * (process.drivers < 0), process.size)
        self._flow_pace = float(own.max()) + max((feed.condition.pace for feed in process.feeds), default=0.0)
        self.pace = self._flow_pace + sum(1 / clock.interval for clock in process.clocks)
        variables = (variable for feed in process.feeds for variable in feed.condition.variables)
        self._upstream = [variable for variable in variables if isinstance(variable, MarkovVariable)]
        self._ticks: bool = bool(process.clocks) or any(v._ticks or v._tested() for v in self._upstream)
        self.period = min((clock.interval for clock in process.clocks if clock.inclusive), default=0.0)
        self._ode: Integration | None = None
        self._after: tuple[float, MarkovVariable] | None = None
        self._clocked: Clocked | None = None
        self._record: uniformisation.Record | None = None
        self._resolvent: Resolvent | None = None
        self._latest: tuple[float, Floats] = -1.0, np.empty(0)
        self._no_long_run: ModelError | None = None
        self.method = "matrix exponential"
        if process.clocks:
            self._follow_clocks()
        if process.feeds or self._no_long_run:
            self._integrate()
        elif self._clocked:
            self.method = "matrix exponential between ticks"
            self.floor = uniformisation.FLOOR if process.size > _SMALL else self.floor
        elif process.size > _SMALL:
            work = 4.0 * process.size**3 if process.size <= _MOST_SQUARED else _MOST_WORK
            self._record = uniformisation.Record(process, self._view, work)
            self.method, self.floor = "uniformisation", uniformisation.FLOOR

    def _follow_clocks(self) -> None:
        """Clocks without a workable common period can still be followed through a finite mission."""
        intervals = [clock.interval for clock in self.process.clocks]
        try:
            clocked = None if self.process.feeds else Clocked(self.process, self._view)
            self._clocked, self.cycle = clocked, clocked.cycle() if clocked else common_period(intervals)
        except ModelError as error:
            self._no_long_run, self.cycle = error, max(intervals)

    def _tested(self) -> bool:
        return any(feed.condition.cycles for feed in self.process.feeds)

    def _integrate(self) -> None:
        from ghcft.solve.markov import integration

        self._ode = integration.Integration(self.process)
        self.method, self.floor = "stiff ODE", integration.FLOOR

    @cached_property
    def _ladder(self) -> Ladder:
        return Ladder(self.process)

    def at(self, time: float) -> Moment:
        """The variable at a time. At infinity it is the mean over the cycle."""
        return self._view.moment(self._observe(time))

    def _observe(self, time: float) -> Floats:
        if time == math.inf:
            self._settle_all()
        if self._after and time >= self._after[0]:
            factors = np.array([*(feed.settled[1] for feed in self.process.feeds), 1.0])
            return self._view.of(self.distribution(time), factors)
        if self._record and time < math.inf and (seen := self._observe_large(self._record, time)) is not None:
            return seen
        if not self._view.drivers:
            return self._view.of(self.distribution(time))
        for variable in self._unobserved(time):
            state, factors = variable.distribution(time), variable.process.factors(time)
            variable._latest = time, variable._view.of(state, factors)
        return self._latest[1]

    def _unobserved(self, time: float) -> list[MarkovVariable]:
        """This and the processes whose flows its own flows need at a time, upstream first, so that nothing recurses."""
        order, pending = [], [self]
        while pending:
            variable = pending.pop()
            settled = variable._after and time >= variable._after[0]
            if variable._view.drivers and variable._latest[0] != time and not settled:
                order.append(variable)
                pending.extend(variable._upstream)
        return order[::-1]

    def _observe_large(self, record: uniformisation.Record, time: float) -> Floats | None:
        if not self._resolvent and self.process.size > _MOST_SQUARED and record.is_stiff(time):
            from ghcft.solve.markov import resolvent

            self._resolvent, self.floor = resolvent.Resolvent(self.process, self._view), resolvent.FLOOR
        if self._resolvent and time > self._resolvent.start and (seen := self._resolvent.observe(time)) is not None:
            self.method = "implicit steps"
            return seen
        return record.observe(time)

    def eventually(self, time: float) -> Moment:
        if self._clocked:
            return self._view.moment(self._view.of(self._arrived(self._clocked.eventually(time), time)))
        if not self.cycle:
            return self.at(math.inf)
        self._settle_all()
        assert self._after
        start, rest = self._after
        if rest.cycle != self.cycle:
            raise intractable("a periodic chain with inputs has no long run here; give a finite mission time")
        return rest.eventually((time - start) % self.cycle or self.cycle)

    def distribution(self, time: float) -> Floats:
        """The probability of each state of the process."""
        state = self._before(time)
        return self._arrived(state, time) if self.period and time < math.inf else state

    def _arrived(self, state: Floats, time: float) -> Floats:
        return reduce(ticked, due(self.process.clocks, time), state)

    def _before(self, time: float) -> Floats:
        """The distribution before any tick at that instant."""
        if time == math.inf:
            self._settle_all()
            if not self.process.feeds:
                return self._limit
        if self._after and time >= self._after[0]:
            return self._after[1]._before(time - self._after[0])
        if self._clocked:
            return self._clocked.distribution(time)
        if not self._ode and self.process.size <= _MOST_SQUARED:
            self.method = "matrix exponential"
            return self._ladder.after(self.process.initial, time)
        if not self._ode:
            self._integrate()
        for variable in self._upstream_first(time):
            assert variable._ode
            variable._ode.advance(time)
        assert self._ode
        return self._ode.distribution(time)

    def accumulated(self, time: float, start: float = 0.0) -> Accumulated | None:
        if time < math.inf:
            return self._view.amounts(self._until(time, max(start, 0.0)))
        if self._clocked:
            return self._view.amounts(self._clocked.accumulated(time, 0.0))
        self._settle_all()
        if self._after and self.cycle:
            return self._after[1].accumulated(time)
        return self._view.amounts(self._observe(time))

    def _until(self, time: float, start: float) -> Floats:
        if time * (1 - SAME) <= start:
            return np.zeros(self._view.width)
        total = self._clocked.accumulated(time, start) if self._clocked else self._summed(time, start)
        if clocks := due(self.process.clocks, time):
            total += self._of_ticks(self._before(time), clocks)
        return total

    def _summed(self, time: float, start: float) -> Floats:
        process, view = self.process, self._view
        if not self._ode and not self._record:
            return view.of(self._ladder.spent(self.distribution(start), time - start))
        observe, marks, beside = cache(self._observe), list(self.marks(start, time)), self.floor * (time - start)

        def summed(column: int) -> float:
            return integral(lambda now: float(observe(now)[column]), start, time, self.pace, marks, beside, self.onsets)

        total = np.array([summed(column) for column in range(view.width)])
        for instant, clocks in instants(process.clocks, start, time):
            if instant > start * (1 + SAME):
                total += self._of_ticks(self._before(instant), clocks)
            else:
                total += self._of_ticks(self.distribution(start), [clock for clock in clocks if not clock.inclusive])
        return total

    def _of_ticks(self, state: Floats, clocks: Sequence[Clock]) -> Floats:
        total = np.zeros(self._view.width)
        for clock in clocks:
            total += self._view.of_tick(state, clock)
            state = ticked(state, clock)
        return total

    def _upstream_first(self, time: float) -> list[MarkovVariable]:
        """This and the processes that feed it, as far as they are not yet solved up to a time."""
        order, pending = [], [self]
        while pending:
            variable = pending.pop()
            if variable._ode and variable._ode.reached < time and not variable._after:
                order.append(variable)
                pending.extend(variable._upstream)
        return order[::-1]

    def _settle_all(self) -> None:
        for variable in self._upstream_first(math.inf):
            variable._settle()

    def _settle(self) -> None:
        """From the time when all feeds have settled, the process goes on with constant rates."""
        if self._no_long_run:
            raise self._no_long_run
        if self.process.feeds and not self._after:
            times, rates = zip(*(feed.settled for feed in self.process.feeds), strict=True)
            if sum(count_before(clock, max(times)) for clock in self.process.clocks) > MOST_TESTS:
                raise intractable(
                    f"a changing rate settles only after more than {MOST_TESTS:,} tests, inspections or periods, "
                    "which puts the long run and the mean time out of reach"
                )
            clocks = tuple(shifted(clock, max(times)) for clock in self.process.clocks)
            rest = replace(self.process.frozen(self._before(max(times)), rates), clocks=clocks)
            self._after = max(times), MarkovVariable(rest, self.size)

    @cached_property
    def _limit(self) -> Floats:
        return self._clocked.mean_distribution() if self._clocked else long_run.limit(self.process)

    def marks(self, start: float, end: float) -> Iterable[float]:
        return self._marks(start, end, self.process.clocks)

    def landmarks(self, start: float, end: float) -> Iterable[float]:
        return self._marks(start, end, [clock for clock in self.process.clocks if not clock.inclusive])

    def _marks(self, start: float, end: float, clocks: Sequence[Clock]) -> list[float]:
        variables = (variable for feed in self.process.feeds for variable in feed.condition.variables)
        abrupt = (v for v in variables if not isinstance(v, MarkovVariable) or v._ticks)
        marks = [mark for variable in abrupt for mark in variable.marks(start, end)]
        marks += self.onsets
        delays = [3 * 5**power / self._flow_pace for power in range(24)] if self._flow_pace else []
        for clock in clocks:
            if clock.inclusive and end - start > MOST_TESTS * clock.interval:
                raise intractable(f"more than {MOST_TESTS:,} periods of a discrete chain must be followed one by one")
            marks += cyclic_marks(start, end, clock.first, clock.interval, delays)
        return marks

    def mean_time(self, states: Sequence[int]) -> float | None:
        if self.process.feeds:
            return None
        process = self.process.absorbed(states)
        return Clocked(process, View(process, 2)).mean_time() if process.clocks else long_run.mean_time(process)

    def latched(self, states: Sequence[int]) -> Variable:
        return MarkovVariable(self.process.absorbed(states), 2)

    def guesses(self) -> list[str]:
        """The feeds whose rate had to be held constant while the process still depended on it."""
        names = []
        for driver, feed in enumerate(self.process.feeds):
            time = feed.guessed_from()
            if time < math.inf and (self._after or (self._ode and self._ode.reached >= time)):
                listening = self.process.origins[self.process.drivers == driver]
                if any(self.distribution(t)[listening].sum() > 1e-12 for t in (time, 2 * time)):
                    names.append(feed.name)
        return names
