"""Figures by simulation: of the modules that need it where the rest can stay exact, and else of the whole hazard."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ghcft.solve.dependent.product import members
from ghcft.solve.first_passage import FirstPassage
from ghcft.solve.intractable import IntractableError, Unreached
from ghcft.solve.ranges import corners
from ghcft.solve.results import Module
from ghcft.solve.solver import Solver

_DOUBT = 0.01


class Estimated(NamedTuple):
    """A value with its 99% interval."""

    value: float
    low: float
    high: float


class Estimator:
    """Runs each simulation once, for all `wanted` measures that it can give."""

    def __init__(self, solver: Solver, time: float, wanted: Sequence[str]) -> None:
        self._solver, self._time, self._wanted = solver, time, wanted
        self._whole: dict[str, Estimated | None] = {}
        self.modules: list[Module] = []
        self.warnings: list[str] = []
        self.assumptions: list[str] = []

    def figure(self, measure: str) -> Estimated | None:
        """One measure of the hazard; None, with a warning, if it has no sound estimate."""
        solver = self._solver
        if measure not in self._whole and solver.settings.method != "simulation":
            if measure == "probability" and (found := self._by_module()):
                return found
            if measure == "unreliability" and len(branches := solver.branches([solver.root])) > 1:
                return self._by_branch(branches)
        if measure not in self._whole:
            alone = measure == "mttf" or self._time == math.inf
            fellows = [] if alone else [name for name in self._wanted if name != "mttf"]
            measures = list(dict.fromkeys([measure, *fellows]))
            self._whole |= {**dict.fromkeys(measures), **self._run(solver.root, measures, 1)}
        return self._whole[measure]

    def _run(self, node: int, measures: Sequence[str], among: int) -> dict[str, Estimated]:
        """One `among` several simulations gets a wider interval, so that all of them hold together (Bonferroni)."""
        from ghcft.solve.simulation import estimate

        solver = self._solver
        layout = solver.layout([node], simulated=True)
        settings = solver.settings._replace(seed=solver.settings.seed + 1_000_003 * len(self.modules))
        found = estimate(layout, node, measures, self._time, settings, confidence=1 - _DOUBT / among)
        self.modules.append(Module(tuple(members(layout)), found.method, None))
        self.warnings += found.warnings
        self.assumptions += found.assumptions
        return {name: Estimated(one.value, one.low, one.high) for name, one in found.figures.items()}

    def _by_module(self) -> Estimated | None:
        try:
            hazard = self._solver.whole()
            unreached = {place: one for place, one in enumerate(hazard.variables) if isinstance(one, Unreached)}
            if len(hazard.variables) == 1 or not unreached:
                return None

            def chances(place: int) -> Estimated:
                return self._run(unreached[place].output, ["probability"], len(unreached))["probability"]

            found = corners(hazard, self._time, list(unreached), chances)
        except IntractableError:
            return None
        return Estimated(*found) if found else None

    def _by_branch(self, branches: Sequence[Sequence[int]]) -> Estimated:
        exact, unreached = [], []
        for branch in branches:
            try:
                exact.append(FirstPassage(self._solver, branch).chance(self._time).holds)
            except IntractableError:
                unreached.append(self._solver.either(branch))
        parts = [self._run(node, ["unreliability"], len(unreached))["unreliability"] for node in unreached]
        return Estimated(*(_either([*exact, *(part[side] for part in parts)]) for side in range(3)))


def _either(chances: Sequence[float]) -> float:
    total = 0.0
    for chance in chances:
        total += (1 - total) * chance
    return total
