"""Variable orders. No one heuristic suits every tree, so several depth-first walks are offered."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from ghcft.kernel import LEAF, Gate

Arrange = Callable[[list[int]], list[int]]


def orders(gates: Sequence[Gate]) -> Iterator[list[int]]:
    """Different orders of the variables below the last gate, made as they are asked for."""
    seen: list[list[int]] = []
    for arrange in _arrangements(gates):
        if (order := _walk(gates, arrange)) not in seen:
            seen.append(order)
            yield order


def _arrangements(gates: Sequence[Gate]) -> Iterator[Arrange]:
    """Ways to line up the inputs of a gate."""
    yield lambda below: sorted(below, key=lambda x: gates[x][0] != LEAF)
    reads = [[] if operator == LEAF else [x >> 1 for x in inputs] for operator, inputs, _ in gates]
    readers = Counter(index for below in reads for index in below)
    leaves, shares = _leaves(reads), _shares(reads)
    yield lambda below: sorted(below, key=lambda x: (gates[x][0] != LEAF, -leaves[x]))
    yield lambda below: sorted(below, key=lambda x: -shares[x])
    yield lambda below: sorted(below, key=lambda x: (-readers[x], leaves[x]))
    yield lambda below: sorted(below, key=lambda x: -leaves[x])
    yield lambda below: sorted(reversed(below), key=lambda x: gates[x][0] == LEAF)
    yield lambda below: sorted(below, key=lambda x: leaves[x])


def _leaves(reads: Sequence[Sequence[int]]) -> list[float]:
    """How many leaves each gate would have if nothing were shared."""
    leaves: list[float] = []
    for below in reads:
        leaves.append(sum(leaves[index] for index in below) or 1.0)
    return leaves


def _shares(reads: Sequence[Sequence[int]]) -> list[float]:
    """What reaches each gate if the last has 1 and each divides its own among its inputs (Minato, 1990)."""
    shares = [0.0] * (len(reads) - 1) + [1.0]
    for index in reversed(range(len(reads))):
        for below in reads[index]:
            shares[below] += shares[index] / len(reads[index])
    return shares


def _walk(gates: Sequence[Gate], arrange: Arrange) -> list[int]:
    order: dict[int, None] = {}
    seen = [False] * len(gates)
    pending = [len(gates) - 1]
    while pending:
        index = pending.pop()
        if not seen[index]:
            seen[index] = True
            operator, inputs, value = gates[index]
            if operator == LEAF:
                order[value] = None
            else:
                pending.extend(reversed(arrange([literal >> 1 for literal in inputs])))
    return list(order)
