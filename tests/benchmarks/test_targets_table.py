"""The closing table of the benchmarks reads their output rightly, and takes no missing figure for a success."""

import pytest

from benchmarks import targets
from benchmarks.__main__ import BENCHMARKS

TABLE = """| File | ghcft s | ghcft MiB | SCRAM s | SCRAM MiB | SCRAM / ghcft | Probabilities |
| --- | ---: | ---: | ---: | ---: | ---: | --- |
| small | 0.20 | 30 | 0.10 | 20 | 0.50 | agree |
| slow | 3.00 | 2048 | 2.00 | 90 | 0.67 | agree |
| fast | 0.80 | 40 | 21.90 | 90 | 27.38 | agree |
| Total, 3 of 3 | 4.00 | 2048 | ≥ 24.00 | 90 | ≥ 6.00 |  |
"""


def test_ratio_slower_trees_and_memory():
    found = [(figure.value, figure.met) for figure in targets.aralia("Aralia", 5, TABLE)]
    assert found == [(6, True), (1, False), (2**31 / 1e9, False)]


@pytest.mark.parametrize("name", [name for name, benchmark in BENCHMARKS.items() if benchmark.figures])
def test_no_output_meets_no_target(name):
    assert {figure.met for figure in BENCHMARKS[name].figures("")} == {False}
