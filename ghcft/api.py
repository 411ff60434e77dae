"""The functions of `import ghcft`."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from architecture.model import Model
from architecture.problems import ModelError, Problem, refusal, suggestion
from architecture.quantities import Number, Quantity
from ghcft.compose.assembly import compose
from ghcft.compose.system import System
from ghcft.solve.analysis import Question, analyze_hazard
from ghcft.solve.results import MEASURES, Analysis
from ghcft.solve.settings import Settings
from importers import formats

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
    engine: str = "kernel",
    memory: int | None = None,
    progress: Callable[[str], None] | None = None,
) -> Analysis:
    """Solve a model's hazards.

    `measures` defaults to probability, frequency, failure rate and cut sets, as far as the model has the data.
    `mission_time` is hours, or text such as "20 y". The `top` likeliest cut sets of up to `max_order` events are
    listed. `memory` is a budget in bytes, and `progress` is called with the name of each stage.
    """
    if mission_time is not None:
        model = replace(model, mission_time=_time(mission_time))
    system = _system(model)
    if not system.hazards:
        raise refusal("the model has no hazards; name at least one under 'hazards'", model.about.location)
    if top < 0 or (max_order is not None and max_order < 0):
        raise refusal("'top' and 'max_order' cannot be negative")
    question = Question(None if measures is None else _chosen(measures, MEASURES, "measure"), top, max_order)
    settings = Settings(engine=_chosen(engine, ("kernel", "pyeda"), "engine")[0])
    settings = settings._replace(memory=memory or settings.memory, progress=progress or settings.progress)
    results, warnings, refusals = [], list(system.warnings), list[Problem]()
    for name in system.hazards if hazards is None else _chosen(hazards, system.hazards, "hazard"):
        try:
            result, more = analyze_hazard(system, name, question, settings)
        except ModelError as error:
            refusals += error.problems
        else:
            results.append(result)
            warnings += more
    if refusals:
        raise ModelError(*refusals)
    return Analysis(tuple(results), tuple(warnings), model.name, model.files, model.libraries)


def _checked(read: Callable[[], Model]) -> Model:
    try:
        model = read()
    except ModelError as error:
        if (partial := getattr(error, "model", None)) is None:
            raise
        problems = list(error.problems)
        try:
            compose(partial)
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


def _chosen(names: Iterable[str], known: Iterable[str], kind: str) -> list[str]:
    chosen, choices = list(dict.fromkeys([names] if isinstance(names, str) else names)), set(known)
    if unknown := [name for name in chosen if name not in choices]:
        raise ModelError(*(Problem(f"unknown {kind} '{name}'{suggestion(name, choices)}") for name in unknown))
    return chosen
