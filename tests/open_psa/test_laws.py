"""Imported laws, parameters and units against closed forms."""

import math

import pytest

import ghcft
from ghcft.cli import main

MISSION = "<system-mission-time/>"


def number(value):
    return f'<float value="{value}"/>'


def use(name):
    return f'<parameter name="{name}"/>'


def parameter(name, expression, unit="float"):
    return f'<define-parameter name="{name}" unit="{unit}">{expression}</define-parameter>'


def exponential(rate, time):
    return f"<exponential>{rate}{time}</exponential>"


def call(tag, *arguments):
    return f"<{tag}>{''.join(one if isinstance(one, str) else number(one) for one in arguments)}</{tag}>"


def failed_after(exposure):
    return -math.expm1(-exposure)


@pytest.mark.parametrize(
    ("law", "parameters", "expected"),
    [
        (number(0.25), "", 0.25),
        (call("sub", 1, call("exp", call("mul", -1e-3, MISSION))), "", failed_after(0.1)),
        (call("GLM", 0.2, 0.01, 0.03, MISSION), "", 0.25 - 0.05 * math.exp(-4)),
        (call("Weibull", 160, 2, 20, MISSION), "", failed_after(0.25)),
        (call("periodic-test", 1e-3, 30, 20, MISSION), "", failed_after(0.02)),
        (call("periodic-test", 1e-3, 40, 20, MISSION), "", failed_after(0.04)),
        (call("periodic-test", 1e-3, 40, 20, 100), "", failed_after(0.04)),
        (call("ite", call("gt", use("z"), 0), call("div", 1, use("z")), 0.5), parameter("z", number(0)), 0.5),
        (call("switch", call("case", call("lt", MISSION, 50), 0.1), 0.3), "", 0.3),
        (call("histogram", 0, call("bin", 1, 0.1), call("bin", 4, 0.5)), "", 0.4),
        (call("lognormal-deviate", -5, 2), "", math.exp(-3)),
        (exponential(use("r"), MISSION), parameter("r", call("gamma-deviate", 2, 500), "fit"), failed_after(1e-4)),
        ('<int value="1"/>', "", 1.0),
        (use("p"), parameter("p", use("q")) + parameter("q", number(0.125)), 0.125),
        (exponential(number(1e-3), MISSION), "", failed_after(0.1)),
        (exponential(number(1e-3), number(24)), "", failed_after(0.024)),
        (exponential(number(1e-21), number(10)), "", 1e-20),
        (exponential(use("r"), MISSION), parameter("r", number(500), "fit"), failed_after(5e-5)),
        (exponential(use("r"), MISSION), parameter("r", number(8.76), "years-1"), failed_after(0.1)),
        (
            exponential(use("r"), MISSION),
            parameter("r", use("s"), "fit") + parameter("s", number(1e6)),
            failed_after(0.1),
        ),
        (
            exponential(use("r"), use("t")),
            parameter("r", number(1e-5), "hours-1") + parameter("t", number(2), "years"),
            failed_after(0.1752),
        ),
        (use("q"), parameter("q", exponential(number(1e-3), use("t"))) + parameter("t", MISSION), failed_after(0.1)),
    ],
)
def test_probability_after_100_hours(tmp_path, law, parameters, expected):
    assert probability(tmp_path, law, parameters) == pytest.approx(expected, rel=1e-9, abs=0)


def test_repair_after_a_test_is_the_same_as_a_law_and_as_a_formula(tmp_path):
    as_law, as_formula = (probability(tmp_path, call("periodic-test", 0.01, 0.1, 13, 5, t)) for t in (MISSION, 100))
    assert as_law == pytest.approx(as_formula, rel=1e-9, abs=0)


def test_included_file_is_read_and_recorded_and_a_cycle_is_refused(tmp_path):
    (data := tmp_path / "data.xml").write_text(f"<opsa-mef>{parameter('p', number(0.3))}</opsa-mef>")
    assert probability(tmp_path, use("p"), '<include file="data.xml"/>') == 0.3
    assert str(data) in [file.path for file in ghcft.load(str(tmp_path / "law.xml")).files]
    data.write_text('<opsa-mef><include file="law.xml"/></opsa-mef>')
    with pytest.raises(ghcft.ModelError, match="includes itself"):
        ghcft.load(str(tmp_path / "law.xml"))


def probability(tmp_path, law, parameters=""):
    path = tmp_path / "law.xml"
    path.write_text(
        '<opsa-mef><define-fault-tree name="T"><define-gate name="top"><event name="e"/></define-gate>'
        f'<define-basic-event name="e">{law}</define-basic-event>{parameters}</define-fault-tree></opsa-mef>'
    )
    analysis = ghcft.analyze(ghcft.load(str(path)), measures=["probability"], mission_time=100)
    return analysis["top"].probability


def test_spellings_of_xfta(tmp_path):
    def write(name, content):
        (tmp_path / name).write_text(f'<?xml version="1.0"?>\n<!DOCTYPE open-psa>\n<open-psa>{content}</open-psa>')
        return tmp_path / name

    law = exponential(number(1e-3), "<mission-time/>")
    write("data.xml", f'<define-basic-event name="A">{law}</define-basic-event>')
    tree = write("tree.xml", '<define-gate name="T"><basic-event name="A"/></define-gate><include file="data.xml"/>')
    (result,) = ghcft.analyze(ghcft.load(tree), mission_time=100).results
    assert (result.probability, result.failure_rate) == pytest.approx((failed_after(0.1), 1e-3), rel=1e-9, abs=0)
    write("data.xml", '<define-basic-event name="A"><mission-time value="0.5"/></define-basic-event>')
    with pytest.raises(ghcft.ModelError, match="<mission-time> does not take the attribute 'value'"):
        ghcft.load(tree)


@pytest.mark.parametrize(("given", "hours"), [(None, 100), (5000, 5000)])
def test_export_keeps_its_mission_time_and_rates(tmp_path, given, hours):
    model, tree, back = (str(tmp_path / name) for name in ("model.yaml", "tree.xml", "back.yaml"))
    with open(model, "w") as file:
        file.write("ghcft: 1\nmission_time: 100\ncomponents: {S: {events: {a: {rate: 1e-3}}}}\nhazards: {h: a}")
    assert main(["export", model, "-o", tree]) == main(["import", tree, "-o", back]) == 0
    for path in (tree, back):
        (result,) = ghcft.analyze(ghcft.load(path), mission_time=given).results
        expected = (hours, failed_after(1e-3 * hours), 1e-3)
        assert (result.mission_time, result.probability, result.failure_rate) == pytest.approx(
            expected, rel=1e-9, abs=0
        )


@pytest.mark.parametrize("values", [[number(1), number(2)], [MISSION], [number(-1)]])
def test_marked_mission_time_is_one_fixed_time(tmp_path, values):
    mark = '<attributes><attribute name="ghcft" value="mission-time"/></attributes>'
    marked = "".join(parameter(f"t{at}", mark + value, "hours") for at, value in enumerate(values))
    gate = '<define-gate name="T"><constant value="true"/></define-gate>'
    (path := tmp_path / "tree.xml").write_text(f"<opsa-mef>{gate}{marked}</opsa-mef>")
    with pytest.raises(ghcft.ModelError, match=r"mission.time"):
        ghcft.analyze(ghcft.load(path))
