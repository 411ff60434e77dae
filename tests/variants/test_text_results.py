"""A stored result that an editor or a shell has saved again is the same result; a damaged one is refused."""

import json
from pathlib import Path

import pytest

from ghcft.cli import main

MODEL = (Path(__file__).with_name("text") / "model.yaml").read_text("utf-8").replace("dry", "s\xe9ch\xe9")


@pytest.fixture
def result(tmp_path, capsys):
    (tmp_path / "model.yaml").write_text(MODEL, "utf-8")
    assert main(["analyze", str(tmp_path / "model.yaml"), "--format", "json"]) == 0
    return json.dumps(json.loads(capsys.readouterr().out), ensure_ascii=False, indent=1)


def diff(folder, data):
    (folder / "old").write_bytes(data)
    return main(["diff", str(folder / "old"), str(folder / "model.yaml"), "--format", "json"])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings(result, tmp_path, capsys, encoding):
    assert diff(tmp_path, f"\n{result}".replace("\n", "\r\n").encode(encoding)) == 0
    (hazard,) = json.loads(capsys.readouterr().out)["hazards"]
    assert (hazard["status"], hazard["figures"]["probability"]["ratio"]) == ("both", 1)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"exact": true', '"exact": true,,', "not valid JSON"),
        ('"probability": 0.', '"probability": 0,', "not valid JSON"),
        ('"exact": true', '"exact": true, "probability": 0', "'probability' stands twice"),
        ('"exact": true', '"exact": "yes"', "no result that this version can read"),
        ('"exact": true', '"x": ' + "[" * 100_000, "nested too deep"),
        ('"exact": true', '"x": ' + "9" * 100_001, "limit of 100,000 digits"),
    ],
    ids=lambda text: text[:30],
)
def test_damage(result, tmp_path, capsys, old, new, words):
    assert diff(tmp_path, result.replace(old, new).encode()) == 2
    assert words in capsys.readouterr().err


def test_whole_numbers_with_a_point(result, tmp_path):
    assert diff(tmp_path, json.dumps(json.loads(result, parse_int=float)).encode()) == 0


def test_a_hazard_twice(result, tmp_path):
    document = json.loads(result)
    document["results"] *= 2
    assert diff(tmp_path, json.dumps(document).encode()) == 2
