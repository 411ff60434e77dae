"""Timed fault trees against the paper, and against playing the faults out at the ends of their intervals."""

import itertools
import json
import math
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import ghcft
from ghcft.cli import main

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "examples" / "rear_end_collision.yaml"
SECOND = 1 / 3600


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


@pytest.fixture
def timed(tmp_path):
    def run(events, gates, **more):
        path = tmp_path / "model.yaml"
        plant = {"events": {name: {"duration": ends} if ends else {} for name, ends in events.items()}}
        plant |= {"fault_tree": gates, **more}
        path.write_text(json.dumps({"ghcft": 1, "components": {"Plant": plant}, "hazards": {"hazard": "top"}}))
        analysis = ghcft.analyze(ghcft.load(path), measures=["timing"])
        return analysis["hazard"].timing, " ".join(warning.message for warning in analysis.warnings)

    return run


@pytest.mark.parametrize(
    ("path", "b4", "b7", "b1"),
    [
        (ROOT / "ghcft/validation/cases/temporal/rear_end_collision.yaml", "b4", "b7", "b1"),
        (EXAMPLE, "track.points", "locator.start", "protection.order.omission"),
    ],
)
def test_the_papers_figures(path, b4, b7, b1):
    analysis = ghcft.analyze(ghcft.load(path))
    timing = analysis["collision"].timing
    assert not analysis.warnings
    assert timing.window == close((62 * SECOND, 114.1 * SECOND))
    assert timing.events[b1].window == close((2.7 * SECOND, 24 * SECOND))
    assert [timing.events[name].safe_time for name in (b4, b7)] == close([52 * SECOND, 57 * SECOND])
    assert timing.most_urgent[0] == b4
    assert [b4 in one.events for one in timing.cut_sets] == [True, True, False, False, False]
    assert timing.cut_sets[0].arrival_rate == close(1 / (52.5 * 25 * 40 * 10.5 * 5.5 * 758.5))
    assert timing.cut_sets[0].window == close((64.4 * SECOND, 114.1 * SECOND))


intervals = st.tuples(st.integers(0, 9), st.integers(0, 9)).map(sorted)


@st.composite
def trees(draw):
    events = {name: draw(intervals) for name in "abcd"}
    gates = {}
    for name in ("g", "h", "top"):
        inputs = draw(st.lists(st.sampled_from([*events, *gates]), min_size=2, max_size=3, unique=True))
        gates[name] = draw(st.integers(1, len(inputs))), inputs, draw(intervals)
    return events, gates


def played(events, gates, failed, end):
    times = {name: ends[end] if name in failed else math.inf for name, ends in events.items()}
    for name, (votes, inputs, delay) in gates.items():
        enough = (max(times[below] for below in group) for group in itertools.combinations(inputs, votes))
        times[name] = min(enough) + delay[end]
    return times["top"]


@settings(max_examples=60, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(trees())
def test_windows_hold_every_course_of_events(timed, tree):
    events, gates = tree
    formulas = {
        name: {"formula": f"atleast({votes}, {', '.join(inputs)})", "delay": delay}
        for name, (votes, inputs, delay) in gates.items()
    }
    timing, _ = timed(events, formulas)
    subsets = [subset for size in range(5) for subset in itertools.combinations(events, size)]
    times = [time for one in subsets for end in (0, 1) if (time := played(events, gates, one, end)) < math.inf]
    assert timing.window[0] == min(times)
    assert timing.window[1] >= max(times)
    for one in timing.cut_sets:
        assert one.window[0] == played(events, gates, one.events, 0)
        assert timing.window[1] >= one.window[1] >= played(events, gates, one.events, 1)


@pytest.mark.parametrize(
    ("formula", "window"),
    [
        ("a and b and c", (15, 29)),
        ("a or b or c", (11, 29)),
        ("xor(b, c)", (13, 26)),
        ("atleast(2, a, b, c)", (13, 29)),
    ],
)
def test_each_gate(timed, formula, window):
    timing, _ = timed({"a": [1, 9], "b": [3, 4], "c": [5, 6]}, {"top": {"formula": formula, "delay": [10, 20]}})
    assert timing.window == window


def test_a_missing_duration_shortens_the_other_safe_times(timed):
    timing, warnings = timed({"a": [5, 6], "b": None}, {"top": {"formula": "a or b", "delay": [10, 20]}})
    assert timing.window == (10, math.inf)
    assert (timing.events["a"].safe_time, timing.events["b"].safe_time) == (4, None)
    assert timing.most_urgent == ("b", "a")
    assert (timing.cut_sets[0].events, timing.cut_sets[0].arrival_rate) == (("b",), None)
    assert "no safe time for 'b'" in warnings


@pytest.mark.parametrize("formula", ["not b", "pand(a, b)", "held(b, 1 h)"])
def test_a_gate_with_no_rule_opens_the_window(timed, formula):
    gates = {"g": formula, "top": {"formula": "a or g", "delay": [10, 20]}}
    timing, warnings = timed({"a": [5, 6], "b": [7, 8]}, gates)
    assert timing.window == (10, math.inf)
    assert "no rule for 'g" in warnings


def test_a_safe_time_that_counts_on_a_slower_fault_is_named(timed):
    timing, warnings = timed({"a": [0, 1], "b": [100, 100]}, {"top": {"formula": "a and b", "delay": [1, 2]}})
    assert timing.events["a"].safe_time == 100
    assert "less time is left after 'a (3600 s)'" in warnings


def test_members_of_a_common_cause_group_keep_their_durations(timed):
    group = {"both": {"members": ["a", "b"], "beta": 0.1}}
    gates = {"top": {"formula": "a and b", "delay": [10, 20]}}
    timing, warnings = timed({"a": [5, 6], "b": [7, 8]}, gates, common_causes=group)
    assert timing.window == (10, math.inf)
    assert timing.events["a"].safe_time == 4
    assert "no safe time for 'both'," in warnings


def test_a_deep_tree(timed):
    gates = {f"g{i}": {"formula": f"g{i - 1}" if i else "a", "delay": [1, 2]} for i in range(3000)}
    assert timed({"a": [1, 1]}, {**gates, "top": "g2999"})[0].window == (3001, 6001)


def test_every_output_shows_it(tmp_path, capsys):
    assert main(["analyze", str(EXAMPLE)]) == 0
    assert "52 s       0.5 s to 10 s  track.points" in capsys.readouterr().out
    for name in ("report.html", "report.csv"):
        assert main(["report", str(EXAMPLE), "-o", str(tmp_path / name)]) == 0
    page = (tmp_path / "report.html").read_text()
    assert all(words in page for words in ("Timeline of collision", "62 s to 114.1 s", "delay 61.7 s to 90 s"))
    assert "collision,fault,track.points" in (tmp_path / "report.timing.csv").read_text()
    assert main(["export", str(EXAMPLE), "-o", str(tmp_path / "tree.xml")]) == 0
    assert "delays and durations are left out" in (tmp_path / "tree.xml").read_text()


def test_times_on_a_loop_are_refused(timed):
    gates = {"g": {"formula": "a or top", "delay": [100, 100]}, "top": "b or g"}
    with pytest.raises(ghcft.ModelError, match="'g' has a delay or a duration but lies on a loop"):
        timed({"a": [1, 2], "b": [1, 2]}, gates)
