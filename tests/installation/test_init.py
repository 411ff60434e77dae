"""`ghcft init` writes a model that works as it is, and destroys nothing."""

import math
import re
import shlex
from pathlib import Path

import pytest

import ghcft
from ghcft.cli import main


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("words", [[], ["my plant's.yaml"], ["--", "-x.yaml"]])
def test_the_next_command_runs_without_a_warning(words, capsys):
    assert main(["init", *words]) == 0
    told = capsys.readouterr().out
    assert "placeholders" in told
    assert main([*shlex.split(told.splitlines()[-1])[1:], "--strict"]) == 0
    assert capsys.readouterr().err == ""


def test_what_the_comments_suggest_works(capsys):
    main(["init"])
    text = Path("model.yaml").read_text()
    Path("model.yaml").write_text(text.replace("# target:", "target:"))
    commands = re.findall(r"^#   ghcft (\w+ FILE.*?)  ", text, re.MULTILINE)
    assert len(commands) == 3
    for command in commands:
        assert main(command.replace("FILE", "model.yaml").split()) == 0
    assert capsys.readouterr().err == ""
    assert "placeholder" in Path("report.html").read_text("utf-8")
    Path("model.yaml").write_text(text.replace("supply: Supply", "supply: BackedSupply"))
    assert main(["analyze", "model.yaml", "--strict"]) == 0
    assert "supply.battery->dead" in capsys.readouterr().out


def test_the_probability_is_the_closed_form():
    def down(rate, repair=0.0):
        return -rate / (rate + repair) * math.expm1(-(rate + repair) * 8760)

    main(["init"])
    supply = down(0.01 / 8760, 0.5)
    pumps = math.prod(1 - (1 - down(rate)) * (1 - down(2e-5, 1 / 8)) for rate in (5e-6, 9e-6))
    result = ghcft.analyze(ghcft.load("model.yaml"))["no_cooling"]
    assert result.probability == pytest.approx(supply + (1 - supply) * pumps, rel=1e-6, abs=0)


def test_every_rate_is_labelled():
    main(["init"])
    lines = [line.partition("#")[0] for line in Path("model.yaml").read_text().splitlines()]
    rates = [line for line in lines if re.search(r"\d (FIT|/)", line)]
    assert rates
    assert all("source: placeholder" in line for line in rates)


def test_only_force_replaces_a_file(capsys):
    Path("model.yaml").write_text("mine")
    assert main(["init"]) == 2
    assert "--force" in capsys.readouterr().err
    assert Path("model.yaml").read_text() == "mine"
    assert main(["init", "--force"]) == 0
    ghcft.load("model.yaml")


@pytest.mark.parametrize("target", [".", "missing/model.yaml"])
def test_a_place_that_takes_no_file(target, capsys, tmp_path):
    assert main(["init", target]) == 2
    assert "cannot be written" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
