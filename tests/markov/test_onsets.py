"""Wear that begins late, and ticks, where rates vary: both need steps far below the rounding of the time."""

import math

import pytest
from models import chain, close, solve
from scipy.integrate import quad


def follower(name):
    steps = [{"from": "s0", "to": "s1", "inputs": ["i.x"]}]
    return {name: {"inputs": ["i"], "outputs": ["o"], "markov_chain": chain(steps, {"o.x": ["s1"]})}}


def wear(shape):
    return {"weibull": {"shape": shape, "scale": 1000, "onset": 500}}


@pytest.mark.parametrize("shape", [0.4, 3])
def test_chains_in_a_line_follow_wear_that_begins_late(shape):
    source = {"outputs": ["o"], "events": {"a": wear(shape)}, "fault_tree": {"o.x": "a"}}
    system = {"parts": {"u": "U", "c": "C", "d": "C"}, "connections": ["u.o -> c.i", "c.o -> d.i"]}
    found = solve({"U": source, **follower("C"), "S": system}, "d.o.x", 1600, ["probability", "failure_rate"])
    assert found.exact
    assert found.probability == close(-math.expm1(-(1.1**shape)))
    assert found.failure_rate == close(shape * 1.1 ** (shape - 1) / 1000)


@pytest.mark.parametrize("shape", [0.1, 0.4])
@pytest.mark.parametrize("first", ["a", "pand(a, a)"])
def test_the_frequency_counts_the_failures_just_after_an_onset(shape, first):
    events = {"a": wear(shape), "b": {"rate": 1e-30, "mttr": 1}}
    found = solve({"S": {"events": events}}, f"{first} or b", 1600, ["frequency"])
    assert found.exact
    assert found.frequency == close(-math.expm1(-(1.1**shape)) / 1600)


def test_a_large_chain_with_wear_is_integrated_past_a_test():
    """So many states call for BDF. The hazard is `a`, then `b`, with `b` renewed at 1 h."""
    events = {"a": {"weibull": {"shape": 2, "scale": 2}}, "b": {"rate": 0.3, "test_interval": 1}}
    events |= {f"x{n}": {"rate": 0.1 + n / 10, "mttr": 1} for n in range(6)}
    idle = " or ".join(f"x{n}" for n in range(6))
    found = solve({"S": {"events": events}}, f"pand(a, b, b or not b or {idle} or b) or pand(a, b)", 2, ["probability"])
    expected = quad(lambda since: 0.3 * math.exp(-0.3 * since) * -math.expm1(-(((1 + since) / 2) ** 2)), 0, 1)[0]
    assert found.exact
    assert max(module.states for module in found.modules) > 150
    assert found.probability == close(expected)
