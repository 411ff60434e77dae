import math

import pytest

import ghcft
from importers import hiphops
from importers.files import SourceFile


def tag(name, *content):
    return f"<{name}>{''.join(content)}</{name}>"


def event(name, law="Constant", **values):
    formula = tag(law, *(tag(key, str(value)) for key, value in values.items()))
    return tag("BasicEvent", tag("Name", name), tag("UnavailabilityFormula", formula))


def causes(logic):
    return tag("Causes", tag("Cause", tag("FailureLogic", logic)))


def component(name, events="", logic=None, inside=""):
    ports = (tag("Port", tag("Type", f"{port}port"), tag("Name", port)) for port in ("In", "Out"))
    deviation = "" if logic is None else tag("OutputDeviation", tag("Name", "No-flow-Out"), causes(logic))
    data = tag("FailureData", tag("BasicEvents", events), tag("OutputDeviations", deviation))
    return tag(
        "Component", tag("Name", name), tag("Ports", *ports), tag("Implementations", tag("Current", data, inside))
    )


def system(components, lines=None):
    pairs = (tag("Connection", tag("Port", to), tag("PortExpression", by)) for to, by in (lines or {}).items())
    return tag("System", tag("Components", *components), tag("Lines", tag("Line", tag("Connections", *pairs))))


def read(content, hazard):
    hazards = tag("Hazards", tag("Hazard", tag("Name", "dry"), causes(hazard)))
    text = tag("Model", tag("RiskTime", "100"), hazards, tag("Perspectives", tag("Perspective", content)))
    return hiphops.read(SourceFile("plant.xml", text.encode()))


def result(model):
    return ghcft.analyze(model, measures=["probability", "cut_sets"]).results[0]


def test_a_shared_supply_counts_once():
    pumps = [component(name, event("stuck", FailureRate=2e-3), "stuck OR No-flow-In") for name in ("a", "pump b")]
    tank = component("tank", event("leak", FailureRate=1e-4, RepairRate=0), "leak")
    lines = {"a.In": "tank.Out", "pump b.In": "tank.Out"}
    found = result(read(system([*pumps, tank], lines), "No-flow-a.Out AND (No-flow-pump b.Out)"))
    assert found.probability == pytest.approx(1 - math.exp(-0.01) * (1 - math.expm1(-0.2) ** 2), rel=1e-9, abs=0)
    assert found.cut_sets.count == 2


@pytest.mark.parametrize("own", ["", "unit."])
def test_failures_pass_into_and_out_of_a_subsystem(own):
    valve = component("valve", event("shut", "Fixed", Unavailability=0.1), "shut AND No-flow-In")
    unit = component("unit", inside=system([valve], {"valve.In": f"{own}In", f"{own}Out": "valve.Out"}))
    tank = component("tank", event("leak", "Fixed", Unavailability=0.2), "leak")
    model = read(system([unit, tank], {"unit.In": "tank.Out"}), "No-flow-unit.Out")
    assert result(model).probability == pytest.approx(0.02, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("law", "values"),
    [
        ("Constant", {"FailureRate": 0.01, "RepairRate": 0.05}),
        ("MTTF", {"MTTF": 100, "RepairRate": 0.05}),
        ("MTTR", {"FailureRate": 0.01, "MTTR": 20}),
        ("MTTFMTTR", {"MTTF": 100, "MTTR": 20}),
    ],
)
def test_repair(law, values):
    model = read(system([component("a", event("e", law, **values), "e")]), "No-flow-a.Out")
    assert result(model).probability == pytest.approx(-math.expm1(-6) / 6, rel=1e-6, abs=0)


@pytest.mark.parametrize("events", [event("e", "None"), event("e"), ""])
def test_an_event_without_data_has_no_figure(events):
    model = read(system([component("a", events, "e")]), "No-flow-a.Out")
    assert model.warnings
    assert (result(model).probability, result(model).cut_sets.count) == (None, 1)


@pytest.mark.parametrize(
    ("logic", "hazard", "words"),
    [
        ("", "No-flow-a.Out", "has no cause"),
        (None, "No-flow-a.Out", "no failure logic"),
        ("e", "Late-a.Out", "not defined"),
    ],
)
def test_gaps_are_warned_of(logic, hazard, words):
    assert any(words in warning.message for warning in read(system([component("a", "", logic)]), hazard).warnings)


@pytest.mark.parametrize(
    ("events", "logic", "lines", "words"),
    [
        (event("e", "Poisson", N=2), "e", {}, "'Poisson' is not supported"),
        (event("e", FailureRate="0,1"), "e", {}, "decimal point"),
        (event("e") * 2, "e", {}, "repeated"),
        (event("e"), "e PAND e", {}, "PAND"),
        (event("e"), "(e", {}, "unexpected end"),
        (event("e"), "e", {"a.In": "a.Out AND a.Out"}, "AND on the line"),
        (event("e"), "e", {"a.In": "b.Out"}, "unknown port 'b.Out'"),
    ],
)
def test_refusals(events, logic, lines, words):
    with pytest.raises(ghcft.ModelError, match=f"plant.xml:1: .*{words}"):
        read(system([component("a", events, logic)], lines), "No-flow-a.Out")
