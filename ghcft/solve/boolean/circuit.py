"""The form that the reductions work on: AND, XOR and ATLEAST gates whose inputs may be negated.

A literal is twice a gate's index, plus one if negated. An OR is a negated AND of negated inputs.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ghcft.compose.logic import Node, cone
from ghcft.kernel import AND, ATLEAST, LEAF, XOR, Gate
from ghcft.solve.boolean.function import Function, InStates

TRUE, FALSE = 0, 1


class Circuit(NamedTuple):
    """Gates, each after its inputs. Gate 0 is the AND of nothing. Gates that the root does not reach do not count."""

    gates: Sequence[Gate]
    root: int

    def readers(self) -> list[int]:
        """How often each gate is read, by the root or below it. The root is read once."""
        counts = [0] * len(self.gates)
        counts[self.root >> 1] = 1
        for index in range(self.root >> 1, 0, -1):
            operator, inputs, _ = self.gates[index]
            if counts[index] and operator != LEAF:
                for literal in inputs:
                    counts[literal >> 1] += 1
        return counts


class Builder:
    """Collects the gates of a new circuit."""

    def __init__(self) -> None:
        self.gates: list[Gate] = [(AND, (), 0)]

    def add(self, operator: int, inputs: Iterable[int], value: int = 0) -> int:
        """The literal of a new gate."""
        self.gates.append((operator, tuple(inputs), value))
        return 2 * len(self.gates) - 2

    def any_of(self, inputs: Iterable[int]) -> int:
        """The literal of a new OR."""
        return self.add(AND, [literal ^ 1 for literal in inputs]) ^ 1


Rule = Callable[[Builder, int, list[int], int], int]
"""Gives the literal for a gate, from its operator, its inputs as already rewritten, and its value."""


def rewritten(circuit: Circuit, rule: Rule) -> Circuit:
    """The circuit with a rule applied to each gate that counts, inputs first."""
    builder = Builder()
    new = [TRUE] * len(circuit.gates)
    for index, readers in enumerate(circuit.readers()):
        if readers and index:
            operator, inputs, value = circuit.gates[index]
            if operator == LEAF:
                new[index] = builder.add(LEAF, inputs, value)
            else:
                new[index] = rule(builder, operator, [new[x >> 1] ^ (x & 1) for x in inputs], value)
    return Circuit(builder.gates, new[circuit.root >> 1] ^ (circuit.root & 1))


def lowered(function: Function) -> tuple[Circuit, dict[int, list[int]]]:
    """A function as a circuit, and for each variable the branch that each of its states takes.

    States that no leaf tells apart share a branch, so a large chain costs no more than its outputs do.
    """
    indices = cone(function.nodes, [function.root], function.leaves)
    tests: dict[int, dict[frozenset[int], int]] = {}
    for index in indices:
        if isinstance(leaf := function.leaves.get(index), InStates):
            tests.setdefault(leaf.variable, {})[leaf.states] = FALSE
    builder = Builder()
    branches = {v: _add_leaves(builder, v, function.sizes[v], literals) for v, literals in tests.items()}
    new: dict[int, int] = {}
    for index in indices:
        leaf = function.leaves.get(index)
        if leaf is None:
            node = function.nodes[index]
            new[index] = _add_gate(builder, node, [new[below] for below in node.inputs])
        elif isinstance(leaf, InStates):
            new[index] = tests[leaf.variable][leaf.states]
        else:
            new[index] = TRUE if leaf else FALSE
    return Circuit(builder.gates, new[function.root]), branches


def _add_leaves(builder: Builder, variable: int, size: int, literals: dict[frozenset[int], int]) -> list[int]:
    """Fills in the literal for each set of states, and gives the branch of each state."""
    kinds: dict[tuple[bool, ...], int] = {}
    branches = [kinds.setdefault(tuple([s in states for states in literals]), len(kinds)) for s in range(size)]
    made: dict[tuple[int, ...], int] = {(): FALSE}
    for place, states in enumerate(literals):
        negated = 0 in states
        holding = tuple([branch for kind, branch in kinds.items() if kind[place] != negated])
        if holding not in made:
            made[holding] = builder.add(LEAF, holding, variable)
        literals[states] = made[holding] ^ negated
    return branches


def _add_gate(builder: Builder, node: Node, inputs: list[int]) -> int:
    match node.operator:
        case "not":
            return inputs[0] ^ 1
        case "and":
            return builder.add(AND, inputs)
        case "or":
            return builder.any_of(inputs)
        case "xor":
            return builder.add(XOR, inputs)
        case "atleast":
            return builder.add(ATLEAST, inputs, min(max(node.value, 0), len(inputs) + 1))
    raise ValueError(f"'{node.operator}' is neither a static gate nor a leaf")
