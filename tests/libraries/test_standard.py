"""Each standard type against a closed form."""

from math import exp, expm1

import pytest

import ghcft
from ghcft.cli import main
from importers import native

TIME = 100
RATES = {"omission_rate": 1e-3, "commission_rate": 2e-4}
LOST, FALSE = -expm1(-0.1), -expm1(-0.02)
X, Y = 0.3, 0.05  # The chance that each input is omitted, and that it is false.


def either(*chances):
    return chances[0] + (1 - chances[0]) * either(*chances[1:]) if chances else 0


def standby(primary, spare, waiting):
    """The primary lasts, or it fails while switch and spare are sound and the spare lasts the rest."""
    gap = primary + waiting - spare
    return 1 - exp(-primary * TIME) - primary * exp(-spare * TIME) * -expm1(-gap * TIME) / gap


UNITS = {"primary_rate": 3e-3, "spare_rate": 2e-3, "switch_rate": 5e-4}
CASES = {
    "Sensor": (RATES, LOST, FALSE),
    "PoweredSensor": (RATES, either(LOST, X), FALSE),
    "Actuator": (RATES, either(LOST, X), either(FALSE, Y)),
    "PoweredActuator": (RATES, either(LOST, X, X), either(FALSE, Y)),
    "Supply": ({"omission_rate": 1e-3}, LOST),
    "Bus": (RATES, either(LOST, X), either(FALSE, Y)),
    "Voter1oo2": (RATES, either(LOST, X * X), either(FALSE, Y, Y)),
    "Voter2oo2": (RATES, either(LOST, X, X), either(FALSE, Y * Y)),
    "Voter2oo3": (RATES, either(LOST, 3 * X**2 - 2 * X**3), either(FALSE, 3 * Y**2 - 2 * Y**3)),
    "Watchdog": (RATES, either(LOST * X, Y), FALSE),
    "ColdStandby": (UNITS, standby(3e-3, 2e-3, 5e-4)),
    "WarmStandby": (UNITS | {"dormant_rate": 7e-4}, standby(3e-3, 2e-3, 12e-4)),
}
SOURCE = {
    "outputs": ["out"],
    "events": {"x": {"probability": X}, "y": {"probability": Y}},
    "fault_tree": {"out.omission": "x", "out.commission": "y"},
}
STANDARD = native.read_library("standard").components


@pytest.mark.parametrize("name", STANDARD)
def test_closed_form(name):
    rates, *expected = CASES[name]
    inputs, (output,) = STANDARD[name].inputs, STANDARD[name].outputs
    rig = {
        "parts": {"unit": {"type": name, "parameters": rates}} | dict.fromkeys(inputs, "Source"),
        "connections": [f"{port}.out -> unit.{port}" for port in inputs],
    }
    hazards = {mode: f"unit.{output}.{mode}" for mode in ["omission", "commission"][: len(expected)]}
    components = {"Source": SOURCE, "Rig": rig}
    model = ghcft.build({"include": "standard", "components": components, "system": "Rig", "hazards": hazards})
    results = ghcft.analyze(model, mission_time=TIME).results
    assert [result.probability for result in results] == pytest.approx(expected, rel=1e-6, abs=0)


def test_no_failure_data_and_no_chain_that_listens():
    for component in STANDARD.values():
        assert all(parameter.value is None for parameter in component.parameters.values())
        assert not (component.chain and component.inputs)


def test_listing(capsys):
    assert main(["library"]) == 0
    listing = capsys.readouterr().out
    assert all(f"\n{name}: " in listing for name in CASES)
    assert main(["library", "Bus"]) == 0
    assert "Voter" not in capsys.readouterr().out
    assert main(["library", "Buss"]) == 2
    assert "did you mean 'Bus'?" in capsys.readouterr().err
