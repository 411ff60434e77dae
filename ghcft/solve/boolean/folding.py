"""Constant folding: removes constants, repeated inputs and gates that only pass an input on."""

from ghcft.kernel import AND, ATLEAST, XOR
from ghcft.solve.boolean.circuit import FALSE, TRUE, Builder, Circuit, rewritten


def folded(circuit: Circuit) -> Circuit:
    """The same function with no constant below the root."""
    return rewritten(circuit, _fold)


def _fold(builder: Builder, operator: int, inputs: list[int], value: int) -> int:
    if operator == AND:
        return _all_of(builder, inputs)
    return _parity(builder, inputs) if operator == XOR else _at_least(builder, inputs, value)


def _all_of(builder: Builder, inputs: list[int]) -> int:
    distinct = dict.fromkeys(inputs)
    distinct.pop(TRUE, None)
    if FALSE in distinct or len({literal >> 1 for literal in distinct}) < len(distinct):
        return FALSE
    return builder.add(AND, distinct) if len(distinct) > 1 else next(iter(distinct), TRUE)


def _parity(builder: Builder, inputs: list[int]) -> int:
    odd: dict[int, bool] = {}
    for literal in inputs:
        odd[literal & ~1] = not odd.get(literal & ~1)
    negated = (sum(inputs) + odd.pop(TRUE, False)) & 1
    rest = [literal for literal, counts in odd.items() if counts]
    return (builder.add(XOR, rest) if len(rest) > 1 else next(iter(rest), FALSE)) ^ negated


def _at_least(builder: Builder, inputs: list[int], needed: int) -> int:
    needed -= inputs.count(TRUE)
    rest = [literal for literal in inputs if literal > FALSE]
    if not 0 < needed <= len(rest):
        return TRUE if needed <= 0 else FALSE
    if needed == 1:
        return _all_of(builder, [literal ^ 1 for literal in rest]) ^ 1
    return _all_of(builder, rest) if needed == len(rest) else builder.add(ATLEAST, rest, needed)
