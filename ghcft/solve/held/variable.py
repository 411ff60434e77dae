"""`held(x, d)` as a variable: x holds at t - d, and that spell lasts. So each figure is linear in p(t - d)."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from ghcft.solve.held.spells import Spells
from ghcft.solve.held.windows import Windows, solved
from ghcft.solve.intractable import intractable
from ghcft.solve.markov.process import Floats
from ghcft.solve.markov.schedule import SAME
from ghcft.solve.markov.squaring import Ladder
from ghcft.solve.markov.variable import MarkovVariable
from ghcft.solve.variables import Accumulated, Moment, Unchanging, Variable

_MOST_STATES = 600
_MOST_LATCHED = 130


def reachable(inner: Variable) -> bool:
    """Whether `held` over a variable has a closed form here: it needs constant rates, no clocks and few states."""
    if not isinstance(inner, MarkovVariable):
        return False
    return not inner.process.feeds and not inner.process.clocks and inner.process.size <= _MOST_STATES


class HeldVariable(Variable):
    """In state 1 while `inner` has been in the classes `bad` for the last `time` without a break."""

    def __init__(self, inner: MarkovVariable, bad: frozenset[int], time: float) -> None:
        if not reachable(inner):
            message = "'held' over changing rates, tests or so many states has no exact method"
            raise intractable(message)
        process = inner.process
        self._inner, self._bad, self._delay, self._ladder = inner, sorted(bad), time, Ladder(process)
        self.spells = spells = Spells(process, np.isin(process.classes, self._bad), time)
        clear = ~spells.bad + spells.ended.sum(axis=1)
        self._seen = np.column_stack(
            [clear, spells.lasts, spells.entering @ spells.lasts, spells.kept @ spells.leaving]
        )
        self._at_once = float(process.initial @ spells.lasts)
        self.moves = ((0, 1), (1, 0)) if spells.leaving.any() else ((0, 1),)
        self.sudden_moves = ((0, 1),) if self._at_once and time else ()
        self.pace = inner.pace or (1 / time if time else 0.0)
        self.method, self.states = "matrix exponential with a delay", process.size

    def _begun(self, time: float) -> bool:
        return time * (1 + SAME) >= self._delay

    def _moment(self, seen: Floats) -> Moment:
        clear, holds, *flows = seen.tolist()
        return Moment((clear, holds), [(*move, flow) for move, flow in zip(self.moves, flows, strict=False)])

    def at(self, time: float) -> Moment:
        if not self._begun(time):
            return self._moment(np.array([1.0, 0.0, 0.0, 0.0]))
        return self._moment(self._inner.distribution(max(time - self._delay, 0.0)) @ self._seen)

    def accumulated(self, time: float, start: float = 0.0) -> Accumulated:
        if time == math.inf:
            return Accumulated(*self.at(time), (0.0, 0.0))
        start = max(start, 0.0)
        since = max(start, self._delay)
        seen = self._ladder.spent(self._inner.distribution(since - self._delay), max(time - since, 0.0)) @ self._seen
        if not self._begun(start):
            seen += min(time, self._delay) - start, 0.0, self._at_once * self._begun(time), 0.0
        return Accumulated(*self._moment(seen), (0.0, 0.0))

    def marks(self, start: float, end: float) -> Iterable[float]:
        spans = [3 * 5**power / self.pace for power in range(24)] if self.pace else []
        return [self._delay, *(self._delay + span for span in spans if span < 5 * self._delay)]

    def mean_time(self, states: Sequence[int]) -> float | None:
        if 0 in states or not states:
            return None
        return self.spells.mean_time() if self._delay else self._inner.mean_time(self._bad)

    def latched(self, states: Sequence[int]) -> Variable:
        if 0 in states or not states:
            return Unchanging(float(bool(states)))
        if not self._delay:
            return self._inner.latched(self._bad)
        return self._first if len(self.moves) > 1 else self

    @cached_property
    def _first(self) -> Variable:
        return _EverHeld(self)


class _EverHeld(Variable):
    """In state 1 once a spell has lasted. Before twice the delay, that can have happened only once."""

    moves = ((0, 1),)

    def __init__(self, held: HeldVariable) -> None:
        self._held, self._spells = held, held.spells
        self.pace, self.sudden_moves = held.pace, held.sudden_moves
        self.method, self.states = "delay equation", held.states

    @cached_property
    def _windows(self) -> Windows:
        if self._spells.process.size > _MOST_LATCHED:
            message = f"the first occurrence of 'held' over more than {_MOST_LATCHED} states has no exact method"
            raise intractable(message)
        return solved(self._spells)

    def at(self, time: float) -> Moment:
        if time == math.inf:
            return Moment(self._spells.ever())
        if time >= 2 * self._spells.delay:
            never, held, density = self._windows.at(time)
        else:
            now, (begun, ended) = self._held.at(time), self._held.accumulated(time).moves
            never, held, density = max(now.states[0] - ended[2], 0.0), begun[2], now.flows[0][2]
        return Moment((never, held), ((0, 1, density),))

    def marks(self, start: float, end: float) -> Iterable[float]:
        return [mark + count * self._spells.delay for mark in self._held.marks(start, end) for count in range(4)]

    def mean_time(self, states: Sequence[int]) -> float | None:
        return self._held.mean_time(states)
