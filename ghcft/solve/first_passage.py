"""The time until a hazard first holds."""

import math
from collections.abc import Sequence

from architecture.problems import refusal
from ghcft.solve.boolean.function import Level
from ghcft.solve.condition import Condition
from ghcft.solve.quadrature import integral
from ghcft.solve.solver import Solver


class FirstPassage:
    """The OR of some nodes, as independent parts none of which can end: each holds once it has ever held."""

    def __init__(self, solver: Solver, roots: Sequence[int]) -> None:
        self._solver, self._roots = solver, roots
        self._parts: list[Condition] = []
        if not solver.may_end(roots) or not (solver.needs_product(roots) or solver.condition(roots).can_end):
            self._parts.append(solver.condition(roots))
            return
        for branch in solver.branches(roots):
            self._parts.append(solver.latched(branch) if solver.may_end(branch) else solver.condition(branch))

    def chance(self, time: float) -> Level:
        """The probability that it has held by a time, and that it has not."""
        held, never = 0.0, 1.0
        for part in self._parts:
            level = part.chance(time)
            held, never = held + never * level.holds, never * level.clear
        return Level(held, never)

    def mean_time(self) -> float:
        """MTTF, the integral of the probability that it has not yet held."""
        if len(self._parts) == 1 and (direct := self._parts[0].mean_time()) is not None:
            return direct
        if self.chance(math.inf).clear > 0:
            return math.inf
        if any(part.cycles for part in self._parts):
            joint = self._solver.joint(self._roots, latching=True)
            joint.chance(0)  # one that cannot be solved exactly refuses here
            if (direct := joint.mean_time()) is not None:
                return direct
        pace = sum(part.pace for part in self._parts)
        total, start, end = 0.0, 0.0, 2 / pace if pace else 1.0
        while (left := self.chance(start).clear) > 1e-45 or left * start > 1e-12 * total:
            if end > 1e280:
                raise refusal("the mean time to failure is too long to compute; look for an extreme rate")
            marks = [mark for part in self._parts for mark in part.marks(start, end)]
            total += integral(lambda time: self.chance(time).clear, start, end, pace, marks, beside=total)
            start, end = end, 2 * end
        return total
