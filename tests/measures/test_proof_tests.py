import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from models import chain, close, solve
from scipy.linalg import expm

import ghcft


def stepped(rate, repair, interval, first, coverage, time):
    """States: working, hidden, in repair; each again with an uncovered failure. Then the time spent in each."""
    inner = np.array([[-rate * coverage, rate * coverage, 0], [0, 0, 0], [repair, 0, -repair]])
    missed = rate * (1 - coverage)
    matrix = np.kron(np.eye(2), inner) + np.kron([[-missed, missed], [0, 0]], np.eye(3))
    test = np.kron(np.eye(2), np.eye(3)[[0, 2 if repair else 0, 2]])
    state, spent, now = np.eye(6)[0], np.zeros(6), 0
    for end in [*np.arange(first, time, interval), time]:
        both = state @ expm(np.block([[matrix, np.eye(6)], [np.zeros((6, 12))]]) * (end - now))[:6]
        last, spent, now = both[:6], spent + both[6:], end
        state = last @ test
    return last[1:].sum(), spent[1:].sum() / time, rate * spent[0] / time


@given(
    st.floats(1e-4, 3),
    st.sampled_from([0, 0.01, 1, 3, 5000]),
    st.floats(0.3, 2),
    st.floats(0.1, 3),
    st.sampled_from([1, 0.9, 0]),
)
def test_a_tested_event_matches_the_matrix_exponential(rate, repair, interval, first, coverage):
    event = {"rate": rate, "test_interval": interval, "first_test": first, "coverage": coverage}
    result = solve({"Top": {"events": {"a": event | ({"mttr": 1 / repair} if repair else {})}}}, "a", 7.0123)
    assert (result.probability, result.mean_probability, result.frequency) == close(
        stepped(rate, repair, interval, first, coverage, 7.0123)
    )
    assert result.mttf == close(1 / rate)


def pair(time, **second):
    law = {"rate": 1e-10, "test_interval": 100}
    return solve(
        {"Top": {"events": {"a": law, "b": law | second}}},
        "a and b",
        time,
        ["probability", "mean_probability", "frequency"],
    )


def test_the_value_at_a_test_is_from_just_before():
    assert pair(300).probability == close(1e-16)


def test_the_long_run_is_the_mean_of_the_sawtooth():
    assert (pair("inf").probability, pair("inf").frequency) == close((1e-16 / 3, 1e-18))
    assert pair("inf", first_test=50).probability == close(1e-16 * 5 / 24)
    assert pair("inf", test_interval=150).probability == close(pair(300, test_interval=150).mean_probability)


def test_a_tested_pair_feeds_a_chain():
    events = {name: {"rate": 0.1, "test_interval": 1} for name in "ab"}
    top = {
        "outputs": ["o"],
        "events": events,
        "markov_chain": chain([{"from": "s0", "to": "s1", "inputs": ["a and b"]}], {"o.x": ["s1"]}),
    }
    assert solve({"Top": top}, "o.x", 5, ["probability"]).probability == close(1 - (1 - math.expm1(-0.1) ** 2) ** 5)


def test_coverage_needs_tests():
    with pytest.raises(ghcft.ModelError, match="'coverage' has no meaning without 'test_interval'"):
        solve({"Top": {"events": {"a": {"rate": 1, "coverage": 0.5}}}}, "a")
