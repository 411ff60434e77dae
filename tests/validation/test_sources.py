"""Every expected value of `ghcft validate` is what its source gives, without ghcft's analysis."""

from functools import cache

import pytest
from models import close

from ghcft.validation import catalogue
from ghcft.validation.comparison import leaves
from tests.validation.reference_cut_sets import cut_sets
from tests.validation.reference_figures import FIGURES

CASES = catalogue.read(catalogue.FOLDER).cases
COMPUTED = [case for case in CASES if not case.runs[0].refused]


@cache
def recomputed(model, mission_time):
    return dict(leaves(FIGURES[model](mission_time) if mission_time else FIGURES[model]()))


def rounds_to(value, printed):
    digits, _, unit = printed.partition(" ")
    significant = len(digits.partition("e")[0].replace(".", "").lstrip("0"))
    return float(f"{value * {'': 1, 'FIT': 1e9, 's': 3600}[unit]:.{significant}g}") == float(digits)


@pytest.mark.parametrize("case", COMPUTED, ids=lambda case: case.title)
def test_expected_values_are_recomputed(case):
    for run in case.runs:
        figures = recomputed(case.model, run.options.get("mission_time"))
        for path, expected in leaves(run.expected):
            if path[1] == "cut_sets":
                assert sorted(map(sorted, expected)) == sorted(map(sorted, cut_sets(case.model, path[0]))), path
            elif isinstance(expected, str) and expected != "inf":
                assert case.title.startswith("Published")
                assert rounds_to(figures[path], expected), path
            else:
                assert float(expected) == close(float(figures[path]), 1e-9), path


def test_every_file_in_the_folder_is_run():
    files = {path.relative_to(catalogue.FOLDER).as_posix() for path in catalogue.FOLDER.glob("*/*")}
    assert files == {case.model for case in CASES}
