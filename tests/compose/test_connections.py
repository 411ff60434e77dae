import math

import pytest
from models import close, cut_sets, model, solve

import ghcft

SOURCE = {"outputs": ["out"], "events": {"e": {"probability": 0.1}}, "fault_tree": {"out.lost": "e"}}
STAGE = {
    "inputs": ["in"],
    "outputs": ["out"],
    "events": {"e": {"rate": 1e-4}},
    "fault_tree": {"out.lost": "e or in.lost"},
}


def warnings(reader, connections):
    top = {"parts": {"a": "Source", "b": "Reader"}, "connections": connections}
    return [str(w) for w in ghcft.check(model({"Source": SOURCE, "Reader": reader, "Top": top}, "b.out.lost"))]


def test_an_open_input_is_a_warning_that_names_a_free_output():
    (warning,) = warnings(STAGE, [])
    assert "'b.in' is not connected" in warning
    assert "'a.out'" in warning


def test_a_misspelt_mode_is_both_unsent_and_unread():
    unsent, unread = warnings(STAGE | {"fault_tree": {"out.lost": "e or in.lots"}}, ["a.out -> b.in"])
    assert "nothing sends mode 'lots'" in unsent
    assert "did you mean 'lost'?" in unsent
    assert "mode 'lost' arrives at 'b.in'" in unread


def test_an_event_that_no_formula_names_is_a_warning():
    (warning,) = warnings(STAGE | {"fault_tree": {"out.lost": "in.lost"}}, ["a.out -> b.in"])
    assert "event 'e' is in no formula" in warning


def test_a_gate_without_a_cause_is_a_warning():
    (warning,) = warnings(STAGE | {"fault_tree": {"out.lost": "e or in.lost", "out.late": "false"}}, ["a.out -> b.in"])
    assert "'out.late' has no cause" in warning


def test_a_sound_model_has_no_warning():
    assert warnings(STAGE, ["a.out -> b.in"]) == []


def test_deep_and_several_connections_into_one_port_are_ored():
    box = {"parts": {"inner": "Stage"}}
    top = {
        "parts": {"a": "Source", "b": "Source", "box": "Box"},
        "connections": ["a.out -> box.inner.in", "b.out -> box.inner.in"],
    }
    result = solve(
        {"Source": SOURCE, "Stage": STAGE, "Box": box, "Top": top}, "box.inner.out.lost", measures=["cut_sets"]
    )
    assert cut_sets(result) == {frozenset([name]) for name in ("a.e", "b.e", "box.inner.e")}


def test_a_two_way_port_reads_what_arrives_and_sets_what_leaves():
    peer = {
        "inputs": ["bus"],
        "outputs": ["bus"],
        "events": {"e": {"probability": 0.1}},
        "fault_tree": {"bus.babble": "e", "deaf": "bus.babble"},
    }
    top = {"parts": {"a": "Peer", "b": "Peer"}, "connections": ["a.bus <-> b.bus"]}
    for hazard, cause in ("a.deaf", "b.e"), ("b.deaf", "a.e"), ("a.bus.babble", "a.e"):
        assert cut_sets(solve({"Peer": peer, "Top": top}, hazard, measures=["cut_sets"])) == {frozenset([cause])}


def test_parameters_pass_down_through_parts():
    unit = {"parameters": {"lam": "1 FIT"}, "events": {"e": {"rate": "lam"}}}
    box = {
        "parameters": {"inner": "base"},
        "parts": {"x": {"type": "Unit", "parameters": {"lam": "inner"}}, "y": "Unit"},
    }
    result = solve({"Unit": unit, "Box": box}, "x.e or y.e", parameters={"base": "2 FIT"})
    assert result.failure_rate == close(3e-9)


def test_a_line_of_many_components_is_ordinary():
    count = 3000
    top = {
        "parts": {f"p{i}": "Stage" for i in range(count)},
        "connections": [f"p{i}.out -> p{(i + 1) % count}.in" for i in range(count)],
    }
    result = solve({"Stage": STAGE, "Top": top}, "p0.out.lost", measures=["probability", "cut_sets"])
    assert result.probability == close(-math.expm1(-count * 1e-4))
    assert result.cut_sets.count == count


def test_instances_are_counted_before_they_are_made():
    types = {"T0": SOURCE} | {f"T{i}": {"parts": {"a": f"T{i - 1}", "b": f"T{i - 1}"}} for i in range(1, 41)}
    with pytest.raises(ghcft.ModelError, match="limit of 1,000,000 instances"):
        model(types, "true")
