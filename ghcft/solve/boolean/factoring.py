"""Factoring: (a and b) or (a and c) becomes a and (b or c), and likewise with AND and OR exchanged."""

from collections import Counter
from collections.abc import Sequence

from ghcft.kernel import AND, LEAF
from ghcft.solve.boolean.circuit import TRUE, Builder, Circuit


def factored(circuit: Circuit) -> Circuit:
    """The same function with common inputs taken out, one level deep. Only gates with one reader are taken apart."""
    readers = circuit.readers()
    builder = Builder()
    new = [TRUE] * len(readers)
    terms: dict[int, Sequence[int]] = {}
    for index, (operator, inputs, value) in enumerate(circuit.gates):
        if readers[index] and index:
            if operator != LEAF:
                inputs = [new[literal >> 1] ^ (literal & 1) for literal in inputs]
            if operator == AND:
                inputs = _factor(builder, inputs, terms)
            new[index] = builder.add(operator, inputs, value)
            if operator == AND and readers[index] == 1 and inputs:
                terms[new[index] ^ 1] = inputs
    return Circuit(builder.gates, new[circuit.root >> 1] ^ (circuit.root & 1))


def _factor(builder: Builder, inputs: Sequence[int], terms: dict[int, Sequence[int]]) -> Sequence[int]:
    """The inputs of an AND. Each that is a negated AND joins those that share its most common input."""
    candidates = [literal for literal in inputs if literal in terms]
    if len(candidates) < 2:
        return inputs
    counts = Counter(below for literal in candidates for below in terms[literal])
    groups: dict[int, list[int]] = {}
    for literal in candidates:
        groups.setdefault(max(terms[literal], key=lambda below: (counts[below], below)), []).append(literal)
    replaced: dict[int, int] = {}
    for group in groups.values():
        if len(group) > 1:
            common = set(terms[group[0]]).intersection(*(terms[literal] for literal in group))
            rests = [builder.add(AND, [x for x in terms[literal] if x not in common]) for literal in group]
            whole = builder.add(AND, [*sorted(common), builder.any_of(rests)])
            replaced.update(dict.fromkeys(group, whole ^ 1))
    return list(dict.fromkeys(replaced.get(literal, literal) for literal in inputs))
