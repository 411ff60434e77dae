"""Discrete chains with `held` and `consecutive`, against the paper and against a plain enumeration."""

import math
from collections import defaultdict
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ghcft

THEORETICAL = Path(__file__).parents[2] / "ghcft/validation/cases" / "temporal" / "held_states.yaml"
TABLE_2 = [
    (100, 1.45e-4, 1.449088e-4),
    (360, 1.46e-4, 1.455909e-4),
    (1000, 1.47e-4, 1.472624e-4),
    (3600, 1.54e-4, 1.539437e-4),
    (10000, 1.70e-4, 1.696687e-4),
]


@pytest.mark.parametrize(("seconds", "printed", "precise"), TABLE_2)
def test_table_2_of_nguyen_beugin_and_marais(seconds, printed, precise):
    options = {"hazards": ["service_failure"], "measures": ["probability"], "mission_time": f"{seconds} s"}
    result = ghcft.analyze(ghcft.load(THEORETICAL), **options)["service_failure"]
    assert result.exact
    assert float(f"{result.probability:.2e}") == printed
    assert result.probability == pytest.approx(precise, rel=1e-6, abs=0)


def model(matrix, hazard, periods, rate=1.0, repair=1.0):
    steps = [{"from": f"s{i}", "to": f"s{j}", "probability": p} for (i, j), p in matrix.items()]
    chain = {"initial": "s0", "period": "1 h", "transitions": steps, "outputs": {"o.x": ["s1"], "o.y": ["s0", "s2"]}}
    types = {
        "Source": {"outputs": ["o"], "markov_chain": chain},
        "Top": {"parts": {"a": "Source"}, "events": {"b": {"rate": rate, "mttr": 1 / repair}}},
    }
    return ghcft.build({"ghcft": 1, "mission_time": periods, "components": types, "hazards": {"h": hazard}})


def solved(built, *measures):
    return ghcft.analyze(built, measures=measures, method="exact")["h"]


def moves(matrix, state):
    leaving = {j: p for (i, j), p in matrix.items() if i == state}
    return {**leaving, state: 1 - sum(leaving.values())}.items()


def paths(matrix, periods):
    """Every sequence of states with its probability."""
    found = [((0,), 1.0)]
    for _ in range(periods):
        found = [((*path, j), weight * p) for path, weight in found for j, p in moves(matrix, path[-1])]
    return found


def run(seen, looks):
    return len(seen) >= looks and all(seen[-looks:])


PAIRS = [(i, j) for i in range(3) for j in range(3) if i != j]
matrices = st.fixed_dictionaries(dict.fromkeys(PAIRS, st.sampled_from([1e-6, 0.125, 0.25, 0.5])))
rates = st.sampled_from([1e-4, 0.1, 1.5])


@settings(max_examples=30, deadline=None)
@given(matrices, st.integers(1, 3), st.integers(1, 3), st.integers(1, 6))
def test_runs_of_one_chain(matrix, count, length, periods):
    expected = dict.fromkeys(("probability", "unreliability", "frequency"), 0.0)
    for path, weight in paths(matrix, periods):
        x, y = [state == 1 for state in path], [state != 1 for state in path]
        holds = [run(x[:end], count) or run(y[:end], length + 1) for end in range(1, periods + 2)]
        expected["probability"] += weight * holds[-1]
        expected["unreliability"] += weight * any(holds)
        expected["frequency"] += weight * sum(holds[k + 1] > holds[k] for k in range(periods)) / periods
    result = solved(model(matrix, f"consecutive(a.o.x, {count}) or held(a.o.y, {length} h)", periods), *expected)
    assert {name: getattr(result, name) for name in expected} == pytest.approx(expected, rel=1e-6, abs=0)


def hour_of_event(failed, ordered, rate, repair):
    """Where a repairable event is after an hour, and whether an order that began with its failure still stands."""
    total = rate + repair
    flips = (repair if failed else rate) / total * -math.expm1(-total)
    unbroken = math.exp(-repair) if ordered else 0.0
    return [(not failed, False, flips), (failed, False, 1 - flips - unbroken), (True, True, unbroken)]


@settings(max_examples=30, deadline=None)
@given(matrices, st.integers(1, 3), st.integers(1, 3), st.integers(1, 9), rates, rates, st.sampled_from(["or", "and"]))
def test_runs_with_a_repairable_event_and_an_order(matrix, count, length, periods, rate, repair, joint):
    now = {((False,), (False,), 0, False, False): 1.0}
    for _ in range(periods):
        later = defaultdict(float)
        for (xs, both, state, was_failed, was_ordered), weight in now.items():
            for failed, ordered, chance in hour_of_event(was_failed, was_ordered, rate, repair):
                for target, p in moves(matrix, state):
                    seen = (*xs, target == 1)[-count:]
                    in_order = run(seen, count) and (ordered if run(xs, count) else failed)
                    pair = (*both, target == 1 and failed)[-length - 1 :]
                    later[seen, pair, target, failed, in_order] += weight * chance * p
        now = later
    gate = any if joint == "or" else all
    expected = sum(weight for (_, both, _, _, ordered), weight in now.items() if gate([ordered, run(both, length + 1)]))
    hazard = f"pand(b, consecutive(a.o.x, {count})) {joint} held(a.o.x and b, {length} h)"
    result = solved(model(matrix, hazard, periods, rate, repair), "probability")
    assert result.probability == pytest.approx(expected, rel=1e-6, abs=0)


def test_a_billion_periods_reach_the_stationary_value():
    matrix = dict.fromkeys(PAIRS, 0.25)
    result = solved(model(matrix, "consecutive(a.o.x, 5)", 1e9), "probability")
    assert result.probability == pytest.approx(0.5**4 / 3, rel=1e-6, abs=0)


@settings(max_examples=10, deadline=None)
@given(matrices, st.integers(1, 3))
def test_the_curve_of_first_occurrence(matrix, count):
    def has_held(path):
        return any(run([state == 1 for state in path[: end + 1]], count) for end in range(len(path)))

    times = [5, 0, 2.5, 3]
    expected = [sum(weight for path, weight in paths(matrix, int(time)) if has_held(path)) for time in times]
    curve = ghcft.first_occurrence(model(matrix, f"consecutive(a.o.x, {count})", 1), "h", times)
    assert curve == pytest.approx(expected, rel=1e-6, abs=0)


@pytest.mark.parametrize(("hazard", "time"), [("h", -1), ("h", math.nan), ("h", "soon"), ("unknown", 1)])
def test_a_bad_question_about_first_occurrence_is_refused(hazard, time):
    with pytest.raises(ghcft.ModelError):
        ghcft.first_occurrence(model(dict.fromkeys(PAIRS, 0.25), "a.o.x", 1), hazard, [time])
