"""Simulation must follow a way that is rare because something likely stays away, beside one that is easily seen."""

import math

import pytest
from models import chain, model

import ghcft
from ghcft.solve.simulation import splitting
from ghcft.solve.simulation.figures import BUSY, CROWDED
from tests.simulation.simulated import simulate

TIME = 100
SOON, FLAPS, SELDOM = {"rate": 0.25}, {"rate": 1, "mttr": 1}, {"rate": 1e-3, "mttr": 1}
OUTAGES = [("s0", "bad", 0.05), ("bad", "s0", 0.6)]
PASSING = [("s0", "bad", 0.5), ("bad", "safe", 0.22)]


def beside(hazard, rate, steps=OUTAGES, period=1, **events):
    """The hazard, or else an event `e` whose rate makes it about as likely."""
    key = "probability" if period else "rate"
    transitions = [{"from": origin, "to": target, key: size} for origin, target, size in steps]
    part = {"outputs": ["o"], "markov_chain": chain(transitions, {"o.x": ["bad"]}) | ({"period": 1} if period else {})}
    system = {"parts": {"c": "C"}, "events": events | {"e": {"rate": rate}}}
    return model({"C": part, "S": system}, f"e or ({hazard})", TIME)


def test_a_likely_failure_stays_away_for_the_whole_mission():
    found = simulate(beside("not a", 1e-13, a=SOON), ["probability"], TIME, confidence=1 - 1e-4).figures["probability"]
    assert found.low < 1e-11 + math.exp(-25) < found.high < 1.3 * found.low


WAYS = {
    "while another flaps": ("probability", beside("b and not a", 1e-13, a=SOON, b=FLAPS)),
    "until another fails": ("probability", beside("b and not a", 1e-16, a=SOON, b=SELDOM)),
    "for a failure rate": ("failure_rate", beside("b and not a", 1e-11, a=SOON, b=FLAPS)),
    "against wear": ("probability", beside("not a", 1e-13, a={"weibull": {"shape": 2, "scale": 20}})),
    "a first repair": ("probability", beside("a", 1e-13, a={"rate": 1e-20, "initially": 0.5, "mttr": 4})),
    "a chain's move": ("probability", beside("c.o.x", 1e-13, PASSING, period=None)),
    "a chain's tick": ("probability", beside("c.o.x", 1e-13, PASSING)),
    "a repair in a held time": ("probability", beside("held(a, 25) and b", 1e-19, a=SELDOM, b=SELDOM)),
    "the end of a run of looks": ("unreliability", beside("held(c.o.x, 30) and b", 1e-16, b=SELDOM)),
    "a tick that upsets an order": (
        "probability",
        beside(
            "pand(c.o.x, not a) and b",
            1e-15,
            [("s0", "bad", 0.3), ("bad", "s0", 0.3)],
            a={"rate": 6e-8, "mttr": 12},
            b={"rate": 1e-6, "mttr": 3},
        ),
    ),
    "beside a likely hazard": ("failure_rate", beside("pand(a, c.o.x)", 1e-11, [("s0", "bad", 0.22)], a=SOON)),
    "after a start in the hazard": ("frequency", beside("a", 1e-10, a={"rate": 1e-10, "initially": 0.005})),
    "back into the first state": ("frequency", beside("not a", 1e-3, a={"rate": 1e-10, "mttr": 1})),
}


@pytest.mark.parametrize("name", WAYS)
def test_the_interval_covers_the_exact_figure(name):
    measure, built = WAYS[name]
    exact = getattr(ghcft.analyze(built, measures=[measure], method="exact")["h"], measure)
    found = simulate(built, [measure], TIME, confidence=1 - 1e-4, error=0.1).figures[measure]
    assert found.low < exact < found.high < 1.3 * found.low


def test_plain_runs_warn_if_splitting_had_too_many_states_to_follow(monkeypatch):
    built = beside("b and not a", 1e-11, a=SOON, b=FLAPS)
    assert simulate(built, ["failure_rate"], TIME, error=0.2).warnings == []
    monkeypatch.setattr(splitting, "_MOST_BINS", 3)
    found = simulate(built, ["failure_rate"], TIME, error=0.2)
    assert (found.method, found.warnings) == ("simulation", [CROWDED])


@pytest.mark.parametrize(("hazard", "warned"), [("b and not a", True), ("b and a", False)])
def test_lasting_amid_very_many_changes_gives_a_warning(hazard, warned):
    built = beside(hazard, 1e-13, a=SOON if warned else {"rate": 1e-13}, b={"rate": 50, "mttr": 0.02})
    found = simulate(built, ["probability"], TIME, error=0.5)
    assert found.method == "simulation with splitting"
    assert (BUSY in found.warnings) == warned
