import math

import pytest
from models import model
from scipy.integrate import quad

import ghcft

WEARING = {"a": {"rate": 1}, "b": {"weibull": {"shape": 2, "scale": 1}, "dormancy": 0}, "c": {"rate": 0.1}}
STANDBY = quad(lambda u: math.exp(-u) * -math.expm1(-((1 - u) ** 2)), 0, 1)[0]


@pytest.mark.parametrize(
    ("hazard", "measure", "expected"),
    [
        ("spare(a, b) and c", "probability", STANDBY * -math.expm1(-0.1)),
        ("spare(a, b) or c", "unreliability", 1 - (1 - STANDBY) * math.exp(-0.1)),
    ],
)
def test_only_the_module_that_needs_it_is_simulated(hazard, measure, expected):
    result = ghcft.analyze(model({"Top": {"events": WEARING}}, hazard), measures=[measure])["h"]
    low, high = result.bounds[measure]
    assert low < expected < high
    assert not result.exact
    assert [(module.members, module.states) for module in result.modules] == [(("a", "b"), None)]
    assert "Simulation was chosen because 'b' has a Weibull law" in result.assumptions[0]


def test_the_exact_method_refuses_and_names_the_way_out():
    with pytest.raises(ghcft.ModelError, match=r"Weibull.*--method auto"):
        ghcft.analyze(model({"Top": {"events": WEARING}}, "spare(a, b)"), method="exact")


def test_a_verdict_uses_the_worse_end_of_the_interval():
    hazard = {"when": "spare(a, b)", "target": {"probability": 0.5}}
    result = ghcft.analyze(model({"Top": {"events": WEARING}}, hazard), measures=["probability"])["h"]
    assert result.target.checks[0].value == result.bounds["probability"][1] > result.probability


def test_a_measure_without_a_sound_estimate_is_undefined():
    outage = model({"Top": {"events": {"a": {"rate": 1, "mttr": 1}}}}, "held(a, 0.5 h)", 5)
    analysis = ghcft.analyze(outage, method="simulation")
    assert analysis["h"].failure_rate is None
    assert analysis["h"].probability > 0
    assert analysis.warnings


def test_sudden_beginnings_of_too_large_a_product_are_simulated_and_never_zero():
    tested = {name: {"rate": rate, "test_interval": 1} for name, rate in zip("abcd", (1, 2, 3, 4), strict=True)}
    built = model({"Top": {"events": tested}}, "atleast(2, a, b, c) and not d or xor(a, d) and b", 3.5)
    exact = ghcft.analyze(built, measures=["frequency"])["h"]
    low, high = ghcft.analyze(built, measures=["frequency"], max_states=4)["h"].bounds["frequency"]
    assert 0 < low < exact.frequency < high


def test_a_simulated_frequency_warns_of_a_hazard_that_may_hold_from_the_start():
    events = {"Top": {"events": {"a": {"probability": 0.1}, "b": {"rate": 1}}}}
    for hazard, warned in ("a or b", True), ("a and b", False):
        analysis = ghcft.analyze(model(events, hazard), measures=["frequency"], method="simulation")
        assert any("from the start" in warning.message for warning in analysis.warnings) is warned
