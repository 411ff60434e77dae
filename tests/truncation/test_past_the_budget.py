"""What a user gets for a tree whose diagram does not fit the budget."""

import json
import random
import subprocess
import sys

import pytest

import ghcft

MEASURES = ["probability", "mean_probability", "frequency", "unreliability"]
SHORT = 0.004


def tangle(tmp_path, law="rate: 1e-6", target="{probability: 0.5}", negated=False):
    """Sixty events in random pairs, which no variable order keeps apart, and one single point."""
    choose = random.Random(1)
    pairs = ["(e{} and e{})".format(*choose.sample(range(60), 2)) for _ in range(95)]
    formula = " or ".join([*pairs, "(alone and not e0)" if negated else "alone"])
    events = "".join(
        f"      {name}: {{{law}}}\n" for name in ["alone", *(f"e{n}" for n in range(60))] if name in formula
    )
    path = tmp_path / "tangle.yaml"
    path.write_text(
        f"ghcft: 1\nmission_time: 1000\nsystem: S\ncomponents:\n  S:\n    events:\n{events}"
        f"    fault_tree:\n      top: {formula}\nhazards:\n  lost: {{when: top, target: {target}}}\n"
    )
    return path


def run(*arguments):
    command = [sys.executable, "-m", "ghcft", *map(str, arguments), "--time-limit", str(SHORT)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_bounds_enclose_the_exact_figures(tmp_path):
    model = ghcft.load(tangle(tmp_path))
    exact = ghcft.analyze(model, measures=[*MEASURES, "cut_sets"])["lost"]
    analysis = ghcft.analyze(model, measures=[*MEASURES, "mttf", "importance", "cut_sets"], time_limit=SHORT, top=1)
    found = analysis["lost"]
    assert exact.exact
    assert (found.exact, found.method) == (False, "decision diagram, truncation")
    for measure in MEASURES:
        low, high = found.bounds[measure]
        assert low <= getattr(exact, measure) <= high == getattr(found, measure)
    assert found.probability < ghcft.analyze(model, time_limit=SHORT / 10)["lost"].probability
    assert (found.mttf, found.importance, found.cut_sets.count) == (None, None, None)
    assert found.cut_sets.listed == exact.cut_sets.listed[:1]
    assert any("no mttf" in warning.message for warning in analysis.warnings)


@pytest.mark.parametrize("change", [{"law": "rate: 1e-6, mttr: 100"}, {"negated": True}])
def test_a_hazard_that_can_end_has_no_unreliability_from_its_probability(tmp_path, change):
    found = ghcft.analyze(ghcft.load(tangle(tmp_path, **change)), measures=MEASURES, time_limit=SHORT)["lost"]
    assert list(found.bounds) == ["probability"]
    assert (found.unreliability, found.frequency, found.simulated) == (None, None, False)


def test_the_exact_method_refuses(tmp_path):
    with pytest.raises(ghcft.ModelError, match="gives bounds"):
        ghcft.analyze(ghcft.load(tangle(tmp_path)), method="exact", time_limit=SHORT)


def test_an_order_target_is_not_judged_on_some_of_the_cut_sets(tmp_path):
    with pytest.raises(ghcft.ModelError, match="'order' cannot be judged"):
        ghcft.analyze(ghcft.load(tangle(tmp_path, target="{order: 2}")), time_limit=SHORT)


def test_every_output_says_what_was_left_out(tmp_path):
    path = tangle(tmp_path)
    sets = json.loads(run("analyze", path, "--format", "json").stdout)["results"][0]["cut_sets"]
    assert (sets["count"], sets["by_order"]) == (None, None)
    assert sets["left_out"].startswith("Not all minimal cut sets")
    run("report", path, "-o", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text()
    for text in (run("analyze", path).stdout, page):
        assert "Not all minimal cut sets" in text
        assert "certified bounds" in text
    assert "Single points of failure: 1." in page
