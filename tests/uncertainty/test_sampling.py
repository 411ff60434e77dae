"""Sampled figures against the moments and quantiles of their distributions."""

import math

import pytest
from models import close, model

import ghcft

LOGNORMAL = {"lognormal": {"median": "1e-4 /h", "error_factor": 3}}


def analyze(components, hazard="e", samples=40_000, seed=1, measures=("probability",), **more):
    built = model(components, hazard, **more)
    return ghcft.analyze(built, measures=[*measures, "uncertainty"], samples=samples, seed=seed)


def lone(**event):
    return {"S": {"events": {"e": event}}}


@pytest.mark.parametrize(
    ("distribution", "mean", "deviation"),
    [
        ({"uniform": [0.1, 0.4]}, 0.25, 0.3 / math.sqrt(12)),
        ({"normal": {"mean": 0.3, "standard_deviation": 0.02}}, 0.3, 0.02),
        ({"gamma": {"shape": 4, "scale": 0.01}}, 0.04, 0.02),
        ({"beta": {"alpha": 2, "beta": 3}}, 0.4, 0.2),
        ({"histogram": [0, 1, 0.1, 4, 0.5]}, 0.4, math.sqrt(0.03)),
        ({"sqrt": [{"uniform": [0, 1]}]}, 2 / 3, math.sqrt(1 / 18)),
    ],
)
def test_moments(distribution, mean, deviation):
    spread = analyze(lone(probability=distribution))["h"].uncertainty["probability"]
    assert (spread.mean, spread.standard_deviation) == close((mean, deviation), 0.02)
    assert sum(spread.counts) == spread.samples == 40_000


def test_error_factor_is_the_95th_percentile_over_the_median():
    percentiles = analyze(lone(rate=LOGNORMAL))["h"].uncertainty["probability"].percentiles
    assert [percentiles[5], percentiles[50], percentiles[95]] == close([1e-4 / 3, 1e-4, 3e-4], 0.03)


def test_instances_of_a_type_share_a_sample():
    unit = {"outputs": ["o"], "events": {"e": {"probability": {"uniform": [0, 1]}}}, "fault_tree": {"o.lost": "e"}}
    result = analyze({"U": unit, "S": {"parts": {"a": "U", "b": "U"}}}, "a.o.lost and b.o.lost")["h"]
    assert result.probability == close(1 / 4)
    assert result.uncertainty["probability"].mean == close(1 / 3, 0.02)


def test_chain_and_event_agree_sample_by_sample():
    steps = [{"from": "up", "to": "down", "rate": "r"}, {"from": "down", "to": "up", "repair": 0.5}]
    unit = {"outputs": ["o"], "markov_chain": {"initial": "up", "transitions": steps, "outputs": {"o.lost": ["down"]}}}
    chain = analyze({"S": unit}, "o.lost", 30, parameters={"r": LOGNORMAL})["h"].uncertainty["probability"]
    event = analyze(lone(rate="r", mttr=2), "e", 30, parameters={"r": LOGNORMAL})["h"].uncertainty["probability"]
    assert chain.percentiles == close(event.percentiles)


def test_timed_probability_follows_its_samples():
    measures = ["mean_probability"]
    curve = lone(probability={"exponential": [LOGNORMAL, {"mission_time": []}]})
    first, second = (analyze(one, samples=20, measures=measures)["h"] for one in (curve, lone(rate=LOGNORMAL)))
    assert first.uncertainty["mean_probability"].mean == close(second.uncertainty["mean_probability"].mean)


def test_seed_decides_the_samples():
    first, again, other = (analyze(lone(rate=LOGNORMAL), samples=1500, seed=seed)["h"] for seed in (1, 1, 2))
    assert first.uncertainty == again.uncertainty
    assert first.uncertainty["probability"].mean != other.uncertainty["probability"].mean


def test_samples_out_of_range_are_told():
    warnings = str(analyze(lone(probability={"normal": [0.5, 1]})).warnings)
    assert "above 1" in warnings
    assert "below 0" in warnings


@pytest.mark.parametrize(
    ("event", "words"),
    [
        ({"rate": {"uniform": ["1 h", "2 h"]}}, "gives a time"),
        ({"rate": {"uniform": ["1 FIT", "2 h"]}}, "argument 2 is not a rate"),
        ({"rate": {"lognormal": {"mean": 1, "error_factor": 0.5}}}, "error factor of 1 or more"),
        ({"rate": {"lognormal": [1e-5, 3]}}, "name the arguments"),
        ({"rate": {"lognorml": [1]}}, "did you mean 'lognormal'"),
        ({"rate": 1, "phases": {"uniform": [1, 3]}}, "cannot be uncertain"),
    ],
)
def test_mistakes(event, words):
    with pytest.raises(ghcft.ModelError, match=words):
        analyze(lone(**event))
