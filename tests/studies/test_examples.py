"""The examples with dependent failures, and how their results are shown."""

import json
from pathlib import Path

import pytest

import ghcft
from benchmarks.corridor import unavailability
from ghcft.cli import main

ROOT = Path(__file__).parents[2]
CROSSING, MAINTENANCE = (str(ROOT / "examples" / name) for name in ("level_crossing.yaml", "maintenance.yaml"))


def test_the_crossing_as_components_has_the_figures_of_the_flat_tree():
    measures = ["probability", "unreliability", "mttf"]
    flat, built = (
        ghcft.analyze(ghcft.load(path), measures=measures)
        for path in (ROOT / "ghcft/validation/cases/dependent/level_crossing.yaml", CROSSING)
    )
    assert not built.warnings
    for measure in measures:
        expected = getattr(flat.results[0], measure)
        assert getattr(built.results[0], measure) == pytest.approx(expected, rel=1e-6, abs=0)


def test_the_corridor_is_a_birth_death_process_for_each_crew_size():
    folder = ROOT / "examples" / "corridor"
    points = ghcft.sweep(ghcft.load(folder / "shared.yaml"), {"crew_size": [1, 2]}, measures=["probability"]).points
    analyses = [point.analysis for point in points] + [ghcft.analyze(ghcft.load(folder / "dedicated.yaml"))]
    expected = [unavailability(size) for size in (1, 2, 10)]
    assert [each.results[0].probability for each in analyses] == pytest.approx(expected, rel=1e-6, abs=0)


def test_the_cost_of_visits_is_their_number_times_their_price(tmp_path, capsys):
    (path := tmp_path / "model.yaml").write_text(Path(MAINTENANCE).read_text().replace(", renewal_cost: 800", ""))
    assert main(["sweep", str(path), "--vary", "interval=3 y,4 y", "--format", "json"]) == 0
    costs = [point["results"][0]["cost"] for point in json.loads(capsys.readouterr().out)["points"]]
    assert [cost["visits"] for cost in costs] == pytest.approx([300, 200], rel=1e-6, abs=0)


def test_an_open_policy_shows_its_range_everywhere(tmp_path, capsys):
    events = {name: {"rate": 0.1, "mttr": mttr, "crew": "team"} for name, mttr in zip("abc", (1, 2, 5), strict=True)}
    model = {"ghcft": 1, "mission_time": "inf", "crews": {"team": {"policy": "any"}}, "hazards": {"top": "a and b"}}
    (path := tmp_path / "model.yaml").write_text(json.dumps({**model, "components": {"Plant": {"events": events}}}))

    def output(*words):
        assert main([*map(str, words), "--measures", "probability"]) == 0
        return capsys.readouterr().out

    (result,) = json.loads(output("analyze", path, "--format", "json"))["results"]
    least, greatest = result["bounds"]["probability"]
    assert least < greatest == result["probability"]
    assert result["modules"][0]["members"] == ["a", "b", "c"]
    assert f"{least:.6g} to {greatest:.6g}" in output("analyze", path)
    assert f"{least:.6g} to {greatest:.6g}" in output("diff", path, path)
    assert f"{least:.6g}" in output("sweep", path, "--vary", "crews.team.policy=fcfs,any", "-o", tmp_path / "p.svg")
    for name, words in (("report.html", "Some figures are ranges"), ("report.csv", "probability, least")):
        output("report", path, "-o", tmp_path / name)
        assert words in (tmp_path / name).read_text()


@pytest.mark.parametrize(
    ("model", "shown", "lost"),
    [
        (CROSSING, ["triggered by", "dormancy 0.1", "PAND", "SPARE", "TRIGGER"], ["dynamic gates", "dormancy"]),
        (MAINTENANCE, ["Repair crews", "every 2160 h", "Cost of downtime"], ["crews", "maintenance is", "costs"]),
    ],
)
def test_the_report_shows_and_the_export_owns_up_to_dependencies(model, shown, lost, tmp_path, capsys):
    main(["report", model, "-o", str(tmp_path / "report.html"), "--measures", "probability,cost"])
    assert [words for words in shown if words not in (tmp_path / "report.html").read_text()] == []
    capsys.readouterr()
    assert main(["export", model, "-o", str(tmp_path / "tree.xml")]) == 0
    told = capsys.readouterr().err
    assert [words for words in lost if words not in told] == []
