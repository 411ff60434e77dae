"""Variable orders. No one heuristic suits every tree, so several are offered."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from operator import or_

from ghcft.kernel import LEAF, Gate

Reads = Sequence[Sequence[int]]
Arrange = Callable[[list[int]], list[int]]


MOST_PAIRS = 4_000_000
"""The orders whose cost is gates times variables are offered up to this product."""
FORCE_ROUNDS = 20


def orders(gates: Sequence[Gate]) -> Iterator[list[int]]:
    """Different orders of the variables below the last gate, made as they are asked for."""
    seen: list[list[int]] = []
    for order in _candidates(gates):
        if order not in seen:
            seen.append(order)
            yield order


def _candidates(gates: Sequence[Gate]) -> Iterator[list[int]]:
    yield _walk(gates, lambda below: sorted(below, key=lambda x: gates[x][0] != LEAF))
    reads = [[] if operator == LEAF else [x >> 1 for x in inputs] for operator, inputs, _ in gates]
    walks = []
    for arrange in _arrangements(gates, reads):
        walks.append(_walk(gates, arrange))
        yield walks[-1]
    if len(gates) * len(walks[0]) <= MOST_PAIRS:
        supports = _supports(gates, reads)
        yield _greedy(gates, reads, supports, lambda new, _: (new, 0))
        yield _greedy(gates, reads, supports, lambda new, whole: (new / whole, whole))
        yield _greedy(gates, reads, supports, lambda new, whole: (new / whole, -whole))
        yield _forced(gates, reads, walks[1])
        yield _forced(gates, reads, walks[3])
        yield _heaviest_first(gates, reads)


def _arrangements(gates: Sequence[Gate], reads: Reads) -> Iterator[Arrange]:
    """Ways to line up the inputs of a gate."""
    readers = Counter(index for below in reads for index in below)
    leaves, shares = _leaves(reads), _shares(reads)
    yield lambda below: sorted(below, key=lambda x: (gates[x][0] != LEAF, -leaves[x]))
    yield lambda below: sorted(below, key=lambda x: -shares[x])
    yield lambda below: sorted(below, key=lambda x: (-readers[x], leaves[x]))
    yield lambda below: sorted(below, key=lambda x: -leaves[x])
    yield lambda below: sorted(reversed(below), key=lambda x: gates[x][0] == LEAF)
    yield lambda below: sorted(below, key=lambda x: leaves[x])


def _leaves(reads: Reads) -> list[float]:
    """How many leaves each gate would have if nothing were shared."""
    leaves: list[float] = []
    for below in reads:
        leaves.append(sum(leaves[index] for index in below) or 1.0)
    return leaves


def _shares(reads: Reads) -> list[float]:
    """What reaches each gate if the last has 1 and each divides its own among its inputs (Minato, 1990)."""
    shares = [0.0] * (len(reads) - 1) + [1.0]
    for index in reversed(range(len(reads))):
        if inputs := reads[index]:
            share = shares[index] / len(inputs)
            for below in inputs:
                shares[below] += share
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


def _supports(gates: Sequence[Gate], reads: Reads) -> list[int]:
    """The variables below each gate, as bits."""
    supports: list[int] = []
    for (operator, _, value), below in zip(gates, reads, strict=True):
        supports.append(1 << value if operator == LEAF else reduce(or_, (supports[x] for x in below), 0))
    return supports


def _greedy(
    gates: Sequence[Gate], reads: Reads, supports: Sequence[int], cost: Callable[[int, int], tuple[float, int]]
) -> list[int]:
    """A walk that takes the cheapest input next, by how many of its variables are new and how many it has."""
    order = []
    unplaced = supports[-1]
    path = [len(gates) - 1]
    while unplaced:
        index = path[-1]
        if not supports[index] & unplaced:
            path.pop()
        elif gates[index][0] == LEAF:
            order.append(gates[index][2])
            unplaced ^= supports[index]
        else:
            new = {x: count for x in reads[index] if (count := (supports[x] & unplaced).bit_count())}
            path.append(min(new, key=lambda x: cost(new[x], supports[x].bit_count())))
    return order


def _forced(gates: Sequence[Gate], reads: Reads, start: Sequence[int]) -> list[int]:
    """Draws each gate and its inputs toward their centre (FORCE: Aloul, Markov and Sakallah, 2003)."""
    ranks = {variable: rank for rank, variable in enumerate(start)}
    places: list[float] = []
    for (operator, _, value), below in zip(gates, reads, strict=True):
        places.append(ranks[value] if operator == LEAF else sum(places[x] for x in below) / max(len(below), 1))
    groups = [[index, *below] for index, below in enumerate(reads) if below]
    counts = Counter(index for group in groups for index in group)
    for _ in range(FORCE_ROUNDS):
        pulls = [0.0] * len(gates)
        for group in groups:
            centre = sum(map(places.__getitem__, group)) / len(group)
            for index in group:
                pulls[index] += centre
        lined_up = sorted((pull / (counts[index] or 1), index) for index, pull in enumerate(pulls))
        for rank, (_, index) in enumerate(lined_up):
            places[index] = rank
    return list(dict.fromkeys(gates[index][2] for _, index in lined_up if gates[index][0] == LEAF))


def _heaviest_first(gates: Sequence[Gate], reads: Reads) -> list[int]:
    """Takes out the leaf with the largest share, again and again (dynamic weights: Minato, 1990)."""
    rest = [list(below) for below in reads]
    readers: list[list[int]] = [[] for _ in gates]
    for index, below in enumerate(reads):
        for x in below:
            readers[x].append(index)
    leaves = [index for index in reversed(range(len(gates))) if gates[index][0] == LEAF]
    order: dict[int, None] = {}
    while leaves:
        leaf = max(leaves, key=_shares(rest).__getitem__)
        leaves.remove(leaf)
        order[gates[leaf][2]] = None
        spent = [leaf]
        for index in spent:
            for reader in readers[index]:
                rest[reader].remove(index)
                if not rest[reader]:
                    spent.append(reader)
    return list(order)
