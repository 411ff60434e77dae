"""An exported tree gives our cut sets and probability, to ourselves and to SCRAM."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest
from lxml import etree

import ghcft
from ghcft.cli import main

EVENTS = {
    "a": {"rate": 1e-4},
    "A": {"rate": 1e-3, "mttr": 50},
    "2 b": {"weibull": {"shape": 2, "scale": 20000}},
    "c": {"probability": 0.05},
    "d": {"rate": 1e-4, "test_interval": 250},
    "e": {"rate": 1e-4, "phases": 2},
}
HAZARDS = {
    "votes": "atleast(3, a, same, A, `2 b`, c)",
    "repeats": "(a and same) or (d and e)",
    "odd <&>": "xor(a, A, c) and not d",
    "ends": "atleast(1, a, c) and atleast(2, d, e)",
    "c": "c",
}


@pytest.fixture(params=[1000, 8760])
def exported(request, tmp_path):
    component = {"events": EVENTS, "fault_tree": {"same": "a"}}
    model = {"ghcft": 1, "mission_time": request.param, "components": {"S": component}, "hazards": HAZARDS}
    (source := tmp_path / "m--.yaml").write_text(json.dumps(model))
    tree = tmp_path / "tree.xml"
    assert main(["export", str(source), "-o", str(tree)]) == 0
    return ghcft.analyze(ghcft.load(source)), tree


def labels(tree):
    return {label.getparent().get("name"): label.text for label in etree.parse(tree).iter("label")}


def sets(result, names=None):
    return {frozenset(names[e] if names else e for e in entry.events) for entry in result.cut_sets.listed}


def test_we_read_it_back(exported):
    ours, tree = exported
    names, back = labels(tree), ghcft.analyze(ghcft.load(tree), measures=["probability", "cut_sets"])
    assert {names[result.name] for result in back.results} == set(HAZARDS)
    for result in back.results:
        assert result.probability == pytest.approx(ours[names[result.name]].probability, rel=1e-9, abs=0)
        assert sets(result, names) == sets(ours[names[result.name]])
    assert "'e': written as the probability at the mission time" in tree.read_text()


@pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")
def test_scram_agrees(exported):
    ours, tree = exported
    output = subprocess.run(["scram", "--bdd", "--probability", "true", tree], capture_output=True, check=True).stdout
    names, found = labels(tree), list(etree.fromstring(output).iter("sum-of-products"))
    assert len(found) == len(HAZARDS)
    for top in found:
        result = ours[names[top.get("name")]]
        assert float(top.get("probability")) == pytest.approx(result.probability, rel=1e-5, abs=0)
        assert {frozenset(names[e.get("name")] for e in product) for product in top.iter("product")} == sets(result)


def test_a_chain_keeps_its_cut_sets_and_says_what_it_loses(tmp_path, capsys):
    source, tree = (
        Path(__file__).parents[2] / "ghcft/validation/cases/core/emergency_braking.yaml",
        tmp_path / "tree.xml",
    )
    command = ["export", str(source), "-o", str(tree)]
    assert main(command) == 0
    assert "NOT the hazard's" in capsys.readouterr().err
    assert "NOT the hazard's" in tree.read_text()
    ours, names = ghcft.analyze(ghcft.load(source), measures=["cut_sets"]), labels(tree)
    back = ghcft.analyze(ghcft.load(tree), measures=["cut_sets"])
    assert {names[r.name]: sets(r, names) for r in back.results} == {r.name: sets(r) for r in ours.results}
    assert (main(command), main([*command, "--force"])) == (2, 0)
