"""Times importance for all events, and 10,000 uncertainty samples, on Open-PSA files with ghcft and with SCRAM.

python -m benchmarks.importance FILE... [--repeats N]
"""

import argparse
import os
import shutil
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from lxml import etree

from benchmarks.process import Caps, best_of

GHCFT = (sys.executable, "-m", "ghcft", "analyze", "--format", "json", "--measures")
SCRAM = ("scram", "--bdd", "--probability", "true")
CAPS = Caps(120, 8 << 30)


def main(argv: Sequence[str] | None = None) -> int:
    """Print a Markdown table. The status is 1 if a tool fails or ghcft is ever the slower."""
    parser = argparse.ArgumentParser("python -m benchmarks.importance", description=__doc__.splitlines()[0])
    parser.add_argument("files", type=Path, nargs="+", help="fault trees whose events have fixed probabilities")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each command; the fastest counts (default: 3)")
    arguments = parser.parse_args(argv)
    if not shutil.which(SCRAM[0]):
        parser.error("scram is not on the PATH; on Debian, install it with 'apt-get install scram'")
    if arguments.repeats < 1:
        parser.error("--repeats must be above 0")
    print("| File | Task | ghcft s | SCRAM s |\n|---|---|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        wins = [won for path in arguments.files for won in _compare(path, Path(folder), arguments.repeats)]
    return int(not all(wins))


def _compare(path: Path, folder: Path, repeats: int) -> list[bool]:
    """SCRAM leaves out of its importance the events in no cut set that it derived, so only sampling has `-l 1`."""
    uncertain = str(_with_deviates(path, folder / path.name))
    tasks = {
        "importance": (["importance", str(path)], ["--importance", "true", str(path)]),
        "uncertainty": (
            ["uncertainty", "--samples", "10000", uncertain],
            ["-l", "1", "--uncertainty", "true", "--num-trials", "10000", uncertain],
        ),
    }
    wins = []
    for task, (ours, theirs) in tasks.items():
        runs = [best_of(repeats, command, CAPS) for command in ([*GHCFT, *ours], [*SCRAM, "-o", os.devnull, *theirs])]
        cells = [run.failure or f"{run.seconds:.2f}" for run in runs]
        print(f"| {path.stem} | {task} | {' | '.join(cells)} |", flush=True)
        wins.append(not any(run.failure for run in runs) and runs[0].seconds < runs[1].seconds)
    return wins


def _with_deviates(source: Path, target: Path) -> Path:
    """A copy in which each probability is the mean of a lognormal distribution with an error factor of 3."""
    tree = etree.parse(source, etree.XMLParser(resolve_entities=False))
    for mean in tree.findall(".//define-basic-event/float"):
        arguments = mean.attrib.pop("value"), "3", "0.95"
        mean.tag = "lognormal-deviate"
        for value in arguments:
            etree.SubElement(mean, "float", value=value)
    tree.write(target)
    return target


if __name__ == "__main__":
    sys.exit(main())
