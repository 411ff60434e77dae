"""The minimal cut sets of a hazard."""

import math
from weakref import WeakKeyDictionary

from ghcft.compose.logic import cone
from ghcft.compose.paths import Tree, qualitative_tree
from ghcft.compose.system import BasicEvent, Exponential
from ghcft.solve.boolean.engines import solve
from ghcft.solve.boolean.function import Diagram, Function, InStates
from ghcft.solve.laws import closed_form
from ghcft.solve.results import CutSet, CutSets
from ghcft.solve.solver import FAILED, Solver

_RANKING_TIME = 8760.0
_SOLVED: WeakKeyDictionary[Solver, tuple[Tree, list[int], Diagram]] = WeakKeyDictionary()


class MinimalCutSets:
    """All of them, in solved form. `events`, `weights` and `rough` are by the variables of `diagram`.

    The weight of a `rough` event only ranks it. An event with no law ranks as certain, so that it is not overlooked.
    The tree and the diagram are built once for a solver, however many of these are made.
    """

    def __init__(self, solver: Solver, time: float) -> None:
        if solver not in _SOLVED:
            _SOLVED[solver] = _solved(solver)
        self.tree, indices, self.diagram = _SOLVED[solver]
        self.events = [self.tree.events[index] for index in indices]
        ranked, plain = solver.dynamic_events(), len(solver.system.events)
        self.rough = [
            event.name in ranked or index >= plain or not _has_own_figure(event)
            for index, event in zip(indices, self.events, strict=True)
        ]
        self.weights = [
            _weight(event, _RANKING_TIME if ranks and time == math.inf else time)
            for event, ranks in zip(self.events, self.rough, strict=True)
        ]

    def listing(self, top: int, max_order: int | None) -> CutSets:
        """Count them all and list the likeliest."""
        found = self.diagram.minimal_sets(self.weights, top, max_order)
        listed = [
            CutSet(
                events=tuple(sorted(self.events[variable].name for variable in members)),
                probability=weight if all(self.events[variable].law for variable in members) else None,
                ranking_only=any(self.rough[variable] for variable in members),
            )
            for members, weight in found.likeliest
        ]
        listed.sort(key=lambda one: (-(1 if one.probability is None else one.probability), len(one.events), one.events))
        return CutSets(sum(found.by_order.values()), dict(sorted(found.by_order.items())), tuple(listed))


def cut_sets(solver: Solver, time: float, top: int, max_order: int | None) -> CutSets:
    """Count them all and list the likeliest."""
    return MinimalCutSets(solver, time).listing(top, max_order)


def _solved(solver: Solver) -> tuple[Tree, list[int], Diagram]:
    """The qualitative tree, the index of the event that each variable stands for, and the diagram."""
    tree = qualitative_tree(solver.system, solver.root)
    places = [index for index in cone(tree.nodes, [tree.root]) if tree.nodes[index].operator == "event"]
    diagram = solver.solved_diagram(len(places)) if tree.nodes is solver.system.nodes else None
    if diagram is None:
        leaves = {index: InStates(variable, FAILED) for variable, index in enumerate(places)}
        diagram = solve(Function(tree.nodes, tree.root, leaves, [2] * len(places)), solver.settings)
    return tree, [tree.nodes[index].value for index in places], diagram


def _has_own_figure(event: BasicEvent) -> bool:
    """Whether `_weight` is the event's probability. One that ages and is renewed is ranked as if it were not."""
    if event.law is None or not (event.mttr or event.tests or event.initially) or closed_form(event):
        return True
    return isinstance(event.law, Exponential) and not (event.tests or event.initially) and event.share == 1


def _weight(event: BasicEvent, time: float) -> float:
    if event.law is None:
        return 1.0
    if (variable := closed_form(event)) is None:
        if not _has_own_figure(event):
            return _weight(event._replace(mttr=None, tests=None, initially=0.0), time)
        from ghcft.solve.markov.chains import event_process
        from ghcft.solve.markov.variable import MarkovVariable

        variable = MarkovVariable(event_process(event), 2)
    return variable.at(time).states[1]
