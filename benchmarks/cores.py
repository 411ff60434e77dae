"""Times a sweep on one core and on all, and checks that both print the same bytes.

python -m benchmarks.cores
"""

import sys
from pathlib import Path

from benchmarks.process import Caps, measure

MODEL = Path(__file__).parents[1] / "examples" / "maintenance.yaml"
SWEEP = (sys.executable, "-m", "ghcft", "sweep", str(MODEL), "--format", "json", "--vary", "interval=30 d..90 d:3000")
CAPS = Caps(300, 8 << 30)


def main() -> int:
    """Print a Markdown table. The status is 1 if a run fails or the outputs differ."""
    one, every = measure([*SWEEP, "--jobs", "1"], CAPS), measure(SWEEP, CAPS)
    verdict = one.failure or every.failure or ("same" if one.output == every.output else "DIFFER")
    print("| One core s | All cores s | Speed-up | Output |\n|---:|---:|---:|---|")
    print(f"| {one.seconds:.1f} | {every.seconds:.1f} | {one.seconds / every.seconds:.2f} | {verdict} |")
    return int(verdict != "same")


if __name__ == "__main__":
    sys.exit(main())
