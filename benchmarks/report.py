"""Times a model's HTML report beside its analysis.

python -m benchmarks.report FILE
"""

import sys
import tempfile
from pathlib import Path

from benchmarks.process import Caps, measure

GHCFT = (sys.executable, "-m", "ghcft")
CAPS = Caps(300, 8 << 30)


def main(model: str) -> int:
    """The status is 1 if the report is over 10 MB, or takes over three times the analysis plus 5 s."""
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "report.html")
        analysis = measure([*GHCFT, "analyze", model], CAPS)
        report = measure([*GHCFT, "report", model, "-o", str(page)], CAPS)
        if failure := analysis.failure or report.failure:
            print(failure)
            return 1
        megabytes = page.stat().st_size / 1e6
    print("| Analysis s | Report s | Report MB |\n|---:|---:|---:|")
    print(f"| {analysis.seconds:.1f} | {report.seconds:.1f} | {megabytes:.1f} |")
    return int(megabytes > 10 or report.seconds > 3 * analysis.seconds + 5)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
