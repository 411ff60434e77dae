"""A hazard to its result."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from architecture.model import DEFAULT_MISSION_TIME
from architecture.problems import ModelError, Problem, listing
from ghcft.compose.system import Fixed, System
from ghcft.solve.assumptions import late_listeners
from ghcft.solve.cut_sets import cut_sets
from ghcft.solve.measures import Measures
from ghcft.solve.results import FIGURES, Result
from ghcft.solve.settings import Settings
from ghcft.solve.solver import Solver


class Question(NamedTuple):
    """What is asked of each hazard. No `measures` means the usual ones, as far as the model has the data."""

    measures: Sequence[str] | None = None
    top: int = 100
    max_order: int | None = None


def analyze_hazard(system: System, name: str, question: Question, settings: Settings) -> tuple[Result, list[Problem]]:
    """The result, and the warnings that go with it."""
    hazard = system.hazards[name]
    try:
        result, warnings = _result(Solver(system, hazard.node, settings), name, question)
    except ModelError as error:
        placed = (
            Problem(f"hazard '{name}': {message}", location if location.file else hazard.about.location)
            for message, location in error.problems
        )
        raise ModelError(*placed) from None
    return result, [Problem(f"hazard '{name}': {warning}", hazard.about.location) for warning in warnings]


def _result(solver: Solver, name: str, question: Question) -> tuple[Result, list[str]]:
    system, progress = solver.system, solver.settings.progress
    events = solver.events()
    lawless = [event.name for event in events if event.law is None]
    timed = bool(solver.chains) or any(event.law and not isinstance(event.law, Fixed) for event in events)
    rates = ("frequency", "failure_rate") if timed and not lawless else ()
    wanted = tuple(question.measures or ("probability", *rates, "cut_sets"))
    figures = [measure for measure in FIGURES if measure in wanted]
    time = system.mission_time or DEFAULT_MISSION_TIME
    values: dict[str, Any] = {}
    warnings: list[str] = []
    assumptions: list[str] = []
    if figures and lawless:
        warnings.append(
            f"no {' or '.join(figures)} without a law for {listing(lawless)}; give each a rate or a probability"
        )
    elif figures:
        progress(f"{name}: decision diagram")
        measures = Measures(solver, time)
        for figure in figures:
            progress(f"{name}: {figure}")
            values[figure] = getattr(measures, figure)()
        warnings += measures.warnings
        assumptions += measures.assumptions
        assumptions += late_listeners((system.chains[index] for index in solver.chains), solver.influence)
    if timed and system.mission_time is None:
        assumptions.append(f"The model gives no mission time, so it is {time:g} h.")
    if guesses := [feed for process in solver.processes for feed in process.guesses()]:
        warnings.append(
            f"input {listing(guesses)} is all but certain to have failed while a chain still listens, and its rate "
            "was held constant from then on; use 'when' if the earlier failure counts"
        )
    if "cut_sets" in wanted:
        progress(f"{name}: cut sets")
        values["cut_sets"] = cut_sets(solver, time, question.top, question.max_order)
    methods = ["decision diagram", *sorted({process.method for process in solver.processes})]
    description = system.hazards[name].about.description
    return Result(
        name, time, ", ".join(methods), not guesses, wanted, description, tuple(assumptions), **values
    ), warnings
