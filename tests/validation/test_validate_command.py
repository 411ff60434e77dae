"""`ghcft validate` on a sound installation, and on damaged ones."""

import json
import os
import platform
import shutil
import subprocess
import sys

import numpy
import pytest
import scipy

import ghcft
from ghcft.cli import main
from ghcft.validation import catalogue

LOOP, REFUSED = "core/feedback_loop.yaml", "dependent/late_listener.yaml"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A copy of the cases that lists only two of them, for a test to damage."""
    copy = shutil.copytree(catalogue.FOLDER, tmp_path / "cases")
    head, *cases = (copy / "catalogue.toml").read_text().split("[[case]]")
    kept = [case for case in cases if LOOP in case or REFUSED in case]
    (copy / "catalogue.toml").write_text("[[case]]".join([head, *kept]))
    stored = json.loads((copy / "expected.json").read_text())
    (copy / "expected.json").write_text(json.dumps({name: stored[name] for name in (LOOP, REFUSED)}))
    monkeypatch.setattr(catalogue, "FOLDER", copy)
    return copy


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def validate(capsys, *flags):
    status = main(["validate", *flags])
    return status, capsys.readouterr().out


def failing(document):
    return [case["model"] for case in document["cases"] if not case["passed"]]


def elsewhere(tmp_path, *missing):
    """The JSON record from another folder, in a process in which some packages cannot be imported."""
    program = f"import sys; sys.modules.update(dict.fromkeys({missing})); from ghcft.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", program, "validate", "--format", "json"]
    environment = os.environ | {"PYTHONPATH": str(catalogue.FOLDER.parents[2])}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300)
    assert not done.stderr
    return done.returncode, json.loads(done.stdout)


def test_all_pass_in_any_folder_without_the_extras(tmp_path):
    status, document = elsewhere(tmp_path, "distributed", "typst", "xlsxwriter", "python_calamine", "pytest")
    assert (status, document["passed"], failing(document)) == (0, True, [])
    checks = [check for case in document["cases"] for run in case["runs"] for check in run["checks"]]
    cases = len(document["cases"])
    assert list(document["counts"].values()) == [cases, cases, len(checks), len(checks)]
    assert {check["rule"] for check in checks} == {"relative", "printed", "interval", "equal"}
    assert all(check["tolerance"] == 1e-6 for check in checks if check["rule"] == "relative")
    assert document["version"] == ghcft.__version__
    assert platform.python_version() in document["python"]
    assert (document["libraries"]["NumPy"], document["libraries"]["SciPy"]) == (numpy.__version__, scipy.__version__)
    assert not list(tmp_path.iterdir())


def test_without_pyeda_just_its_cases_fail(tmp_path):
    status, document = elsewhere(tmp_path, "pyeda")
    assert (status, document["libraries"]["pyeda"]) == (1, None)
    assert failing(document) == ["core/gates.yaml", "core/tree_chain_tree.yaml"]


def test_the_text_has_every_case_within_100_columns(capsys):
    status, text = validate(capsys)
    assert status == 0
    assert [line for line in text.splitlines() if len(line) > 100 and str(catalogue.FOLDER) not in line] == []
    words = " ".join(text.split())
    assert "It is no qualification" in words
    assert "frequency 20.82 FIT 20.82164721 FIT 7.9e-05 2.4e-04* ok" in words
    for case in catalogue.read(catalogue.FOLDER).cases:
        assert f"Model: {case.model} Source: {case.source}" in words
    assert text.splitlines()[-1].startswith("PASS: ")
    assert "FAIL" not in text


@pytest.mark.parametrize(
    ("file", "old", "new", "model", "said"),
    [
        (LOOP, "rate: 1e-4", "rate: 1.00001e-4", LOOP, "the error is above the tolerance"),
        (LOOP, "{rate: 1e-4}", "{}", LOOP, "there is no result"),
        (LOOP, "runaway", "other", LOOP, "there is no result"),
        (LOOP, "defect", "fault", LOOP, "the sets differ"),
        (LOOP, "system: Loop", "system: Lop", LOOP, "refused: "),
        (REFUSED, "inputs: [power.lost]", "when: power.lost", REFUSED, "the model was not refused"),
        (REFUSED, "system: Station", "system: Statio", REFUSED, "the message does not name battery1"),
        ("expected.json", '["battery1", "when", "--assume-independent"]', "[]", REFUSED, "the case expects nothing"),
    ],
)
def test_a_failure_is_named_and_the_rest_still_runs(folder, capsys, file, old, new, model, said):
    status, before = validate(capsys, "--format", "json")
    assert status == 0
    edit(folder / file, old, new)
    status, text = validate(capsys)
    assert status == 1
    assert f"FAIL: {said}" in text
    assert text.splitlines()[-1].startswith("FAIL: 1 of 2 cases")
    assert all(len(line) <= 100 or str(folder) in line for line in text.splitlines())
    status, after = validate(capsys, "--format", "json")
    document = json.loads(after)
    assert (status, document["passed"], failing(document)) == (1, False, [model])
    assert document["sha256"] != json.loads(before)["sha256"]


def test_a_crash_is_no_refusal(folder, capsys, monkeypatch):
    def crash(*_, **__):
        raise RuntimeError("battery1 when --assume-independent")

    monkeypatch.setattr("ghcft.api.analyze", crash)
    status, text = validate(capsys)
    assert status == 1
    assert text.count("FAIL: ended with RuntimeError") == 2
    assert "0 of 2 cases and 0 of 8 checks pass" in text


@pytest.mark.parametrize(
    "damage",
    [
        lambda folder: (folder / LOOP).unlink(),
        lambda folder: (folder / "expected.json").write_text("{"),
        lambda folder: (folder / "expected.json").write_text("{}"),
        lambda folder: (folder / "catalogue.toml").write_text(""),
        lambda folder: edit(folder / "catalogue.toml", REFUSED, LOOP),
    ],
)
def test_damaged_cases_are_an_error_and_never_a_shorter_pass(folder, capsys, damage):
    damage(folder)
    assert main(["validate"]) == 2
    output = capsys.readouterr()
    assert not output.out
    assert "install ghcft again" in output.err
