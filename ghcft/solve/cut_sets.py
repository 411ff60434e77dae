"""The minimal cut sets of a hazard."""

import math

from ghcft.compose.logic import cone
from ghcft.compose.paths import qualitative_tree
from ghcft.compose.system import BasicEvent, Exponential
from ghcft.solve.boolean.engines import solve
from ghcft.solve.boolean.function import Function, InStates
from ghcft.solve.results import CutSet, CutSets
from ghcft.solve.solver import FAILED, Solver
from ghcft.solve.variables import closed_form

_RANKING_TIME = 8760.0


def cut_sets(solver: Solver, time: float, top: int, max_order: int | None) -> CutSets:
    """Count them all and list the likeliest. An event with no law ranks as certain, so that it is not overlooked."""
    tree = qualitative_tree(solver.system, solver.root)
    places = [index for index in cone(tree.nodes, [tree.root]) if tree.nodes[index].operator == "event"]
    events = [tree.events[tree.nodes[index].value] for index in places]
    diagram = solver.solved_diagram(len(places)) if tree.nodes is solver.system.nodes else None
    if diagram is None:
        leaves = {index: InStates(variable, FAILED) for variable, index in enumerate(places)}
        diagram = solve(Function(tree.nodes, tree.root, leaves, [2] * len(places)), solver.settings)
    ranked = solver.dynamic_events()
    rough = [
        event.name in ranked or tree.nodes[i].value >= len(solver.system.events)
        for i, event in zip(places, events, strict=True)
    ]
    weights = [
        _weight(event, _RANKING_TIME if ranks and time == math.inf else time)
        for event, ranks in zip(events, rough, strict=True)
    ]
    found = diagram.minimal_sets(weights, top, max_order)
    listed = [
        CutSet(
            events=tuple(sorted(events[variable].name for variable in members)),
            probability=weight if all(events[variable].law for variable in members) else None,
            ranking_only=any(rough[variable] for variable in members),
        )
        for members, weight in found.likeliest
    ]
    listed.sort(
        key=lambda entry: (-(1 if entry.probability is None else entry.probability), len(entry.events), entry.events)
    )
    return CutSets(sum(found.by_order.values()), dict(sorted(found.by_order.items())), tuple(listed))


def _weight(event: BasicEvent, time: float) -> float:
    if event.law is None:
        return 1.0
    if (variable := closed_form(event)) is None:
        if not isinstance(event.law, Exponential):
            return _weight(event._replace(mttr=None), time)
        from ghcft.solve.markov.chains import event_process
        from ghcft.solve.markov.variable import MarkovVariable

        variable = MarkovVariable(event_process(event), 2)
    return variable.at(time).states[1]
