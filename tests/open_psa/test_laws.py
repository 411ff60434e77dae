"""Imported laws, parameters and units against closed forms."""

import math

import pytest

import ghcft

MISSION = "<system-mission-time/>"


def number(value):
    return f'<float value="{value}"/>'


def use(name):
    return f'<parameter name="{name}"/>'


def parameter(name, expression, unit="float"):
    return f'<define-parameter name="{name}" unit="{unit}">{expression}</define-parameter>'


def exponential(rate, time):
    return f"<exponential>{rate}{time}</exponential>"


def failed_after(exposure):
    return -math.expm1(-exposure)


@pytest.mark.parametrize(
    ("law", "parameters", "expected"),
    [
        (number(0.25), "", 0.25),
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
    path = tmp_path / "law.xml"
    path.write_text(
        '<opsa-mef><define-fault-tree name="T"><define-gate name="top"><event name="e"/></define-gate>'
        f'<define-basic-event name="e">{law}</define-basic-event>{parameters}</define-fault-tree></opsa-mef>'
    )
    analysis = ghcft.analyze(ghcft.load(str(path)), measures=["probability"], mission_time=100)
    assert analysis["top"].probability == pytest.approx(expected, rel=1e-9, abs=0)
