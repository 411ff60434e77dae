"""Short ways to build and solve a model in a test."""

import pytest

import ghcft

FIGURES = ["probability", "mean_probability", "frequency", "failure_rate", "unreliability", "mttf"]


def close(value, rel=1e-6):
    return pytest.approx(value, rel=rel, abs=0)


def model(components, hazard, time=1, **more):
    system = list(components)[-1]
    keys = {"ghcft": 1, "mission_time": time, "components": components, "system": system, "hazards": {"h": hazard}}
    return ghcft.build(keys | more)


def solve(components, hazard, time=1, measures=FIGURES, **more):
    return ghcft.analyze(model(components, hazard, time, **more), measures=measures)["h"]


def cut_sets(result):
    assert result.cut_sets.count == len(result.cut_sets.listed)
    return {frozenset(entry.events) for entry in result.cut_sets.listed}


def chain(transitions, outputs, initial="s0"):
    return {"initial": initial, "transitions": transitions, "outputs": outputs}
