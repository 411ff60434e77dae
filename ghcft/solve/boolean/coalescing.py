"""Coalescing: an AND takes in the ANDs that it alone reads, and so does an OR its ORs."""

from ghcft.kernel import AND
from ghcft.solve.boolean.circuit import Circuit


def coalesced(circuit: Circuit) -> Circuit:
    """The same function with wider and fewer gates. Working from the top copies each input once."""
    readers = circuit.readers()
    gates = list(circuit.gates)
    for index in range(len(gates) - 1, 0, -1):
        if readers[index] and gates[index][0] == AND:
            inputs = []
            pending = list(reversed(gates[index][1]))
            while pending:
                literal = pending.pop()
                operator, below, _ = gates[literal >> 1]
                if operator == AND and not literal & 1 and readers[literal >> 1] == 1:
                    readers[literal >> 1] = 0
                    pending.extend(reversed(below))
                else:
                    inputs.append(literal)
            gates[index] = (AND, inputs, 0)
    return Circuit(gates, circuit.root)
