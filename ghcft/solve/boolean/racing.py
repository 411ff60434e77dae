"""A race between variable orders, on two cores.

It is decided by counts of work, and each runner has its own share of the memory, so the same order wins on every
run and with any number of threads.
"""

import os
from collections.abc import Iterable, Sequence
from threading import Thread

from ghcft.kernel import Attempt, Budget, Gate
from ghcft.solve.settings import Settings

HEAD_START = 30_000
STEPS_AN_INPUT = 8
GROWTH = 1.3
HANDICAP = 3
LONGEST_LAP = 2_000_000
"""Bounds the wait for the second thread, after a finish or Ctrl-C."""
SECOND_CHANCES = 2
"""So many orders that ran out of memory beside others are tried again alone."""


class _Runner:
    """One order in the race. It gives its memory back if its share runs out."""

    def __init__(self, gates: Sequence[Gate], sizes: Sequence[int], order: Sequence[int], memory: int) -> None:
        self.order = order
        self.budget = Budget(memory)
        self.attempt: Attempt | None = Attempt(self.budget, gates, sizes, order)
        self.steps = 0
        self.finished = False

    def advance(self, steps: int) -> None:
        if self.attempt:
            try:
                self.finished = self.attempt.advance(self.steps + steps)
                self.steps = self.attempt.steps
            except MemoryError:
                self.steps, self.attempt = self.attempt.steps, None

    def standing(self) -> tuple[int, int]:
        return (-self.attempt.built, self.steps) if self.attempt else (1, 0)


class Race:
    """Builds the modules of one function, which share a budget of work."""

    def __init__(self, budget: Budget, settings: Settings) -> None:
        self._budget = budget
        self._work = settings.work
        self._parallel = (settings.threads or os.cpu_count() or 1) > 1
        self.steps = 0

    def winner(self, gates: Sequence[Gate], sizes: Sequence[int], orders: Iterable[Sequence[int]]) -> Attempt:
        """The first attempt to finish. Raises `MemoryError` if none fits, and `OverflowError` past the work budget."""
        lap = HEAD_START + STEPS_AN_INPUT * sum(len(inputs) for _, inputs, _ in gates)
        field: list[_Runner] = []
        for order in orders:
            field.append(_Runner(gates, sizes, order, self._free(field)))
            if finished := self._lap(field[-1:], lap, self._free(field)):
                return finished
        crowded_out: list[Sequence[int]] = []
        while field:
            field.sort(key=_Runner.standing)
            if finished := self._lap(field, lap, self._free(field)):
                return finished
            lap = min(int(lap * GROWTH), max(lap, LONGEST_LAP))
            if len(field) > 1:
                crowded_out += [runner.order for runner in field if not runner.attempt]
            field = [runner for runner in field if runner.attempt]
            if not field and crowded_out:
                del crowded_out[SECOND_CHANCES:]
                field = [_Runner(gates, sizes, crowded_out.pop(0), self._budget.left)]
        raise MemoryError

    def _free(self, field: Sequence[_Runner]) -> int:
        return max(self._budget.left - sum(runner.budget.used for runner in field), 0)

    def _lap(self, field: Sequence[_Runner], steps: int, memory: int) -> Attempt | None:
        """The leader takes so many steps. The others share as many, in case it gets stuck."""
        if self._work is not None:
            if self.steps > self._work:
                raise OverflowError
            steps = min(steps, self._work - self.steps + 1)
        leader, *others = field
        before = sum(runner.steps for runner in field)
        leader.budget.allow(memory * 2 // 3 if others else memory)
        follow = Thread(target=_follow, args=(others, steps, memory // 3)) if others and self._parallel else None
        if follow:
            follow.start()
        try:
            leader.advance(steps)
        finally:
            if follow:
                follow.join()
        if not follow:
            _follow(others, steps, memory // 3)
        self.steps += sum(runner.steps for runner in field) - before
        return next((runner.attempt for runner in field if runner.finished), None)


def _follow(field: Sequence[_Runner], steps: int, memory: int) -> None:
    """Those who have built the most gates may work the most."""
    for place, runner in enumerate(field, 1):
        before = runner.budget.used
        runner.budget.allow(max(memory, 0))
        runner.advance(steps * (HANDICAP - 1) // HANDICAP**place)
        memory -= runner.budget.used - before
