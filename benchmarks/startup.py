"""Times the whole command on a small fault tree, where start-up is nearly all, beside SCRAM's.

python -m benchmarks.startup FILE [--repeats N]
"""

import argparse
import shutil
import sys
from collections.abc import Sequence

from benchmarks.process import Caps, best_of

GHCFT = (sys.executable, "-m", "ghcft", "analyze", "--format", "json", "--measures", "probability")
SCRAM = ("scram", "--bdd", "--probability", "true", "-l", "1")
CAPS = Caps(60, 4 << 30)
LIMIT = 4.0


def main(argv: Sequence[str] | None = None) -> int:
    """Print a Markdown table. The status is 1 if a tool fails or ghcft takes over `LIMIT` times SCRAM's time."""
    parser = argparse.ArgumentParser("python -m benchmarks.startup", description=__doc__.splitlines()[0])
    parser.add_argument("file", help="a small Open-PSA file")
    parser.add_argument("--repeats", type=int, default=10, help="runs of each command; the fastest counts")
    arguments = parser.parse_args(argv)
    if not shutil.which(SCRAM[0]):
        parser.error("scram is not on the PATH; on Debian, install it with 'apt-get install scram'")
    if arguments.repeats < 1:
        parser.error("--repeats must be above 0")
    commands = [sys.executable, "-c", "pass"], [*GHCFT, arguments.file], [*SCRAM, arguments.file]
    _, ours, theirs = runs = [best_of(arguments.repeats, command, CAPS) for command in commands]
    if failure := ours.failure or theirs.failure:
        print(failure)
        return 1
    print("| Python alone s | ghcft s | SCRAM s | ghcft / SCRAM |\n|---:|---:|---:|---:|")
    print(f"| {' | '.join(f'{run.seconds:.3f}' for run in runs)} | {ours.seconds / theirs.seconds:.2f} |")
    return int(ours.seconds > LIMIT * theirs.seconds)


if __name__ == "__main__":
    sys.exit(main())
