"""The reference cases, through `ghcft analyze` with the flags that `ghcft validate` prints for them."""

import json

import pytest

from ghcft.cli import main
from ghcft.validation import catalogue
from ghcft.validation.comparison import compare, compare_refusal


@pytest.mark.parametrize("case", catalogue.read(catalogue.FOLDER).cases, ids=lambda case: case.title)
def test_case(case, capsys):
    for run in case.runs:
        status = main(["analyze", str(catalogue.FOLDER / case.model), "--format", "json", *run.flags])
        output = capsys.readouterr()
        if run.refused:
            checks = [compare_refusal(run.refused, output.err if status == 2 else None)]
        else:
            checks = compare(run.expected, json.loads(output.out)["results"], "simulation" in run.flags)
        assert checks
        assert [check for check in checks if check.fault] == []
