"""An analysis as JSON. Times are hours and rates are per hour; infinity is "inf" and an undefined value is null."""

import json
import math

from ghcft.solve.results import FIGURES, Analysis, CutSet, CutSets, Result

FORMAT_VERSION = 1


def render(analysis: Analysis, version: str) -> str:
    """The document, as written by this `version` of the program. It has only the measures that were computed."""
    document = {
        "ghcft": FORMAT_VERSION,
        "version": version,
        "name": analysis.name,
        "files": [{"path": file.path, "sha256": file.sha256} for file in analysis.files],
        "libraries": [{"name": library.name, "version": library.version} for library in analysis.libraries],
        "warnings": [str(warning) for warning in analysis.warnings],
        "results": [_result(result) for result in analysis.results],
    }
    return json.dumps(document, indent=2, allow_nan=False)


def _result(result: Result) -> dict[str, object]:
    entry: dict[str, object] = {
        "name": result.name,
        "description": result.description,
        "mission_time": _number(result.mission_time),
        "method": result.method,
        "exact": result.exact,
        "assumptions": list(result.assumptions),
    }
    entry.update((name, _number(getattr(result, name))) for name in FIGURES if name in result.measures)
    if "cut_sets" in result.measures:
        entry["cut_sets"] = result.cut_sets and _cut_sets(result.cut_sets)
    return entry


def _cut_sets(cut_sets: CutSets) -> dict[str, object]:
    return {
        "count": cut_sets.count,
        "by_order": {str(order): count for order, count in sorted(cut_sets.by_order.items())},
        "listed": [_cut_set(cut_set) for cut_set in cut_sets.listed],
    }


def _cut_set(cut_set: CutSet) -> dict[str, object]:
    return {
        "events": list(cut_set.events),
        "probability": _number(cut_set.probability),
        "ranking_only": cut_set.ranking_only,
    }


def _number(value: float | None) -> float | str | None:
    if value is None:
        return None
    return "inf" if value == math.inf else float(value)
