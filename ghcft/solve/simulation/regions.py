"""The regions of a chain: sets of states among which ticks readily move to and fro.

A run skips the ticks within a region. A move to another is rare or lasting, so splitting must see it to follow it.
So is the way to a state that the chain is seldom in, even if each step of it is likely.
"""

from collections.abc import Sequence

import numpy as np

from ghcft.kernel.markov import Sparse
from ghcft.kernel.product import CHAIN, JUMP, TIMED, ChainStep, Unit
from ghcft.solve.markov.long_run import limit
from ghcft.solve.markov.process import Indices, Process

_RARE = 3e-3
_BAND = 300


def with_regions(units: Sequence[Unit]) -> list[Unit]:
    """The units, with the region of each state in the `table` of each chain."""
    return [unit._replace(table=_regions(unit)) if unit.kind == CHAIN else unit for unit in units]


def _regions(chain: Unit) -> tuple[int, ...]:
    ready = [step for step in chain.steps if step.firing != TIMED and (step.firing != JUMP or step.rate >= _RARE)]
    regions = _components(chain.size, ready)
    if jumps := [step for step in ready if step.firing == JUMP and step.origin != step.target]:
        regions += chain.size * _bands(chain.size, jumps)
    return tuple(regions.tolist())


def _ends(steps: Sequence[ChainStep]) -> tuple[Indices, Indices]:
    origins, targets = [step.origin for step in steps], [step.target for step in steps]
    return np.array(origins, dtype=np.int64), np.array(targets, dtype=np.int64)


def _components(size: int, steps: Sequence[ChainStep]) -> Indices:
    components = np.empty(size, dtype=np.int64)
    Sparse(size, size, *_ends(steps), np.ones(len(steps))).components(components)
    return components


def _bands(size: int, jumps: Sequence[ChainStep]) -> Indices:
    """By how many factors of `_BAND` each state is rarer, in the long run, than the likeliest of its component."""
    (origins, targets), components = _ends(jumps), _components(size, jumps)
    chances = np.array([step.rate for step in jumps])
    moves = Process(np.full(size, 1 / size), origins, targets, chances, np.full(len(jumps), -1), components)
    shares = limit(moves.only(components[origins] == components[targets]))
    greatest = np.zeros(size)
    np.maximum.at(greatest, components, shares)
    return np.asarray(np.log(np.maximum(shares / greatest[components], 1e-300)) // -np.log(_BAND), dtype=np.int64)
