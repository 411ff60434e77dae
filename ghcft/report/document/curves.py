"""How each hazard's figures move over the mission."""

from collections.abc import Iterator

from ghcft.report import drawings
from ghcft.report.document.outline import Figure, Section
from ghcft.report.document.wording import MEASURE_NAMES, RATES
from ghcft.solve.dossier import Dossier
from ghcft.solve.results import Result

_LABELS = {
    **MEASURE_NAMES,
    "probability": "Probability Q(t)",
    "frequency": "Frequency",
    "unreliability": "First occurrence (unreliability)",
}


def chapter(dossier: Dossier) -> Section:
    """A section for each hazard that has curves."""
    hazards = ((result.name, list(figures(dossier, result))) for result in dossier.analysis.results)
    return Section("Over time", [Section(name, charts) for name, charts in hazards if charts])


def figures(dossier: Dossier, result: Result) -> Iterator[Figure]:
    """A chart for each curve. A limit on an average over the mission is not one on a curve, and is not drawn."""
    if (course := dossier.evidence[result.name].course) is None:
        return
    checks = result.target.checks if result.target else ()
    for measure, values in course.curves.items():
        label = _LABELS.get(measure, measure)
        limit = min((check.limit for check in checks if check.measure == measure != "frequency"), default=None)
        axis = "Probability that it has occurred" if measure == "unreliability" else label
        axis += ", per hour" * (measure in RATES)
        title = f"{label} of {result.name}" + ", simulated" * result.simulated
        chart = drawings.curve(title, course.times, {label: values}, "Time, h", axis, limit)
        yield Figure(chart, "chart")
