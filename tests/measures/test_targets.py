import pytest
from models import close, solve

import ghcft
from ghcft.cli import main

TOP = {"Top": {"events": {"a": {"rate": "50 FIT"}, "b": {"probability": 0.01}, "c": {}}}}


def judged(formula, target, time=1):
    return solve(TOP, {"when": formula, "target": target}, time, ["probability"]).target


@pytest.mark.parametrize(
    ("target", "met"),
    [
        ("ASIL B", True),
        ("asil-d", False),
        ("SIL 3 high demand", True),
        ("SIL 4 high demand", False),
        ("hazardous", True),
        ("catastrophic", False),
        ({"mttf": "1000 y"}, True),
        ({"mttf": "3000 y"}, False),
        (["ASIL B", "no single point of failure"], False),
    ],
)
def test_verdicts(target, met):
    assert judged("a", target).met is met


def test_the_margin_is_a_factor():
    assert judged("a", {"frequency": "100 FIT"}).checks[0].margin == close(2)


def test_a_band_does_not_include_its_limit():
    assert not judged("b", "SIL 2 low demand").met
    assert judged("b", {"probability": 0.01}).met


@pytest.mark.parametrize(("formula", "target", "time"), [("a", "ASIL B", "inf"), ("c", {"probability": 0.1}, 1)])
def test_a_target_on_a_missing_figure_is_refused(formula, target, time):
    with pytest.raises(ghcft.ModelError, match="cannot be judged"):
        judged(formula, target, time)


def test_a_sil_needs_its_mode():
    with pytest.raises(ghcft.ModelError, match="'low demand' or 'high demand'"):
        judged("a", "SIL 2")


@pytest.mark.parametrize(("limit", "status"), [(0.2, 0), (0.05, 1)])
def test_a_missed_target_sets_the_exit_status(tmp_path, limit, status):
    text = "ghcft: 1\ncomponents: {T: {events: {a: {probability: 0.1}}}}\n"
    text += "hazards: {h: {when: a, target: {probability: %s}}}"
    (tmp_path / "m.yaml").write_text(text % limit)
    assert main(["analyze", str(tmp_path / "m.yaml"), "--measures", "cut_sets"]) == status
