"""Allocated rates against the inverted closed form."""

import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ghcft
from ghcft.cli import main

EVENTS = {"a": {"rate": 1e-5}, "b": {"rate": 3e-5}, "new": {}, "fixed": {"probability": 0.01}}


def plant(formula, target):
    hazards = {"top": {"when": formula, **({"target": target} if target else {})}}
    return {"ghcft": 1, "mission_time": 1000, "components": {"Plant": {"events": EVENTS}}, "hazards": hazards}


def allocated(formula, target, events, **options):
    return ghcft.allocate(ghcft.build(plant(formula, target)), "top", events, **options)


@settings(max_examples=15)
@given(st.floats(-10, -0.1), st.booleans())
def test_rates_are_the_greatest_and_on_the_safe_side(power, equal):
    found = allocated("a or b", {"probability": 10**power}, ["a", "b"], equal=equal)
    allowed = -math.log1p(-(10**power)) / 1000
    assert found.outcome == "allocated"
    assert 0.989 * allowed < sum(found.rates.values()) <= allowed * (1 + 1e-12)
    assert found.rates["b"] / found.rates["a"] == pytest.approx(1 if equal else 3, rel=0.011)
    assert found.analysis["top"].target.met


def test_an_event_without_a_law_gets_a_rate_under_a_lower_limit():
    assert allocated("new", {"mttf": 7000}, ["Plant.new"]).rates == {"new": 1.42e-4}


def test_it_says_when_no_rate_or_any_rate_will_do():
    assert allocated("a or fixed", {"probability": 1e-3}, ["a"]).outcome == "none"
    assert allocated("a and fixed", {"probability": 0.02}, ["a"]).outcome == "any"


@pytest.mark.parametrize(
    ("formula", "target", "events", "words"),
    [
        ("a", None, ["a"], "no target"),
        ("a", {"probability": 0.1}, ["c"], "unknown event 'c'"),
        ("a", {"probability": 0.1}, ["fixed"], "has a probability"),
        ("fixed and not a", {"probability": 1e-3}, ["a"], "missed at low rates"),
    ],
)
def test_refusals(formula, target, events, words):
    with pytest.raises(ghcft.ModelError, match=words):
        allocated(formula, target, events)


def test_the_command_gives_no_rates_if_none_meet_the_target(tmp_path, capsys):
    (path := tmp_path / "model.yaml").write_text(json.dumps(plant("a or fixed", {"probability": 1e-3})))
    command = ["allocate", str(path), "--hazard", "top", "--events", "a"]
    assert main(command) == 1
    assert capsys.readouterr().out.startswith("NO rates")
    assert main([*command, "--format", "json"]) == 1
    assert json.loads(capsys.readouterr().out)["allocation"]["rates"] is None
