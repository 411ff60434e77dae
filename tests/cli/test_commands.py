"""The command as a user runs it."""

import json
import math
import os
import subprocess
import sys
from pathlib import Path

import pytest

import ghcft
from ghcft.cli import main

ROOT = Path(__file__).parents[2]
EXAMPLE = str(ROOT / "examples" / "emergency_braking.yaml")
TREE = """<opsa-mef><define-fault-tree name="Lights">
<define-gate name="dark"><or><event name="fuse"/><and><event name="left"/><event name="right"/></and></or></define-gate>
<define-gate name="dim"><or><event name="left"/><event name="right"/></or></define-gate>
<define-basic-event name="fuse"><float value="0.001"/></define-basic-event>
<define-basic-event name="left"><float value="0.1"/></define-basic-event>
<define-basic-event name="right"><exponential><float value="1e-4"/><system-mission-time/></exponential>
</define-basic-event></define-fault-tree></opsa-mef>"""


@pytest.fixture
def tree(tmp_path):
    (path := tmp_path / "lights.xml").write_text(TREE)
    return str(path)


def results(capsys, *words):
    assert main(["analyze", "--format", "json", *words]) == 0
    return json.loads(capsys.readouterr().out)["results"]


def test_example_prints_the_published_figures(capsys):
    assert main(["analyze", EXAMPLE]) == 0
    text = capsys.readouterr().out
    for words in ("999.58 FIT", "20.82 FIT", "us1.false_negative, us2.false_negative"):
        assert words in text


@pytest.mark.parametrize("engine", ["kernel", "pyeda"])
def test_flags_reach_the_analysis(capsys, tree, engine):
    flags = ["--hazard", "dark", "--mission-time", "10 d", "--measures", "probability", "--memory", "256M"]
    (result,) = results(capsys, tree, "--engine", engine, *flags)
    expected = 0.001 + 0.999 * 0.1 * -math.expm1(-0.024)
    assert result["probability"] == pytest.approx(expected, rel=1e-9, abs=0)
    assert "cut_sets" not in result


@pytest.mark.parametrize(("flag", "listed"), [("--top", ["left", "right"]), ("--max-order", ["fuse"])])
def test_listing_is_limited_and_the_count_is_not(capsys, tree, flag, listed):
    cut_sets = results(capsys, tree, flag, "1")[0]["cut_sets"]
    assert [entry["events"] for entry in cut_sets["listed"]] == [listed]
    assert cut_sets["by_order"] == {"1": 1, "2": 1}


@pytest.mark.parametrize("command", ["analyze", "check"])
def test_warning_fails_only_a_strict_run(capsys, tmp_path, tree, command):
    (other := tmp_path / "leak.xml").write_text('<opsa-mef><define-event-tree name="Leak"/></opsa-mef>')
    assert main([command, tree, str(other)]) == 0
    assert main([command, tree, "--strict", str(other)]) == 1
    assert "leak.xml:1: warning: event tree 'Leak'" in capsys.readouterr().err


@pytest.mark.parametrize("command", ["analyze", "check"])
def test_bad_model_gives_status_2_and_no_results(capsys, tree, command):
    Path(tree).write_text(TREE.replace("0.001", "7"))
    assert main([command, tree]) == 2
    output, errors = capsys.readouterr()
    assert output == ""
    assert errors.startswith(f"{tree}:4: error: ")


@pytest.mark.parametrize("flags", [["--hazard", "drak"], ["--mission-time", "soon"]])
def test_flag_that_does_not_fit_the_model_is_named(capsys, tree, flags):
    assert main(["analyze", tree, *flags]) == 2
    assert flags[1] in capsys.readouterr().err


@pytest.mark.parametrize("flags", [["--top", "-1"], ["--memory", "4"], ["--measures", "luck"], ["--form", "json"]])
def test_bad_flag_is_named(capsys, tree, flags):
    with pytest.raises(SystemExit, match="2"):
        main(["analyze", tree, *flags])
    assert flags[0] in capsys.readouterr().err.splitlines()[-1]


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"ghcft {ghcft.__version__}\n"


@pytest.mark.parametrize(("error", "status"), [(KeyboardInterrupt, 130), (MemoryError, 2), (ZeroDivisionError, 3)])
def test_sudden_end_is_one_line(capsys, monkeypatch, tree, error, status):
    def fail(*_model, **_options):
        raise error

    monkeypatch.setattr(ghcft, "analyze", fail)
    assert main(["analyze", tree]) == status
    assert len(capsys.readouterr().err.splitlines()) == 1


def test_closed_pipe_ends_quietly(tree):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "ghcft", "check", tree]
    run = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, cwd=ROOT)
    os.close(writer)
    assert (run.returncode, run.stderr) == (141, b"")


def test_static_tree_needs_no_heavy_library(tree):
    command = [sys.executable, "-X", "importtime", "-m", "ghcft", "analyze", tree, "--measures", "probability,cut_sets"]
    run = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, check=True)
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "lxml.etree" in imported
    assert not imported & {"numpy", "scipy", "networkx", "pyeda", "yaml", "pygraphviz", "jinja2", "loky", "distributed"}


def test_no_command_lists_the_commands(capsys):
    assert main([]) == 2
    assert "validate" in capsys.readouterr().err
