"""One side of a comparison, read from the JSON form of an analysis."""

import json
import math
import os
from collections.abc import Mapping
from typing import Any, NamedTuple

from architecture.problems import Location, refusal
from ghcft.report.json_result import FORMAT_VERSION
from ghcft.solve.results import FIGURES

Events = tuple[str, ...]


class Sets(NamedTuple):
    """The number of all minimal cut sets of each order, and those that are known by their events."""

    by_order: Mapping[int, int]
    listed: tuple[Events, ...]


class Hazard(NamedTuple):
    """`figures` has those that were computed. `met` is None without a target. `states` has each module's."""

    mission_time: float | None
    exact: bool
    figures: Mapping[str, float | None]
    met: bool | None
    limits: tuple[tuple[str, float | None], ...]
    sets: Sets | None
    bounds: Mapping[str, tuple[float, float]]
    states: tuple[int, ...]


class Revision(NamedTuple):
    """Hazards by name, and the warnings that went with them."""

    hazards: Mapping[str, Hazard]
    warnings: tuple[str, ...]


def stored(path: str) -> Revision | None:
    """The result in a file, or None if the file is something else, such as a model."""
    if not os.path.isfile(path):
        return None
    try:
        with open(path, "rb") as stream:
            if b"{" not in stream.read(256):
                return None
            stream.seek(0)
            document = json.load(stream)
    except (OSError, ValueError, RecursionError):
        return None
    if not isinstance(document, dict) or "results" not in document:
        return None
    try:
        return revision(document)
    except (AttributeError, KeyError, OverflowError, TypeError, ValueError):
        message = "this is no result that this version can read; write it again with 'ghcft analyze --format json'"
        raise refusal(message, Location(path)) from None


def revision(document: Mapping[str, Any]) -> Revision:
    """The revision that a JSON document describes."""
    if document["ghcft"] != FORMAT_VERSION:
        raise ValueError("another layout")
    hazards = {str(entry["name"]): _hazard(entry) for entry in document["results"]}
    return Revision(hazards, tuple(map(str, document["warnings"])))


def _hazard(entry: Mapping[str, Any]) -> Hazard:
    target, found, sets = entry.get("target") or {}, entry.get("cut_sets"), None
    if found is not None and found["by_order"] is not None:
        listed = tuple(tuple(sorted(map(str, cut_set["events"]))) for cut_set in found["listed"])
        sets = Sets({int(order): int(count) for order, count in found["by_order"].items()}, listed)
    figures = {name: _figure(entry[name]) for name in FIGURES if name in entry}
    if "cost" in entry:
        figures["cost"] = _figure(entry["cost"] and entry["cost"]["total"])
    return Hazard(
        _figure(entry["mission_time"]),
        entry["exact"] is True,
        figures,
        target["met"] is True if target else None,
        tuple((str(check["measure"]), _figure(check["limit"])) for check in target.get("checks", ())),
        sets,
        {str(name): (float(least), float(greatest)) for name, (least, greatest) in entry.get("bounds", {}).items()},
        tuple(int(module["states"] or 0) for module in entry.get("modules", ())),
    )


def _figure(value: float | str | None) -> float | None:
    return None if value is None or math.isnan(float(value)) else float(value)
