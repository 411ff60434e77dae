"""A mission at either end of the range of numbers gives the limit or a refusal."""

import pytest
from models import chain, close, model, solve

import ghcft

REPAIRED = {"S": {"events": {"a": {"rate": 1, "mttr": 0.5}, "b": {"rate": 1, "mttr": 0.5}}}}
STEPS = [{"from": "s0", "to": "s1", "probability": 0.1}, {"from": "s1", "to": "s0", "probability": 0.4}]
CYCLIC = {
    "test": {"events": {"a": {"rate": 1, "test_interval": 0.1}}},
    "visit": {"events": {"a": {"rate": 1}}, "maintenance": {"m": {"events": ["a"], "every": 0.1}}},
    "period": {"parts": {"c": "C"}, "fault_tree": {"a": "c.o.x"}},
}
TICKING = {"outputs": ["o"], "markov_chain": chain(STEPS, {"o.x": ["s1"]}) | {"period": 0.1}}


def test_a_mission_of_no_time_is_refused():
    with pytest.raises(ghcft.ModelError, match="above 0"):
        solve(REPAIRED, "a", 0)


@pytest.mark.parametrize("hazard", ["a", "a or pand(a, b)"])
def test_the_shortest_mission_gives_the_first_rate(hazard):
    result = solve(REPAIRED, hazard, 1e-300)
    assert (result.probability, result.unreliability) == (close(1e-300), close(1e-300))
    assert (result.frequency, result.failure_rate) == (close(1), close(1))


@pytest.mark.parametrize(("hazard", "share"), [("a and b", 1 / 9), ("pand(a, b)", 1 / 18)])
def test_the_longest_mission_gives_the_long_run(hazard, share):
    result = solve(REPAIRED, hazard, 1e300, ["probability", "failure_rate", "unreliability"])
    assert (result.probability, result.unreliability) == (close(share), close(1))
    assert result.failure_rate == close(4 * share / (1 - share))


@pytest.mark.parametrize("kind", CYCLIC)
def test_an_end_that_rounding_hides_within_a_cycle_is_refused(kind):
    built = model({"C": TICKING, "S": CYCLIC[kind]}, "a", 1e300)
    with pytest.raises(ghcft.ModelError, match="rounding hides"):
        ghcft.analyze(built, measures=["failure_rate"])
    with pytest.raises(ghcft.ModelError, match="rounding hides"):
        ghcft.first_occurrence(built, "h", [1, 1e300])


@pytest.mark.parametrize(("time", "method"), [(1.7e308, "exact"), (1e300, "simulation")])
def test_a_mission_that_would_overflow_is_refused(time, method):
    with pytest.raises(ghcft.ModelError, match="shorten it"):
        ghcft.analyze(model(REPAIRED, "pand(a, b)", time), measures=["probability"], method=method)
