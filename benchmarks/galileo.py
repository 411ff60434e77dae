"""Times the unreliability of each Galileo file in a folder, with ghcft and with Storm.

python -m benchmarks.galileo FOLDER [--hours T] [--at NAME=T] [--skip NAME] [--repeats N] [--seconds S] [--gigabytes G]
"""

import argparse
import importlib.util
import json
import math
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.process import Caps, Run, best_of, measure

GHCFT = (sys.executable, "-m", "ghcft", "analyze", "--format", "json", "--measures", "unreliability")
STORM = (sys.executable, "-m", "benchmarks.storm")
TOLERANCE = 1e-5  # Storm's own precision is 1e-6
_COLUMNS = ("File", "Hours", "ghcft s", "ghcft MiB", "Storm s", "Storm MiB", "Storm / ghcft", "Unreliability")


class Comparison(NamedTuple):
    """Both tools on one file."""

    ghcft: Run
    storm: Run

    @property
    def finished(self) -> bool:
        """Whether both gave an answer."""
        return not (self.ghcft.failure or self.storm.failure)

    def cells(self) -> list[str]:
        """Time and memory of each, and the ratio of the times."""
        cells = [cell for run in self for cell in (f"{run.seconds:.2f}", f"{run.peak_bytes / 2**20:.0f}")]
        return [*cells, f"{self.storm.seconds / self.ghcft.seconds:.2f}" if self.finished else ""]


def main(argv: Sequence[str] | None = None) -> int:
    """Print a Markdown table. The status is 1 if Storm has an answer and ghcft has none, or another."""
    arguments, paths = _arguments(argv)
    caps = Caps(arguments.seconds, int(arguments.gigabytes * 2**30))
    _print_row(_COLUMNS)
    _print_row(["---", *["---:"] * 6, "---"])
    finished, status = [], 0
    for path in paths:
        hours = f"{dict(arguments.at).get(path.stem, arguments.hours):.12g}"
        storm = [*STORM, str(path), hours]
        ours = best_of(arguments.repeats, [*GHCFT, "--mission-time", hours, str(path)], caps)
        both = Comparison(ours, best_of(arguments.repeats, storm, caps))
        verdict, sound = _verdict(both, storm, caps)
        _print_row([path.stem, hours, *both.cells(), verdict])
        finished += [both] * both.finished
        status |= not sound
    if finished:
        total = Comparison(_total([one.ghcft for one in finished]), _total([one.storm for one in finished]))
        _print_row([f"Total, {len(finished)} of {len(paths)}", "", *total.cells(), ""])
    return status


def _arguments(argv: Sequence[str] | None) -> tuple[argparse.Namespace, list[Path]]:
    parser = argparse.ArgumentParser("python -m benchmarks.galileo", description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="each .dft file in it is one model")
    parser.add_argument("--hours", type=float, default=1, help="the mission time (default: 1)")
    parser.add_argument(
        "--at", type=_own_time, action="append", default=[], metavar="NAME=T", help="the mission time of NAME.dft"
    )
    parser.add_argument("--skip", action="append", default=[], metavar="NAME", help="leave out NAME.dft")
    parser.add_argument("--repeats", type=int, default=1, help="runs of each command; the fastest counts (default: 1)")
    parser.add_argument("--seconds", type=float, default=60, help="the time cap of one run (default: 60)")
    parser.add_argument("--gigabytes", type=float, default=4, help="the memory cap of one run (default: 4)")
    arguments = parser.parse_args(argv)
    present = sorted(arguments.folder.resolve().glob("*.dft"))
    if unknown := sorted({*dict(arguments.at), *arguments.skip} - {path.stem for path in present}):
        parser.error(f"there is no {unknown[0]}.dft in {arguments.folder}")
    if not (paths := [path for path in present if path.stem not in arguments.skip]):
        parser.error(f"there are no .dft files to time in {arguments.folder}")
    if not (arguments.hours > 0 and arguments.repeats > 0 and arguments.seconds > 0 and arguments.gigabytes > 0):
        parser.error("--hours, --repeats, --seconds and --gigabytes must be above 0")
    if not importlib.util.find_spec("stormpy"):
        parser.error("Storm is not installed; install it with 'pip install stormpy'")
    return arguments, paths


def _own_time(text: str) -> tuple[str, float]:
    name, _, hours = text.rpartition("=")
    return name, float(hours)


def _verdict(both: Comparison, storm: Sequence[str], caps: Caps) -> tuple[str, bool]:
    """What each tool found, and whether ghcft did as well as Storm."""
    ours = both.ghcft.failure or f"{_our_value(both.ghcft):.6g}"
    theirs = both.storm.failure or f"{_storm_value(both.storm):.6g}"
    if not both.finished:
        return f"ghcft {ours}; Storm {theirs}", bool(both.storm.failure)
    if _agree(both):
        return f"{ours}, agree", True
    if _agree(both._replace(storm=measure([*storm, "--no-symmetry"], caps))):
        return f"{ours}, as Storm without symmetry reduction; with it, {theirs}", True
    return f"DIFFER: ghcft {ours}; Storm {theirs}", False


def _agree(both: Comparison) -> bool:
    return math.isclose(_our_value(both.ghcft), _storm_value(both.storm), rel_tol=TOLERANCE)


def _our_value(run: Run) -> float:
    value = json.loads(run.output)["results"][0]["unreliability"]
    return math.nan if value is None else float(value)


def _storm_value(run: Run) -> float:
    marked = re.search(r"^unreliability=(\S+)", run.output, re.MULTILINE)
    return float(marked[1]) if marked else math.nan


def _total(runs: Sequence[Run]) -> Run:
    return Run(sum(run.seconds for run in runs), max(run.peak_bytes for run in runs), "")


def _print_row(cells: Sequence[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    sys.exit(main())
