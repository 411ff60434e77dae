import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from models import FIGURES, chain, close, model, solve
from scipy.integrate import quad
from scipy.linalg import expm

import ghcft

RING = [(0, 1), (1, 2), (2, 3)]
rates = st.floats(0.05, 5)
extra = st.dictionaries(st.tuples(st.integers(0, 3), st.integers(0, 3)).filter(lambda e: e[0] != e[1]), rates)


def unit(steps, lost, **more):
    return {"Top": {"outputs": ["out"], "markov_chain": chain(steps, {"out.lost": lost}), **more}}


def generator(edges):
    matrix = np.zeros((4, 4))
    for (origin, target), rate in edges.items():
        matrix[origin, target] = rate
    return matrix - np.diag(matrix.sum(axis=1))


@given(extra, st.lists(rates, min_size=3, max_size=3), st.sets(st.integers(1, 3), min_size=1), st.floats(0.1, 3))
def test_all_figures_match_the_matrix_exponential(edges, line, bad, time):
    edges |= dict(zip(RING, line, strict=True))
    matrix, bad = generator(edges), sorted(bad)
    good = [state for state in range(4) if state not in bad]
    both = expm(np.block([[matrix, np.eye(4)], [np.zeros((4, 8))]]) * time)
    now, spent = both[0, :4], both[0, 4:]
    into = matrix[np.ix_(good, bad)].sum(axis=1)
    steps = [{"from": f"s{a}", "to": f"s{b}", "rate": rate} for (a, b), rate in edges.items()]
    result = solve(unit(steps, [f"s{state}" for state in bad]), "out.lost", time)
    assert result.probability == close(now[bad].sum())
    assert result.mean_probability == close(spent[bad].sum() / time)
    assert result.frequency == close(spent[good] @ into / time)
    assert result.failure_rate == close(now[good] @ into / now[good].sum())
    working = matrix[np.ix_(good, good)]
    assert result.unreliability == close(1 - expm(working * time)[0].sum())
    paths = np.linalg.matrix_power(np.eye(len(good)) + (working > 0), 4) > 0
    met = np.flatnonzero(paths[0])
    certain = (paths[met] @ into > 0).all()
    assert result.mttf == close(
        np.linalg.solve(-working[np.ix_(met, met)], np.ones(len(met)))[0] if certain else math.inf
    )
    forever = solve(unit(steps, [f"s{state}" for state in bad]), "out.lost", "inf", ["probability"])
    assert forever.probability == pytest.approx(expm(matrix * 1e7)[0, bad].sum(), rel=1e-6, abs=1e-30)


@settings(max_examples=12)
@given(rates, rates, st.floats(1e-12, 1))
def test_a_varying_input_rate_is_equation_7(first, second, scale):
    """A chain that listens from the start and has no other way out fails exactly when its input does."""
    events = {"a": {"rate": first * scale}, "b": {"rate": second}}
    steps = [{"from": "s0", "to": "s1", "inputs": ["a and b"]}]
    through, direct = (solve(unit(steps, ["s1"], events=events), hazard, 2) for hazard in ("out.lost", "a and b"))
    for figure in FIGURES:
        assert getattr(through, figure) == close(getattr(direct, figure)), figure
    assert through.exact


@pytest.mark.parametrize(
    "law", [{"weibull": {"shape": 0.5, "scale": 3}}, {"weibull": {"shape": 3, "scale": 3}}, {"rate": 2, "phases": 3}]
)
def test_an_ageing_input_passes_through_a_chain(law):
    steps = [{"from": "s0", "to": "s1", "inputs": ["a"]}]
    through, direct = (solve(unit(steps, ["s1"], events={"a": law}), hazard, 2) for hazard in ("out.lost", "a"))
    for figure in FIGURES:
        assert getattr(through, figure) == close(getattr(direct, figure)), figure


def test_a_late_listener_matches_its_convolution_and_says_so():
    steps = [{"from": "s0", "to": "s1", "rate": 0.7}, {"from": "s1", "to": "s2", "inputs": ["a"]}]
    result = solve(
        unit(steps, ["s2"], events={"a": {"weibull": {"shape": 2, "scale": 1}}}), "out.lost", 2, ["probability"]
    )
    assert result.probability == close(quad(lambda u: 0.7 * math.exp(-0.7 * u) * -math.expm1(u * u - 4), 0, 2)[0])
    assert "'when'" in result.assumptions[0]


def test_a_rate_that_had_to_be_held_is_flagged():
    steps = [{"from": "s0", "to": "s1", "rate": 1e-4}, {"from": "s1", "to": "s2", "inputs": ["a"]}]
    analysis = ghcft.analyze(model(unit(steps, ["s2"], events={"a": {"rate": 1, "phases": 3}}), "out.lost", 5000))
    assert not analysis["h"].exact
    assert "held constant" in analysis.warnings[0].message


def test_a_repairable_input_settles_in_the_long_run():
    events = {"a": {"rate": 1, "mttr": 1}, "b": {"rate": 1, "mttr": 1}}
    steps = [{"from": "s0", "to": "s1", "inputs": ["a and b"]}, {"from": "s1", "to": "s0", "repair": 2}]
    result = solve(unit(steps, ["s1"], events=events), "out.lost", "inf", ["probability", "failure_rate"])
    assert result.failure_rate == close(2 / 3)
    assert result.probability == close(0.25)


def test_a_fixed_probability_has_no_rate():
    steps = [{"from": "s0", "to": "s1", "inputs": ["a"]}]
    with pytest.raises(ghcft.ModelError, match="'when'"):
        solve(unit(steps, ["s1"], events={"a": {"probability": 0.1}}), "out.lost")


def test_a_long_chain_is_a_poisson_tail():
    steps = [{"from": f"s{i}", "to": f"s{i + 1}", "rate": 1} for i in range(700)]
    result = solve(unit(steps, ["s700"]), "out.lost", 650, ["probability", "mttf"])
    phased = solve({"Top": {"events": {"a": {"rate": 1, "phases": 700}}}}, "a", 650)
    assert result.probability == close(phased.probability)
    assert result.mttf == close(700) == phased.mttf
