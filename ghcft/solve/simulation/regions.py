"""The regions of a chain: sets of states among which ticks readily move to and fro.

A run skips the ticks within a region. A move to another is rare or lasting, so splitting must see it to follow it.
"""

from collections.abc import Sequence

import numpy as np

from ghcft.kernel.markov import Sparse
from ghcft.kernel.product import CHAIN, JUMP, TIMED, Unit

_RARE = 1e-4


def with_regions(units: Sequence[Unit]) -> list[Unit]:
    """The units, with the region of each state in the `table` of each chain."""
    return [unit._replace(table=_regions(unit)) if unit.kind == CHAIN else unit for unit in units]


def _regions(chain: Unit) -> tuple[int, ...]:
    ready = [step for step in chain.steps if step.firing != TIMED and (step.firing != JUMP or step.rate >= _RARE)]
    origins = np.array([step.origin for step in ready], dtype=np.int64)
    targets = np.array([step.target for step in ready], dtype=np.int64)
    regions = np.empty(chain.size, dtype=np.int64)
    Sparse(chain.size, chain.size, origins, targets, np.ones(len(ready))).components(regions)
    return tuple(regions.tolist())
