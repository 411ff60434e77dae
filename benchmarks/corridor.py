"""Times the long-run unavailability of the example corridor, and checks it against the closed form.

python -m benchmarks.corridor [--repeats N]
"""

import argparse
import json
import math
import sys
from collections.abc import Sequence
from pathlib import Path

from benchmarks.process import Caps, best_of

GHCFT = (sys.executable, "-m", "ghcft", "analyze", "--format", "json", "--measures", "probability")
FOLDER = Path(__file__).parents[1] / "examples" / "corridor"
CAPS = Caps(120, 4 << 30)
TARGET_SECONDS = 2.0
SECTIONS, UNITS, CLOSED_FROM, RATE, MTTR = 35, 10, 3, 1e-4, 24.0


def unavailability(crew_size: int) -> float:
    """A section is a birth-death process: p(k + 1) / p(k) = (n - k) * rate * mttr / min(k + 1, crew size)."""
    weights = [1.0]
    for failed in range(UNITS):
        weights.append(weights[-1] * (UNITS - failed) * RATE * MTTR / min(failed + 1, crew_size))
    return -math.expm1(SECTIONS * math.log1p(-sum(weights[CLOSED_FROM:]) / sum(weights)))


def main(argv: Sequence[str] | None = None) -> int:
    """Print a Markdown table. The status is 1 if a run fails, is wrong, or misses the target time."""
    parser = argparse.ArgumentParser("python -m benchmarks.corridor", description=__doc__.splitlines()[0])
    parser.add_argument("--repeats", type=int, default=3, help="runs of each command; the fastest counts (default: 3)")
    if (repeats := parser.parse_args(argv).repeats) < 1:
        parser.error("--repeats must be above 0")
    print("| Repair | Unavailability | Relative error | Seconds | Peak MB |\n|---|---:|---:|---:|---:|")
    return int(not all([_row("dedicated", UNITS, repeats), _row("shared", 1, repeats)]))


def _row(name: str, crew_size: int, repeats: int) -> bool:
    run = best_of(repeats, [*GHCFT, str(FOLDER / f"{name}.yaml")], CAPS)
    if run.failure:
        print(f"| {name} | {run.failure} | | | |")
        return False
    found: float = json.loads(run.output)["results"][0]["probability"]
    error = abs(found / unavailability(crew_size) - 1)
    print(f"| {name} | {found:.6e} | {error:.0e} | {run.seconds:.2f} | {run.peak_bytes / 1e6:.0f} |")
    return error < 1e-6 and run.seconds < TARGET_SECONDS


if __name__ == "__main__":
    sys.exit(main())
