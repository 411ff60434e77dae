"""The localisation example against closed forms and powers of its own matrices."""

import math
from pathlib import Path

import numpy as np
import pytest

import ghcft

FOLDER = Path(__file__).parents[2] / "examples" / "localisation"
STATES = ("good", "poor", "masked")


def reception(model):
    matrix = np.array([[model.parameters[f"{a}_to_{b}"].value.value if a != b else 0 for b in STATES] for a in STATES])
    return matrix + np.diag(1 - matrix.sum(axis=1))


@pytest.mark.parametrize("environment", ["urban", "tunnel", "woodland", "cutting"])
def test_the_three_cases(environment):
    model = ghcft.load(FOLDER / f"{environment}.yaml")
    assert not ghcft.check(model)
    found = ghcft.analyze(model, measures=["probability"], hazards=["unavailable", "wrong"], method="exact")
    total = 6.06e-6 + 1 / 24
    assert found["unavailable"].probability == pytest.approx(6.06e-6 / total * -math.expm1(-total), rel=1e-6, abs=0)
    matrix = reception(model)
    poor = np.linalg.matrix_power(matrix, 3595)[0, 1]
    # Hardware fails in the hour with a chance of at most its rate: that of GNSS ends a run, that of ECS shortens it.
    six, two = poor * matrix[1, 1] ** 5, poor * matrix[1, 1]
    assert six * (1 - 8.08e-6) <= found["wrong"].probability <= six + 2e-6 * two


def test_a_tunnel_masks_the_satellites():
    model = ghcft.load(FOLDER / "tunnel.yaml")
    matrix = reception(model)
    masked = np.linalg.matrix_power(matrix, 3540)[0, 2] * matrix[2, 2] ** 60
    found = ghcft.analyze(model, measures=["probability"], hazards=["untrustworthy"], method="exact")
    assert masked <= found["untrustworthy"].probability <= masked + 8.08e-6 + 2e-6
