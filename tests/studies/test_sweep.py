"""Sweeps against closed forms, and their tables and plots."""

import csv
import io
import json
import math
import pickle
from functools import partial

import pytest
from lxml import etree

import ghcft
from ghcft.cli import main
from ghcft.studies import sweep as study

MODEL = {
    "ghcft": 1,
    "name": "<script>",
    "mission_time": 100,
    "parameters": {"base": "1e-3 /h"},
    "components": {
        "Pump": {
            "outputs": ["flow"],
            "parameters": {"wear": "base"},
            "events": {"stuck": {"rate": "wear"}},
            "fault_tree": {"flow.lost": "stuck"},
        },
        "Plant": {"parts": {"a": "Pump", "b": {"type": "Pump", "parameters": {"wear": 2e-3}}}},
    },
    "system": "Plant",
    "hazards": {"dry": {"when": "a.flow.lost and b.flow.lost", "target": {"probability": 0.05}}},
}


def both(a, b, time=100):
    return pytest.approx(math.expm1(-a * time) * math.expm1(-b * time), rel=1e-9, abs=0)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "model.yaml").write_text(json.dumps(MODEL))
    return str(tmp_path / "model.yaml")


@pytest.mark.parametrize(
    ("name", "rates"),
    [
        ("base", (5e-3, 2e-3)),
        ("b.wear", (1e-3, 5e-3)),
        ("Pump.wear", (5e-3, 5e-3)),
        ("a.stuck.rate", (5e-3, 2e-3)),
        ("Pump.stuck.rate", (5e-3, 5e-3)),
    ],
)
def test_each_kind_of_name_sets_its_values(name, rates):
    (point,) = ghcft.sweep(ghcft.build(MODEL), {name: "0.12 /d"}).points
    assert point.analysis["dry"].probability == both(*rates)


def test_a_grid_has_every_combination_in_order():
    points = ghcft.sweep(ghcft.build(MODEL), {"base": "1e-5..1e-3:3:log", "mission_time": ["1 d", 50]}).points
    grid = [(rate, time) for rate in (1e-5, 1e-4, 1e-3) for time in (24, 50)]
    assert [tuple(point.values.values()) for point in points] == grid
    assert [point.analysis["dry"].probability for point in points] == [both(rate, 2e-3, time) for rate, time in grid]


def test_tasks_and_points_survive_pickling():
    def far_away(function, tasks):
        sent = pickle.loads(pickle.dumps((function, tasks)))
        return pickle.loads(pickle.dumps(list(map(*sent))))

    model, solve = ghcft.build(MODEL), partial(ghcft.analyze, measures=["probability"])
    run = partial(study.sweep, model, {"base": [1e-3, -1]}, solve, lambda _: None)
    assert run(far_away) == run()


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ({"bse": "1"}, "did you mean 'base'"),
        ({"base": "1..2"}, "from..to:steps"),
        ({"base": "0..2:3:log"}, "above 0"),
        ({"base": "1 h..2 FIT:3"}, "different kinds"),
        ({"base": "1..inf:3"}, "finite ends"),
        ({"base": "fast"}, "not a number"),
        ({"base": []}, "no values"),
        ({"Pump.wear": "1", "a.wear": "1"}, "sets the same value"),
        ({"base": "1..2:1000", "mission_time": "1..2:1000"}, "1,000,000 points"),
        ({}, "nothing to vary"),
    ],
)
def test_bad_variations_are_refused(vary, words):
    with pytest.raises(ghcft.ModelError, match=words):
        ghcft.sweep(ghcft.build(MODEL), vary)


def test_a_refused_point_keeps_its_row(path, capsys):
    assert main(["sweep", path, "--vary", "base=1e-3,-1,1", "--format", "csv"]) == 2
    first, refused, last = csv.DictReader(io.StringIO(capsys.readouterr().out))
    assert float(first["probability"]) == both(1e-3, 2e-3)
    assert (first["remarks"], last["remarks"]) == ("target met", "target NOT MET")
    assert refused["remarks"].startswith("REFUSED: 'rate' must be")
    assert main(["sweep", path, "--vary", "base=-1,1", "--format", "json"]) == 2
    points = json.loads(capsys.readouterr().out)["points"]
    assert [(len(point["refused"]), len(point["results"])) for point in points] == [(1, 0), (0, 1)]


def test_plots_show_each_point_and_keep_text_as_text(path, tmp_path):
    for name in ("plot.svg", "plot.html"):
        flags = ["--vary", "base=1e-4..1e-3:4", "--vary", "mission_time=10,20", "--measures", "probability"]
        assert main(["sweep", path, *flags, "-o", str(tmp_path / name)]) == 0
        assert "Sweep of &lt;script&gt;" in (tmp_path / name).read_text()
    assert len(etree.parse(tmp_path / "plot.svg").findall(".//{*}circle")) == 8
