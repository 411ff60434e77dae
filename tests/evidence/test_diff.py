"""`ghcft diff` claims only what is certain."""

import json

import pytest

from ghcft.cli import main


def write(path, hazards, **chances):
    events = {name: {"probability": p} for name, p in ({"a": 0.1, "b": 0.2, "c": 0.3, "d": 0.4} | chances).items()}
    path.write_text(json.dumps({"ghcft": 1, "components": {"S": {"events": events}}, "hazards": hazards}))
    return str(path)


def compared(capsys, *words, status=0):
    assert main(["diff", *words, "--format", "json"]) == status
    return {hazard["name"]: hazard for hazard in json.loads(capsys.readouterr().out)["hazards"]}


def test_a_lost_redundancy_against_a_stored_result(tmp_path, capsys):
    target = {"probability": 0.05}
    old = write(tmp_path / "old.yaml", {"h": {"when": "a and b", "target": target}, "gone": "c"})
    new = write(tmp_path / "new.yaml", {"h": {"when": "a", "target": target}, "fresh": "d"})
    main(["analyze", old, "--format", "json"])
    (result := tmp_path / "old.json").write_text(capsys.readouterr().out)
    found = compared(capsys, str(result), new, status=1)
    assert found == compared(capsys, old, new, status=1)
    assert {name: hazard["status"] for name, hazard in found.items()} == {"h": "both", "fresh": "came", "gone": "went"}
    assert found["h"]["figures"]["probability"]["ratio"] == pytest.approx(5)
    assert found["h"]["target_met"] == {"old": True, "new": False}
    assert (found["h"]["single_points"]["came"], found["h"]["cut_sets"]["went"]) == (["a"], [["a", "b"]])
    main(["diff", old, new])
    text = " ".join(capsys.readouterr().out.split())
    assert "met NOT MET changed" in text
    assert "single point came a" in text


def test_a_set_that_falls_off_the_list_has_not_gone(tmp_path, capsys):
    old = write(tmp_path / "old.yaml", {"h": "a and b or c and d"})
    new = write(tmp_path / "new.yaml", {"h": "a and b or c and d or e"}, c=0.001, e=1e-9)
    found = compared(capsys, old, new, "--top", "1")["h"]
    assert (found["cut_sets"]["went"], found["cut_sets"]["listed_only_in_old"]) == ([], [["c", "d"]])
    assert found["cut_sets"]["came"] == [["e"]]
    assert not found["cut_sets"]["complete"]


def test_a_damaged_result_is_refused(tmp_path, capsys):
    (path := tmp_path / "r.json").write_text('{"ghcft": 1, "results": [3]}')
    assert main(["diff", str(path), str(path)]) == 2
    assert "write it again" in capsys.readouterr().err
