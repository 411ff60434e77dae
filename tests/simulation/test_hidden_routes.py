"""Splitting must follow a rare way that only a gate or a discrete chain remembers."""

import pytest
from models import chain, model

import ghcft
from tests.simulation.simulated import simulate


def latent(*steps):
    transitions = [{"from": origin, "to": target, "probability": chance} for origin, target, chance in steps]
    part = {"outputs": ["o"], "markov_chain": chain(transitions, {"o.x": ["bad"]}) | {"period": 1}}
    return model({"C": part, "S": {"parts": {"c": "C"}, "events": {"e": {"rate": 1e-6}}}}, "e and c.o.x", 100)


SPARED = {
    "events": {"main": {"rate": 2.4e-5, "mttr": 0.2}, "standby": {"rate": 2.8e-3, "phases": 2, "dormancy": 0}},
    "fault_tree": {"none": "spare(main, standby)"},
}
MODELS = {
    "a spare stays in use": (model({"S": SPARED}, "pand(standby, main)", 0.7), 0.7),
    "a tick latches": (latent(("s0", "bad", 1e-9)), 100),
    "two ticks": (latent(("s0", "s1", 1e-7), ("s1", "bad", 1e-7)), 100),
    "beside a likely way": (latent(("s0", "safe", 1e-3), ("s0", "bad", 1e-9), ("bad", "s0", 1e-5)), 100),
}


@pytest.mark.parametrize("name", MODELS)
def test_the_interval_covers_the_exact_figure(name):
    built, time = MODELS[name]
    exact = ghcft.analyze(built, measures=["probability"], method="exact")["h"].probability
    found = simulate(built, ["probability"], time, confidence=1 - 1e-5).figures["probability"]
    assert found.low < exact < found.high < 1.3 * found.low
