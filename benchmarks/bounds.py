"""Shows how the bounds on a tree's probability tighten with the time limit, and which cut sets are reached.

python -m benchmarks.bounds FILE... [--time-limits 3,10,30]
"""

import argparse
import json
import sys

from benchmarks.process import Caps, measure

_CAPS = Caps(seconds=600, memory_bytes=8 << 30)


def main() -> None:
    """Print a line for each file, time limit and hazard. Time and memory are those of the whole command."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--time-limits", default="30")
    arguments = parser.parse_args()
    for path in arguments.files:
        for limit in arguments.time_limits.split(","):
            command = [sys.executable, "-m", "ghcft", "analyze", path, "--format", "json", "--time-limit", limit]
            run = measure(command, _CAPS)
            print(f"{path} --time-limit {limit}: {run.seconds:.1f} s, {run.peak_bytes / 2**20:.0f} MiB {run.failure}")
            for result in [] if run.failure else json.loads(run.output)["results"]:
                low, high = result.get("bounds", {}).get("probability", [result["probability"]] * 2)
                sets = result["cut_sets"]
                reached = f"the {len(sets['listed'])} likeliest" if sets["count"] is None else f"all {sets['count']}"
                print(f"  {result['name']}: {low:.6e} to {high:.6e}, {reached} cut sets", flush=True)


if __name__ == "__main__":
    main()
