"""Tests and ticks in the long run, and in very great numbers."""

import math

import numpy as np
from models import chain, close, model, solve

import ghcft

TESTED = {"rate": 1e-6, "test_interval": 1000}
MEAN = 1 + math.expm1(-1e-3) / 1e-3


def blip(probability, period):
    steps = [{"from": "s0", "to": "s1", "probability": probability}, {"from": "s1", "to": "s0", "probability": 0.5}]
    return {"outputs": ["o"], "markov_chain": chain(steps, {"o.x": ["s1"]}) | {"period": period}}


def test_a_tested_event_has_cut_sets_and_importance_in_the_long_run():
    events = {"a": TESTED, "b": {"probability": 0.2}}
    found = solve({"S": {"events": events}}, "a and b", "inf", ["probability", "cut_sets", "importance"])
    (only,) = found.cut_sets.listed
    assert (only.probability, only.ranking_only) == (close(0.2 * MEAN), False)
    assert found.importance["b"].birnbaum == close(MEAN)


def test_events_tested_together_stay_in_step_in_samples_and_cut_sets():
    events = {"a": TESTED, "b": TESTED, "c": {"probability": {"uniform": [0.2, 0.2 + 1e-12]}}}
    built = model({"S": {"events": events}}, "a and b and c", "inf")
    found = ghcft.analyze(built, measures=["probability", "cut_sets", "uncertainty"], samples=3)["h"]
    assert found.uncertainty["probability"].mean == close(0.2 * (1e-6 / 3 - 1e-9 / 4 + 7e-12 / 60))
    assert found.cut_sets.listed[0].ranking_only


def test_the_mean_time_over_many_tests_of_a_pair_beside_wear():
    pair = {"rate": 2e-5, "test_interval": 720}
    events = {"a": {"weibull": {"shape": 1.5, "scale": 1e7}}, "b": pair, "c": pair}
    found = solve({"S": {"events": events}}, "a or b and c", measures=["mttf"])
    points, weights = np.polynomial.legendre.leggauss(8)
    since, done = 360 * (points + 1), np.arange(100_000)[:, None]
    spared = (1 - math.expm1(-2e-5 * 720) ** 2) ** done * (1 - np.expm1(-2e-5 * since) ** 2)
    assert found.exact
    assert found.mttf == close(360 * (spared * np.exp(-(((720 * done + since) / 1e7) ** 1.5)) @ weights).sum())


def test_too_many_ticks_between_tests_are_simulated():
    system = {"parts": {"c": "C"}, "events": {"t": {"rate": 1e-3, "test_interval": 100}}}
    built = model({"C": blip(1e-3, "1 s"), "S": system}, "t and c.o.x", 200)
    analysis = ghcft.analyze(built, measures=["mean_probability"], error=0.1)
    low, high = analysis["h"].bounds["mean_probability"]
    assert low < 1e-3 / 0.501 * (1 + math.expm1(-0.1) / 0.1) < high < 1.5 * low


def test_a_discrete_transition_has_a_sensitivity():
    found = solve({"C": blip(0.1, 1), "S": {"parts": {"c": "C"}}}, "c.o.x", 1000, ["importance"])
    assert found.sensitivity["c.s0->s1"].derivative == close(0.5 / 0.6**2)
    assert found.sensitivity["c.s1->s0"].derivative == close(-0.1 / 0.6**2)
