"""The reference cases, through the command."""

import json
from pathlib import Path

import pytest
from models import close

from ghcft.cli import main
from ghcft.solve.results import MEASURES

CASES = Path(__file__).parents[1] / "ghcft/validation/cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())


def assert_matches(want, got, key=""):
    if key == "cut_sets":
        assert sorted(sorted(entry["events"]) for entry in got["listed"]) == sorted(map(sorted, want))
        assert got["count"] == len(want)
    elif isinstance(want, dict):
        for inner, value in want.items():
            assert_matches(value, got[inner], inner)
    else:
        assert got == (close(want) if isinstance(want, float | list) else want), key


@pytest.mark.parametrize("name", list(EXPECTED))
def test_case(name, capsys):
    hazards = {key: value for key, value in EXPECTED[name].items() if isinstance(value, dict)}
    measures = [measure for measure in MEASURES if any(measure in values for values in hazards.values())]
    status = main(
        ["analyze", str(CASES / name), "--format", "json", "--measures", ",".join(measures or ["probability"])]
    )
    output = capsys.readouterr()
    if "refused" in EXPECTED[name]:
        assert status == 2
        assert all(word in output.err for word in EXPECTED[name]["refused"])
    else:
        assert_matches(hazards, {result["name"]: result for result in json.loads(output.out)["results"]})
