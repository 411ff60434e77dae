"""The functions of `import ghcft`."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from architecture.model import Model
from architecture.problems import ModelError, Problem, listing, refusal, suggestion
from architecture.quantities import Number, Quantity
from ghcft.compose.assembly import compose
from ghcft.compose.system import System
from ghcft.solve import workers
from ghcft.solve.analysis import Question
from ghcft.solve.hazards import Solved, solve
from ghcft.solve.results import FIGURES, MEASURES, Analysis
from ghcft.solve.settings import Settings
from ghcft.solve.solver import Solver
from importers import formats

if TYPE_CHECKING:
    from ghcft.solve.dossier import Dossier
    from ghcft.studies.allocation import Allocation
    from ghcft.studies.sweep import Sweep

_last_composed: list[tuple[Model, System]] = []


def load(*paths: str | os.PathLike[str]) -> Model:
    """Read and check a model, in any format that ghcft knows. Raises ModelError with all its mistakes."""
    return _checked(lambda: formats.load([os.fspath(path) for path in paths]))


def build(model: Mapping[str, Any]) -> Model:
    """Make a model from dictionaries and lists in the shape of the native format.

    >>> pump = {"events": {"stuck": {"probability": 0.25}}}
    >>> analyze(build({"ghcft": 1, "components": {"Pump": pump}, "hazards": {"dry": "stuck"}}))["dry"].probability
    0.25
    """
    from importers import native

    return _checked(lambda: native.build(model))


def check(model: Model) -> tuple[Problem, ...]:
    """The model's warnings, without solving it."""
    return _system(model).warnings


def analyze(
    model: Model,
    *,
    measures: Iterable[str] | None = None,
    mission_time: float | str | None = None,
    hazards: Iterable[str] | None = None,
    top: int = 100,
    max_order: int | None = None,
    samples: int = 1000,
    seed: int = 0,
    engine: str = "kernel",
    memory: int | None = None,
    progress: Callable[[str], None] | None = None,
    assume_independent: bool = False,
    max_states: int | None = None,
    method: str = "auto",
    error: float = 0.05,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Analysis:
    """Solve a model's hazards.

    `measures` defaults to probability, frequency, failure rate and cut sets, as far as the model has the data.
    `mission_time` is hours, or text such as "20 y". The `top` likeliest cut sets of up to `max_order` events are
    listed. Uncertainty takes `samples` from `seed`.
    `memory` is a budget in bytes, and `progress` is called with the name of each stage. A dependent module may
    have `max_states` states. With `assume_independent`, a shared cause that cannot be solved is taken to be
    independent, and the result is marked inexact.
    `method` is "exact", "simulation", or "auto", which simulates only what has no exact method. A simulation runs
    from `seed` on `jobs` threads, until its 99% interval is within the relative `error` or for `time_limit` seconds.
    Slow hazards, samples and the points of a sweep are shared among `jobs` processes. With the address of a Dask
    `scheduler`, its workers take the samples, the points and the batches of a simulation.
    """
    asked = measures, mission_time, hazards, top, max_order, samples, seed
    options = _Options(
        *asked, engine, memory, progress, assume_independent, max_states, method, error, time_limit, jobs, scheduler
    )
    return _analysis(model, *_solve(model, options, thorough=False))


def first_occurrence(model: Model, hazard: str, times: Iterable[float | str]) -> list[float]:
    """For each time, in hours or as text such as "90 s", the probability that the hazard has held by then.

    The values are exact. A hazard that only simulation can solve is refused; `analyze` gives its `unreliability`.

    >>> pump = {"events": {"stuck": {"rate": 0.5}}}
    >>> model = build({"ghcft": 1, "components": {"Pump": pump}, "hazards": {"dry": "stuck"}})
    >>> [round(chance, 4) for chance in first_occurrence(model, "dry", [1, "120 min"])]
    [0.3935, 0.6321]
    """
    from ghcft.solve import first_occurrence as curve

    _, system, _, settings = _prepared(model, _Options(hazards=[hazard], method="exact"))
    hours = [_hours(time) for time in ([times] if isinstance(times, str) else times)]
    solver = Solver(system, system.hazards[hazard].node, settings)
    if lawless := [event.name for event in solver.events() if event.law is None]:
        raise refusal(f"no first occurrence without a law for {listing(lawless)}; give each a rate or a probability")
    return curve.first_occurrence(solver, hours)


def sweep(model: Model, vary: Mapping[str, str | Iterable[float | str]], **options: Any) -> Sweep:
    """Solve the model for every combination of values. The options are those of `analyze`.

    `vary` maps a parameter, an event's value such as "pump.wear.rate", "mission_time", "crews.NAME.policy" or
    "crews.NAME.size" to a list, or to text: "a,b,c", "from..to:steps" or "from..to:steps:log".
    Each of the answer's `points` has its `values`, and an `analysis` or else `refusals`.
    """
    from ghcft.studies import sweep as study

    given = _Options(**options)
    if given.mission_time is not None and "mission_time" in vary:
        raise refusal("the mission time is both given and varied; leave one of them out")
    model, system, hazards, settings = _prepared(model, given)
    asked = study.usual_measures(model, system) if given.measures is None else given.measures
    measures = _chosen(asked, (*FIGURES, "cost"), "measure of a sweep")
    each = given._replace(measures=measures, hazards=hazards, mission_time=None, progress=None, scheduler=None)
    return study.sweep(
        model, vary, partial(analyze, **each._asdict()), settings.progress, partial(workers.each, settings=settings)
    )


def allocate(model: Model, hazard: str, events: Iterable[str], *, equal: bool = False, **options: Any) -> Allocation:
    """The greatest rates that the events may have so that the hazard meets its targets, rounded down and checked.

    An event is a path, or "Type.event" for all instances. The rates keep their proportions; they are the same with
    `equal`, or if an event has none. The answer's `outcome` is "allocated", "none" or "any", and it has `rates`
    and their `analysis`. The options are those of `analyze`, without `hazards`.
    """
    from ghcft.studies import allocation

    given = _Options(hazards=[hazard], **options)
    model, system, _, settings = _prepared(model, given)
    aimed = [limit.measure for limit in system.hazards[hazard].limits if limit.measure in FIGURES]
    each = given._replace(measures=list(given.measures or aimed or ["probability"]), mission_time=None, progress=None)
    names = [events] if isinstance(events, str) else list(events)
    return allocation.allocate(model, hazard, names, equal, partial(analyze, **each._asdict()), settings.progress)


def write_report(model: Model, path: str | os.PathLike[str], **options: Any) -> Analysis:
    """Write the safety-case report: .html, .pdf, .xlsx, .csv or .svg. The options are those of `analyze`."""
    from ghcft.report import writing

    writing.format_of(os.fspath(path))
    gathered = dossier(model, **options)
    arguments = "".join(
        f", {key}={value!r}" for key, value in options.items() if key not in ("progress", "jobs", "scheduler")
    )
    writing.write_report(gathered, os.fspath(path), f"ghcft.write_report(model, path{arguments})")
    return gathered.analysis


def draw(model: Model, name: str | None = None) -> Any:
    """A drawing of the architecture, or of the hazard or type of this name. It has `svg` and shows in a notebook."""
    from ghcft.report import writing

    chosen = [name] if name in model.hazards else []
    return writing.drawing(dossier(model, hazards=chosen, measures=["probability", "cut_sets"]), name)


def dossier(model: Model, **options: Any) -> Dossier:
    """All measures that the model allows, with the evidence that a report shows."""
    from ghcft.solve import evidence
    from ghcft.solve.dossier import Dossier

    system, solved = _solve(model, _Options(**options), thorough=True)
    evidences, orders = {}, {}
    for hazard in (one.analysis for one in solved if one.analysis):
        with hazard.placing_refusals():
            evidences[hazard.result.name], orders[hazard.result.name] = evidence.evidence(hazard.solver, hazard.result)
    return Dossier(model, system, _analysis(model, system, solved), evidences, evidence.fmea(system, orders))


class _Options(NamedTuple):
    measures: Iterable[str] | None = None
    mission_time: float | str | None = None
    hazards: Iterable[str] | None = None
    top: int = 100
    max_order: int | None = None
    samples: int = 1000
    seed: int = 0
    engine: str = "kernel"
    memory: int | None = None
    progress: Callable[[str], None] | None = None
    assume_independent: bool = False
    max_states: int | None = None
    method: str = "auto"
    error: float = 0.05
    time_limit: float | None = None
    jobs: int | None = None
    scheduler: str | None = None


def _prepared(model: Model, options: _Options) -> tuple[Model, System, list[str], Settings]:
    """The model with its mission time, its graph, the hazards to solve and the settings."""
    if options.mission_time is not None:
        model = replace(model, mission_time=_time(options.mission_time))
    system = _system(model)
    if not system.hazards and options.hazards != []:
        raise refusal("the model has no hazards; name at least one under 'hazards'", model.about.location)
    if min(options.top, options.max_order or 0, options.seed, options.samples - 2) < 0:
        raise refusal("'top', 'max_order' and 'seed' cannot be negative, and 'samples' must be 2 or more")
    if options.max_states is not None and options.max_states < 1:
        raise refusal("'max_states' must be 1 or more")
    if not 0 < options.error < 1:
        raise refusal("'error' is relative, and must be above 0 and below 1; write 0.05 for 5%")
    if options.time_limit is not None and not options.time_limit > 0:
        raise refusal("'time_limit' must be a number of seconds above 0")
    if options.jobs is not None and not 1 <= options.jobs <= 1024:
        raise refusal("'jobs' must be from 1 to 1024")
    settings = Settings(engine=_chosen(options.engine, ("kernel", "pyeda"), "engine")[0])
    settings = settings._replace(
        memory=options.memory or settings.memory,
        progress=options.progress or settings.progress,
        states=options.max_states or settings.states,
        assume_independent=options.assume_independent,
        method=_chosen(options.method, ("auto", "exact", "simulation"), "method")[0],
        seed=options.seed,
        error=options.error,
        seconds=options.time_limit or settings.seconds,
        threads=options.jobs,
        scheduler=options.scheduler,
    )
    hazards = _chosen(system.hazards if options.hazards is None else options.hazards, system.hazards, "hazard")
    if settings.scheduler is not None:
        from ghcft.solve.workers.cluster import connect

        connect(settings.scheduler).close()  # a wrong address is told before any long work
    return model, system, hazards, settings


def _solve(model: Model, options: _Options, thorough: bool) -> tuple[System, list[Solved]]:
    _, system, hazards, settings = _prepared(model, options)
    measures = None if options.measures is None else _chosen(options.measures, MEASURES, "measure")
    question = Question(measures, options.top, options.max_order, options.samples, options.seed, thorough)
    return system, solve(system, hazards, question, settings)


def _analysis(model: Model, system: System, solved: list[Solved]) -> Analysis:
    warnings = (*system.warnings, *(warning for hazard in solved for warning in hazard.warnings))
    return Analysis(tuple(hazard.result for hazard in solved), warnings, model.name, model.files, model.libraries)


def _checked(read: Callable[[], Model]) -> Model:
    try:
        model = read()
    except ModelError as error:
        if (incomplete := getattr(error, "model", None)) is None:
            raise
        problems = list(error.problems)
        try:
            compose(incomplete)
        except ModelError as further:
            problems += further.problems
        raise ModelError(*sorted(problems, key=lambda problem: problem.location)) from None
    _system(model)
    return model


def _system(model: Model) -> System:
    """A model is immutable and is mostly analysed right after it is checked, so the last graph is kept."""
    for known, system in _last_composed:
        if known is model:
            return system
    system = compose(model)
    _last_composed[:] = [(model, system)]
    return system


def _time(value: float | str) -> Quantity:
    if not isinstance(value, str):
        return Number(float(value), "time")
    from architecture.units import parse_quantity

    return parse_quantity(value, dimension="time")


def _hours(value: float | str) -> float:
    time = _time(value)
    if not isinstance(time, Number) or not time.value >= 0:
        raise refusal(f"{value!r} is not a time of 0 or more; write hours, or text such as '90 s'")
    return time.value


def _chosen(names: Iterable[str], known: Iterable[str], kind: str) -> list[str]:
    chosen, choices = list(dict.fromkeys([names] if isinstance(names, str) else names)), set(known)
    if unknown := [name for name in chosen if name not in choices]:
        raise ModelError(*(Problem(f"unknown {kind} '{name}'{suggestion(name, choices)}") for name in unknown))
    return chosen
