"""A hazard's curves over the mission."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from architecture.problems import ModelError
from ghcft.compose.system import Weibull
from ghcft.solve.condition import Condition
from ghcft.solve.dossier import Course
from ghcft.solve.first_occurrence import first_occurrence
from ghcft.solve.results import Result
from ghcft.solve.solver import Solver

MOST_POINTS = 1000
_EVEN_STEPS = 100
_FIRST_PERIODS = 32
_MOST_MARKS = 20_000
_SMALL_TREE = 200
_JUST_AFTER = 1 + 1e-8


def course(solver: Solver, result: Result) -> Course | None:
    """None if nothing changes with time, or if there are too many proof tests to look at every peak."""
    hazard = solver.whole()
    if not hazard.pace:
        return None
    end = result.mission_time if result.mission_time < math.inf else _horizon(solver, hazard)
    marks = {mark for variable in hazard.variables for mark in variable.landmarks(0, end) if 0 < mark < end}
    if len(marks) > _MOST_MARKS:
        return None
    # The rate of early failures is infinite at 0.
    early = any(isinstance(event.law, Weibull) and event.law.shape < 1 for event in solver.events())
    period = min((variable.period for variable in hazard.variables if variable.period), default=0.0)
    after = [min(mark * _JUST_AFTER, end) for mark in marks]
    times = sorted({end / 1000 if early else 0.0, *_samples(end, period), *marks, *after})
    curves = {"probability": [min(hazard.chance(time).holds, 1.0) for time in times]}
    with suppress(ModelError):
        levels = [hazard.level(time) for time in times]
        flowing = not (period and hazard.begins_suddenly)
        if flowing and all(level.clear > hazard.floor and math.isfinite(level.begins) for level in levels):
            curves["failure_rate"] = [level.begins / level.clear for level in levels]
    with suppress(ModelError):
        if hazard.can_end and (result.unreliability is not None or len(solver.vertices) <= _SMALL_TREE):
            curves["unreliability"] = first_occurrence(solver, times)
    return _thinned(times, curves)


def _samples(end: float, period: float) -> list[float]:
    """Even steps. With a period they are whole periods, with their successors since a chain may alternate."""
    even = [end * (step / _EVEN_STEPS) for step in range(1, _EVEN_STEPS + 1)]
    if not period:
        return even
    counts = {round(time / period) + more for time in even for more in (0, 1)}
    counts |= {*range(1, _FIRST_PERIODS), *(1 << power for power in range(int(even[0] / period).bit_length()))}
    return [end, *(count * period for count in counts if 0 < count * period < end * (1 - 1e-12))]


def _horizon(solver: Solver, hazard: Condition) -> float:
    """For an unlimited mission: three rounds of the rarest proof test, or until Q has settled to within 2%."""
    if rounds := [event.tests.first + 3 * event.tests.interval for event in solver.events() if event.tests]:
        return max(rounds)
    limit, time, peak = hazard.chance(math.inf).holds, 1 / hazard.pace, 0.0
    for _ in range(60):
        now, later = hazard.chance(time).holds, hazard.chance(2 * time).holds
        peak = max(peak, now, later)
        if max(abs(now - limit), abs(later - limit)) <= 0.02 * max(peak, limit):
            break
        time *= 2
    return time


def _thinned(times: Sequence[float], curves: Mapping[str, Sequence[float]]) -> Course:
    """Of each run of points, keep those where a curve is least or greatest, so that no peak is hidden."""
    if len(times) <= MOST_POINTS:
        return Course(times, curves)
    run = math.ceil(len(times) / ((MOST_POINTS - 2) // (2 * len(curves))))
    kept = {0, len(times) - 1}
    for start in range(0, len(times), run):
        places = range(start, min(start + run, len(times)))
        for values in curves.values():
            height: Callable[[int], float] = values.__getitem__
            kept |= {min(places, key=height), max(places, key=height)}
    order = sorted(kept)
    return Course([times[i] for i in order], {name: [values[i] for i in order] for name, values in curves.items()})
