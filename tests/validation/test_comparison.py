"""What passes a check, and all that must not."""

import math

import pytest

from ghcft.validation.comparison import compare, compare_refusal


def faults(expected, simulated=False, **result):
    entry = {"name": "h", "exact": not simulated, "method": "simulation" if simulated else "decision diagram"}
    return [check.fault for check in compare({"h": expected}, [entry | result], simulated)]


def listing(*sets, count=None):
    return {"count": len(sets) if count is None else count, "listed": [{"events": list(events)} for events in sets]}


@pytest.mark.parametrize(
    ("expected", "right", "wrong"),
    [
        (0.5, [0.5, 0.5000004, 0.4999996], [0.5000006, 0.4999994, -0.5, 0, "inf"]),
        (1e-20, [1.0000009e-20], [0.0, 1.000002e-20, 1e-19]),
        (0.0, [0.0, 0], [1e-300, "inf", False]),
        (1.0, [1], [True, "1.0"]),
        ("inf", ["inf"], [1e308, 0.0]),
        ("20.82 FIT", [20.8151e-9, 20.8249e-9], [20.8149e-9, 20.8251e-9, 20.82]),
        ("1.7e-4", [1.651e-4, 1.749e-4], [1.649e-4, 1.751e-4]),
        ("1.70e-4", [1.696e-4], [1.694e-4]),
        ("52 s", [52.4 / 3600], [52.6 / 3600, 52]),
        (True, [True], [False, 1]),
        (False, [False], [True, 0]),
    ],
)
def test_a_value_passes_only_within_its_tolerance(expected, right, wrong):
    for value in right:
        assert faults({"mttf": expected}, mttf=value) == [""], value
    for value in [*wrong, None, math.nan, "nan", {}, []]:
        assert faults({"mttf": expected}, mttf=value) != [""], value
    assert faults({"mttf": expected}) != [""]


def test_a_missing_hazard_fails_each_of_its_checks():
    expected = {"probability": 0.0, "cut_sets": [], "target": {"met": False}, "timing": {"window": [1.0, 2.0]}}
    checks = compare({"h": expected}, [{"name": "other", "exact": True, "probability": 0.0}])
    assert [bool(check.fault) for check in checks] == [True] * 5


def test_the_error_is_relative_to_the_expected_value():
    (check,) = compare({"h": {"mttf": 200.0}}, [{"name": "h", "exact": True, "mttf": 150.0}])
    assert (check.expected, check.result, check.error, check.tolerance) == (200, 150, 0.25, 1e-6)


def test_both_ends_of_a_range_are_checked():
    expected = {"bounds": {"probability": [0.1, 0.2]}}
    for found, failing in [([0.1, 0.2], 0), ([0.1, 0.3], 1), ([0.2, 0.1], 2), ([0.1], 2), (None, 2)]:
        assert sum(map(bool, faults(expected, bounds={"probability": found}))) == failing, found


def test_a_right_value_that_is_marked_inexact_fails():
    assert faults({"mttf": 2.0}, mttf=2.0, exact=False) == ["the result is marked inexact"]


@pytest.mark.parametrize(
    "found",
    [
        listing("ab"),
        listing("ab", "d"),
        listing("a", "c"),
        listing("ab", "c", "d"),
        listing("ab", "c", "c", count=2),
        listing("ab", "c", count=3),
        listing("ab", "c") | {"count": None},
        None,
    ],
)
def test_wrong_cut_sets_fail(found):
    expected = {"cut_sets": [["a", "b"], ["c"]]}
    assert faults(expected, cut_sets=listing("c", "ba")) == [""]
    assert faults(expected, cut_sets=found) != [""]


def test_no_cut_set_differs_from_the_empty_one_and_from_no_answer():
    assert faults({"cut_sets": []}, cut_sets=listing()) == [""]
    assert faults({"cut_sets": []}, cut_sets=listing("")) != [""]
    assert faults({"cut_sets": []}, cut_sets=None) != [""]


def test_an_interval_must_hold_the_value_and_be_narrow():
    def fault(low, high, value=0.5, **more):
        (words,) = faults({"probability": 0.5}, True, probability=value, bounds={"probability": [low, high]}, **more)
        return words

    assert not fault(0.49, 0.52, 0.505)
    assert "expected value" in fault(0.501, 0.52, 0.51)
    assert "expected value" in fault(0.48, 0.499, 0.49)
    assert "estimate" in fault(0.49, 0.51, 0.6)
    assert "wider" in fault(0, 1)
    assert "wider" in fault(0.49, "inf")
    assert "not from a simulation" in fault(0.49, 0.51, method="truncation")
    assert all([fault(math.nan, 0.51), fault(0.49, None), fault(0.49, 0.51, math.nan)])
    assert faults({"probability": 0.5}, True, probability=0.5) != [""]


def test_a_refusal_must_come_and_name_its_words():
    assert not compare_refusal(["battery", "when"], "'battery' is shared; use 'when'").fault
    assert compare_refusal(["battery", "when"], "'battery' is shared").fault == "the message does not name when"
    assert compare_refusal(["battery"], None).fault == "the model was not refused"
