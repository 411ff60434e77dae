"""The braking example, and what happens when its architecture and its logic drift apart."""

import shutil
from math import expm1
from pathlib import Path

import pytest

import ghcft
from ghcft.cli import main

EXAMPLE = Path(__file__).parents[2] / "examples" / "braking"
ENGINE = "  Engine: {passes_through: true}\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(EXAMPLE, tmp_path / "braking"))


def change(file, old, new):
    text = Path(file).read_text()
    assert old in text
    Path(file).write_text(text.replace(old, new))


def place(file, text):
    return f"{file}:{Path(file).read_text().split(text)[0].count(chr(10)) + 1}:"


def errors(capsys):
    assert main(["check", "model.yaml"]) == 2
    return capsys.readouterr().err


def test_the_papers_figures():
    analysis = ghcft.analyze(ghcft.load(EXAMPLE / "model.yaml"))
    assert [round(result.frequency * 1e9, 2) for result in analysis.results] == [20.82, 999.58]
    assert analysis.results[0].cut_sets.listed[0].events == ("us1.false_negative", "us2.false_negative")
    assert {Path(file.path).name for file in analysis.files} == {"model.yaml", "library.yaml", "car.uml"}
    assert analysis.libraries == (("Driver assistance", "1.0"),)
    assert not analysis.warnings


@pytest.mark.parametrize(("port", "use"), [("standby", "standby.omission"), ("echo", "detection.omission")])
def test_a_renamed_port_is_an_error_at_the_logic(capsys, port, use):
    change("car.uml", f'name="{port}"', 'name="other"')
    lines = errors(capsys).splitlines()
    assert any(line.startswith(place("library.yaml", use)) and f"port '{port}'" in line for line in lines)
    assert any(line.startswith("car.uml:") and "port 'other'" in line for line in lines)


def test_logic_without_declared_ports_is_checked_too(capsys):
    tree = "{brake.omission: command.omission, brake.commission: command.commission}"
    change("model.yaml", ENGINE, f"  Engine: {{fault_tree: {tree}}}\n")
    assert main(["check", "--strict", "model.yaml"]) == 0
    change("car.uml", '_Engine_command" name="command"', '_Engine_command" name="order"')
    assert f"{place('model.yaml', 'Engine:')} error: unknown port or part 'command'" in errors(capsys)


def test_all_drift_comes_in_one_run(capsys):
    change("car.uml", 'name="Engine"', 'name="Motor"')
    change("car.uml", '_echo" direction="out"', '_echo" direction="inout"')
    change("car.uml", 'name="primary"', 'name="first"')
    change("model.yaml", ENGINE, ENGINE + "  Car: {parts: {us3: {parameters: {miss_rate: 1}}}}\n")
    found = errors(capsys)
    assert "block 'Motor' has no failure logic" in found
    assert "'Engine' has failure logic, but the architecture has no such block" in found
    assert "has no input port 'primary'" in found
    assert "block 'Car' has no part 'us3'" in found


def test_one_instance_takes_its_own_value():
    change("model.yaml", ENGINE, ENGINE + "  Car: {parts: {us1: {parameters: {miss_rate: 0.06}}}}\n")
    change("model.yaml", "hazards:\n", "hazards:\n  one: us1.echo.omission\n  two: us2.echo.omission\n")
    analysis = ghcft.analyze(ghcft.load("model.yaml"), hazards=["one", "two"])
    expected = [-expm1(-1), -expm1(-5e-5 * 1000 / 60)]
    assert [result.probability for result in analysis.results] == pytest.approx(expected, rel=1e-9, abs=0)


def test_unused_library_types_are_no_drift():
    change("model.yaml", "[library.yaml]", "[library.yaml, standard]")
    assert main(["check", "--strict", "model.yaml"]) == 0
