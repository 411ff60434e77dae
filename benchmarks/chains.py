"""Times whole commands on large component models, and checks each probability against matrix exponentials.

Run `python -m benchmarks.chains [CASE...]`. The default measures are asked for.
"""

import json
import math
import sys
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from scipy.linalg import expm

from benchmarks.process import Caps, measure

Case = tuple[str, float | None]
"""A model's text, and its probability if that is known."""

_CAPS = Caps(120, 8 << 30)
_MISSION = 8760
_STRESS = 1e-6
_UNIT = f"""ghcft: 1
mission_time: {_MISSION} h
system: Plant
components:
  Supply:
    outputs: [out]
    events: {{surge: {{rate: {_STRESS}}}}}
    fault_tree: {{out.lost: surge}}
  Unit:
    parameters: {{wear: 1e-5}}
    outputs: [out]
    markov_chain: &chain
      initial: good
      transitions:
        - {{from: good, to: worn, rate: wear}}
        - {{from: worn, to: down, rate: 1e-3}}
        - {{from: down, to: good, repair: 0.1}}
      outputs: {{out.lost: [down]}}
  Fed:
    parameters: {{wear: 1e-5}}
    inputs: [feed]
    outputs: [out]
    markov_chain:
      <<: *chain
      transitions:
        - {{from: good, to: worn, rate: wear, inputs: [feed.lost]}}
        - {{from: worn, to: down, rate: 1e-3}}
        - {{from: down, to: good, repair: 0.1}}
"""


def _wear(index: int) -> float:
    return 1e-5 + index * 1e-9


def _down(wear: float) -> float:
    return float(expm(np.array([[-wear, wear, 0], [0, -1e-3, 1e-3], [0.1, 0, -0.1]]) * _MISSION)[0, 2])


def _plant(count: int, sources: dict[int, str], supplies: Sequence[str], hazard: str) -> str:
    lines = ["  Plant:", "    parts:", *(f"      {name}: Supply" for name in supplies)]
    for index in range(count):
        kind = "Fed" if index in sources else "Unit"
        lines.append(f"      u{index}: {{type: {kind}, parameters: {{wear: {_wear(index)!r}}}}}")
    lines += ["    connections:", *(f"      - {source}.out -> u{index}.feed" for index, source in sources.items())]
    return _UNIT + "\n".join([*lines, "hazards:", f"  lost: {hazard}", ""])


def _groups(count: int) -> str:
    """Of each five units, two are needed out of the first three, and one out of the other two."""
    gates = "atleast(2, {}, {}, {}) or ({} and {})"
    return " or ".join(gates.format(*(f"u{i + k}.out.lost" for k in range(5))) for i in range(0, count, 5))


def many(count: int) -> Case:
    """Repairable chains with different rates. Every fifth is fed by an event of its own."""
    sources = {index: f"s{index}" for index in range(0, count, 5)}
    down = np.array([_down(_wear(index) + _STRESS * (index in sources)) for index in range(count)])
    a, b, c, d, e = down.reshape(-1, 5).T
    clear = np.log1p(-(a * b + a * c + b * c - 2 * a * b * c)).sum() + np.log1p(-d * e).sum()
    return _plant(count, sources, list(sources.values()), _groups(count)), -math.expm1(clear)


def line(count: int) -> Case:
    """Each chain feeds the next."""
    return _plant(count, {index: f"u{index - 1}" for index in range(1, count)}, [], f"u{count - 1}.out.lost"), None


def shared(count: int) -> Case:
    """One supply feeds every chain."""
    return _plant(count, dict.fromkeys(range(count), "supply"), ["supply"], _groups(count)), None


def grid(ages: int, faults: int) -> Case:
    """One chain: slow ageing, beside faults that are repaired a million times faster than they come, for ten years.

    The two are independent, so the probability is a product.
    """
    hours, ageing, failure, repair = 87600, ages / 2 / 87600, 1e-4, 100
    lines = ["ghcft: 1", f"mission_time: {hours} h", "hazards: {lost: out.lost}", "components:", "  Grid:"]
    lines += ["    outputs: [out]", "    markov_chain:", "      initial: s0_0", "      transitions:"]
    for age in range(ages):
        for count in range(faults):
            moves = (age + 1, count, f"rate: {ageing!r}"), (age, count + 1, f"rate: {failure}")
            for to_age, to_count, rate in (*moves, (age, count - 1, f"repair: {repair}")):
                if to_age < ages and 0 <= to_count < faults:
                    lines.append(f"        - {{from: s{age}_{count}, to: s{to_age}_{to_count}, {rate}}}")
    old = 2 * ages // 3
    lost = ", ".join(f"s{age}_{count}" for age in range(old, ages) for count in range(2, faults))
    mean = ageing * hours
    aged = sum(math.exp(k * math.log(mean) - mean - math.lgamma(k + 1)) for k in range(old, 4 * ages))
    return "\n".join([*lines, f"      outputs: {{out.lost: [{lost}]}}", ""]), aged * (failure / repair) ** 2


CASES: dict[str, Callable[[], Case]] = {
    "many-1000": partial(many, 1000),
    "many-10000": partial(many, 10_000),
    "line-200": partial(line, 200),
    "shared-10000": partial(shared, 10_000),
    "grid-100000": partial(grid, 400, 250),
}


def main(names: Sequence[str]) -> None:
    """Print a line for each case."""
    for name in names or CASES:
        text, expected = CASES[name]()
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, "model.yaml")).write_text(text)
            run = measure([str(Path(sys.executable).with_name("ghcft")), "analyze", str(path), "--format=json"], _CAPS)
        outcome = run.failure
        if not outcome:
            found = json.loads(run.output)["results"][0]["probability"]
            outcome = f"{found:.9g}" + (f", relative error {abs(found / expected - 1):.1g}" if expected else "")
        print(f"{name:14}{run.seconds:7.1f} s{run.peak_bytes / 1e6:7.0f} MB  {outcome}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
