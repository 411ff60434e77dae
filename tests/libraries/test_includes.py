"""Included files, and types that are like others."""

import hashlib
import json
from math import expm1
from pathlib import Path

import pytest

import ghcft
from architecture.problems import ModelError
from ghcft.cli import main

PUMP = """name: pumps
version: 1.10
components:
  Pump: {outputs: [a, b], parameters: [r], events: {x: {rate: r}}, fault_tree: {a.lost: x, b.lost: a.lost}}
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write({"lib/pumps.yaml": PUMP})


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text("ghcft: 1\n" + text)


def test_a_diamond_is_read_once_and_reaches_the_results(capsys):
    write(
        {
            "lib/left.yaml": "include: pumps.yaml",
            "lib/right.yaml": "include: ../lib/pumps.yaml",
            "m.yaml": "include: [lib/left.yaml, lib/right.yaml]\nhazards: {h: a.lost}\n"
            "components: {P: {like: Pump, ports: {a: b, b: a}, parameters: {r: 1e-5}}}",
        }
    )
    assert main(["analyze", "m.yaml", "--format", "json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["results"][0]["probability"] == pytest.approx(-expm1(-0.0876), rel=1e-9, abs=0)
    assert result["libraries"][0] == {"name": "pumps", "version": "1.10"}
    assert len(result["files"]) == 4
    assert all(hashlib.sha256(Path(f["path"]).read_bytes()).hexdigest() == f["sha256"] for f in result["files"])
    main(["analyze", "m.yaml"])
    assert "Library pumps 1.10" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("components", "other", "message"),
    [
        ("Pump: {perfect: true}", "", "m.yaml:3: component type 'Pump' is also defined at lib/pumps.yaml:5"),
        ("", "include: m.yaml", "o.yaml:2: files include each other: m.yaml -> o.yaml -> m.yaml"),
        ("", "include: no.yaml", "o.yaml:2: no.yaml: there is no such file"),
        ("", "name: pumps\nversion: 2", "library 'pumps' is also included as lib/pumps.yaml, version 1.10"),
        ("", "hazards: {h: x}", "o.yaml:2: unknown key 'hazards' in a library"),
        ("A: {like: B}, B: {like: A}", "", "types are like each other: A -> B -> A"),
        ("A: {like: Pmp}", "", "did you mean 'Pump'?"),
        ("A: {like: Pump}", "", "parameter 'r' of 'A' has no default"),
        ("A: {like: Pump, ports: {c: d}}", "", "has no port 'c' to rename"),
        ("A: {like: Pump, ports: {a: b}}", "", "ports 'a' and 'b' of 'Pump' both become 'b'"),
        ("A: {like: Pump, parameters: {q: 1}}", "", "has no parameter 'q'"),
        ("A: {like: Pump, inputs: [a]}", "", "'a' cannot be two-way"),
    ],
)
def test_mistakes(components, other, message):
    write({"o.yaml": other, "m.yaml": f"include: [lib/pumps.yaml, o.yaml]\ncomponents: {{{components}}}"})
    with pytest.raises(ModelError) as caught:
        ghcft.load("m.yaml")
    assert message in str(caught.value)


def test_a_table_gives_the_rate_of_a_repairable_event():
    write({"lib/m.yaml": "rate_tables: [r.csv]\ncomponents: {A: {events: {x: {mttr: 10 h}}}}\nhazards: {h: x}"})
    Path("lib/r.csv").write_text("event,value,unit,source\nx,1000000,FIT,trial\n")
    analysis = ghcft.analyze(ghcft.load("lib/m.yaml"), mission_time="inf")
    assert analysis["h"].probability == pytest.approx(1e-3 / 0.101, rel=1e-9, abs=0)
    assert "lib/r.csv" in [file.path for file in analysis.files]
