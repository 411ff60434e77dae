"""Structural hashing: gates with the same operator and inputs become one."""

from ghcft.solve.boolean.circuit import Builder, Circuit, rewritten


def hashed(circuit: Circuit) -> Circuit:
    """The same function with no two gates alike."""
    known: dict[tuple[int, ...], int] = {}

    def share(builder: Builder, operator: int, inputs: list[int], value: int) -> int:
        key = (operator, value, *sorted(inputs))
        if key not in known:
            known[key] = builder.add(operator, inputs, value)
        return known[key]

    return rewritten(circuit, share)
