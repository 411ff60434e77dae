import math

import pytest
from models import close, model, solve
from scipy import stats

import ghcft


def events(**laws):
    return {"Top": {"events": laws}}


@pytest.mark.parametrize("shape", [0.3, 1, 2.5, 40])
@pytest.mark.parametrize("time", [1e-3, 9, 11])
def test_weibull(shape, time):
    law, result = (
        stats.weibull_min(shape, scale=10),
        solve(events(a={"weibull": {"shape": shape, "scale": 10}}), "a", time),
    )
    assert result.probability == close(law.cdf(time))
    assert result.failure_rate == close(law.pdf(time) / law.sf(time))
    assert result.mttf == close(law.mean())


@pytest.mark.parametrize("phases", [2, 5, 60])
@pytest.mark.parametrize("time", [1e-2, 4, 90])
def test_erlang(phases, time):
    law, result = stats.erlang(phases), solve(events(a={"rate": 1, "phases": phases}), "a", time)
    assert result.probability == close(law.cdf(time))
    assert result.failure_rate == close(law.pdf(time) / law.sf(time))
    assert result.mttf == close(phases)


def test_phases_with_repair_alternate():
    result = solve(events(a={"rate": 2, "phases": 3, "mttr": 0.5}), "a", "inf")
    assert (result.probability, result.frequency, result.mttf) == close((0.25, 0.5, 1.5))


def test_a_small_frequency_survives_beside_a_large_probability():
    analysis = ghcft.analyze(model(events(a={"probability": 0.5}, b={"rate": 1e-20}), "a or b"))
    assert analysis["h"].frequency == close(0.5e-20)
    assert "from the start" in analysis.warnings[0].message


def test_a_missing_law_gives_no_figure_but_cut_sets():
    analysis = ghcft.analyze(model(events(a={}, b={"rate": 1}), "a and b"))
    assert analysis["h"].probability is None
    assert [(one.events, one.probability) for one in analysis["h"].cut_sets.listed] == [(("a", "b"), None)]
    assert "'a'" in analysis.warnings[0].message


def test_no_long_run_rate_without_a_finite_mean_time():
    analysis = ghcft.analyze(model(events(a={"probability": 0.5}, b={"rate": 1}), "a and b", "inf"))
    assert (analysis["h"].frequency, analysis["h"].failure_rate) == (None, None)
    assert len(analysis.warnings) == 2
    assert solve(events(a={"probability": 0.5}, b={"rate": 1}), "a and b").mttf == math.inf
