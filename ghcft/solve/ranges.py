"""The least and greatest value of a measure over the choices that a model leaves open."""

from ghcft.solve.condition import Condition
from ghcft.solve.dependent.open_choices import OpenVariable
from ghcft.solve.solver import Solver


def open_range(solver: Solver, measure: str, time: float) -> tuple[float, float] | None:
    """None if, with the whole hazard in view, no choice makes a difference after all."""
    first_passage = measure in ("unreliability", "mttf")
    instant = measure == "probability" or (measure == "unreliability" and not solver.may_end([solver.root]))
    if instant and (corners := _corners(solver.whole(), time)):
        return corners
    joint = solver.joint([solver.root], latching=first_passage)
    if not joint.variables or not isinstance(variable := joint.variables[0], OpenVariable):
        return None
    extremes = variable.extremes(joint.holding_states())
    least, greatest = extremes.mttf() if measure == "mttf" else getattr(extremes, measure)(time)
    return float(least), float(greatest)


def _corners(hazard: Condition, time: float) -> tuple[float, float] | None:
    """If the hazard only grows with each open module's one output, each can take its extreme by itself."""
    undecided = {place: one for place, one in enumerate(hazard.variables) if isinstance(one, OpenVariable)}
    rises = [[(0, 1)] if place in undecided else [] for place in range(len(hazard.variables))]
    if hazard.cycles or any(one.size != 2 for one in undecided.values()) or hazard.diagram.can_end(rises):
        return None
    ranges = {place: one.extremes([1]).probability(time) for place, one in undecided.items()}
    least, greatest = (
        hazard.diagram.level(
            [
                (1 - ranges[place][side], ranges[place][side]) if place in ranges else variable.at(time).states
                for place, variable in enumerate(hazard.variables)
            ]
        ).holds
        for side in (0, 1)
    )
    return least, greatest
