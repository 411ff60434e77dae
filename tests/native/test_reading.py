import copy
import dataclasses
from collections.abc import Mapping

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from architecture.formulas import FALSE
from architecture.model import Event, FailureMode
from architecture.problems import Location, ModelError
from importers.native import IncompleteModel, build, read

DATA = {
    "ghcft": 1,
    "name": "Pumps",
    "mission_time": "2 d",
    "parameters": {"wear": {"value": "100 FIT", "source": "handbook"}},
    "components": {
        "Pump": {
            "inputs": {"power": "mains"},
            "outputs": ["flow"],
            "parameters": {"life": None},
            "events": {
                "seal": {"weibull": {"shape": 2, "scale": "life"}},
                "motor": {"rate": "wear", "phases": 2, "mttr": 8},
                "dirt": {"probability": 1e-5},
            },
            "fault_tree": {"worn": {"formula": "seal or motor"}, "flow.lost": "worn or dirt or power.lost"},
        },
        "Grid": {
            "outputs": ["power"],
            "markov_chain": {
                "initial": "up",
                "transitions": [{"from": "up", "to": "down", "rate": 1e-3}, {"from": "down", "to": "up", "repair": 1}],
                "outputs": {"power.lost": ["down"]},
            },
        },
        "Plant": {
            "parts": {"grid": "Grid", "pump": {"type": "Pump", "parameters": {"life": "1 y"}}},
            "connections": [{"from": "grid.power", "to": "pump.power", "description": "cable"}],
        },
    },
    "hazards": {"dry": {"when": "pump.flow.lost"}},
}


def unplaced(value):
    """The value without its locations."""
    if isinstance(value, Location):
        return None
    if dataclasses.is_dataclass(value):
        return unplaced(vars(value))
    if isinstance(value, Mapping):
        return {key: unplaced(item) for key, item in value.items()}
    return [unplaced(item) for item in value] if isinstance(value, tuple) else value


def component(body):
    return read(f"ghcft: 1\ncomponents:\n  A:\n    {body}\n", "a.yaml").components["A"]


def test_every_key_reaches_the_model():
    model = build(DATA)
    pump, grid, plant = model.components.values()
    assert (model.name, model.system, model.mission_time.value) == ("Pumps", "Plant", 48)
    assert (model.parameters["wear"].value.value, model.parameters["wear"].about.source) == (1e-7, "handbook")
    assert (pump.inputs["power"].description, pump.parameters["life"].value) == ("mains", None)
    seal, motor, dirt = pump.events.values()
    assert (seal.shape.value, seal.scale.name, dirt.probability.value) == (2, "life", 1e-5)
    assert (motor.rate.name, motor.phases.value, motor.mttr.value) == ("wear", 2, 8)
    assert (list(pump.gates), list(pump.output_gates)) == (["worn"], [FailureMode("flow", "lost")])
    fail, mend = grid.chain.transitions
    assert (fail.origin, fail.target, fail.rate.value, mend.rate, mend.repair.value) == ("up", "down", 1e-3, None, 1)
    assert grid.chain.outputs[FailureMode("power", "lost")].states == ("down",)
    assert plant.parts["pump"].parameters["life"].value == 8760
    (cable,) = plant.connections
    assert (str(cable.origin), str(cable.target), cable.about.description) == ("grid.power", "pump.power", "cable")
    assert model.hazards["dry"].formula.path == ("pump", "flow", "lost")


@pytest.mark.parametrize("flow", [False, True])
def test_yaml_and_python_give_one_model(flow):
    assert unplaced(read(yaml.safe_dump(DATA, default_flow_style=flow), "a.yaml")) == unplaced(build(DATA))


def test_scalars_survive():
    ports = component("inputs: [no, on, 1.10, 1e-5, null, 010, 1:30, '`a.b`']").inputs
    assert list(ports) == ["no", "on", "1.10", "1e-5", "null", "010", "1:30", "a.b"]


def test_no_break_spaces_indent_like_spaces():
    text = yaml.safe_dump(DATA)
    assert read(text.replace(" ", "\xa0"), "a.yaml") == read(text, "a.yaml")


def test_merge_keys_mean_what_yaml_says():
    text = """
    ghcft: 1
    components:
      A:
        events:
          a: &a {rate: 1, mttr: 2}
          b: &b {rate: 3, phases: 4}
          c: {mttr: 5, <<: [*a, *b]}
          d: *b
    """
    assert unplaced(read(text, "a.yaml")) == unplaced(build(yaml.safe_load(text)))


def test_alias_expansion_is_limited():
    lines = ["a0: &a0 [x]", *(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]" for n in range(12))]
    with pytest.raises(ModelError, match="aliases repeat"):
        read("\n".join(lines), "a.yaml")


def test_nesting_is_limited():
    with pytest.raises(ModelError, match="levels of nesting"):
        read("a: " + "[" * 100 + "]" * 100, "a.yaml")
    with pytest.raises(ModelError, match="nesting"):
        read("a: " + "[" * 100_000, "a.yaml")
    data = {}
    data["components"] = data
    with pytest.raises(ModelError, match="contain itself"):
        build(data)


def test_broken_pieces_are_replaced_by_harmless_ones():
    with pytest.raises(IncompleteModel) as caught:
        component("events: {x: {rate: 5 h}}\n    fault_tree: {g: x or}")
    assert [problem.location.line for problem in caught.value.problems] == [4, 5]
    broken = caught.value.model.components["A"]
    assert (broken.events["x"], broken.gates["g"].formula) == (Event(about=broken.events["x"].about), FALSE)


def test_python_mistakes_name_the_key_path():
    with pytest.raises(ModelError, match=r"model\.components\.A\.events\.x\.rate: '5 h' is a time"):
        build({"components": {"A": {"events": {"x": {"rate": "5 h"}}}}})


def places(value):
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    for key in keys:
        yield value, key
        yield from places(value[key])


JUNK = [None, "", "x", "a.b.c", "(", 1, float("nan"), True, [], [[]], [None], ["x", {}], {}, {"x": []}, {"": 1}]


def test_any_value_anywhere_is_read_or_refused():
    data = copy.deepcopy(DATA)
    outcomes = set()
    for parent, key in list(places(data)):
        original = parent[key]
        for parent[key] in JUNK:
            try:
                outcomes.add(type(build(data)).__name__)
            except ModelError as error:
                assert error.problems and all(problem.location.file for problem in error.problems)
                outcomes.add("refused")
        parent[key] = original
    assert outcomes == {"Model", "refused"}


@settings(max_examples=300)
@given(st.integers(0, 700), st.integers(0, 5), st.text("{}[],:&*!|>'\"`#-?<\t\n\x00 a1", max_size=3))
def test_damaged_text_is_read_or_refused(start, length, insert):
    text = yaml.safe_dump(DATA, default_flow_style=None)
    try:
        assert read(text[:start] + insert + text[start + length :], "a.yaml").components
    except ModelError as error:
        assert {problem.location.file for problem in error.problems} == {"a.yaml"}


def test_a_quoted_name_with_an_open_bracket_is_whole():
    model = read("ghcft: 1\ncomponents:\n  A: {inputs: ['a (', b], perfect: true}\n", "model.yaml")
    assert list(model.components["A"].inputs) == ["a (", "b"]
