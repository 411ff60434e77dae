"""HiP-HOPS failure expressions: AND, OR and NOT over basic events and deviations such as `Omission-Out`."""

import re
from collections.abc import Callable

from architecture.formulas import Formula
from architecture.names import excerpt, format_path
from architecture.problems import Location, refusal
from architecture.syntax import parse_formula
from importers.failure_logic.blocks import Block, End

_OPERATOR = re.compile(r"([()+*~]|(?<![^\s()])(?:AND|OR|NOT|XOR|PAND|POR|SAND)(?![^\s()]))", re.IGNORECASE)
_NATIVE = {"(": "(", ")": ")", "+": "or", "*": "and", "~": "not", "AND": "and", "OR": "or", "NOT": "not"}


def tokens(text: str) -> list[str]:
    """Terms and operators in turn, starting with a term, which may be empty."""
    return [" ".join(piece.split()) for piece in _OPERATOR.split(text)]


def parse(text: str, resolve: Callable[[str], tuple[str, ...] | None], location: Location) -> Formula:
    """The formula. `resolve` gives the path of a term, or None for one that never occurs."""
    pieces = tokens(text)
    for index in range(1, len(pieces), 2):
        if (operator := pieces[index].upper()) not in _NATIVE:
            raise refusal(f"{operator} in {excerpt(text)} is not supported; use AND, OR and NOT", location)
        pieces[index] = _NATIVE[operator]
    for index in range(0, len(pieces), 2):
        if pieces[index]:
            path = resolve(pieces[index])
            pieces[index] = format_path(path) if path else "false"
    return parse_formula(" ".join(pieces), location)


def find_port(scope: Block, name: str) -> End | None:
    """The port with this dotted name. The name may start at the scope, or with the names of the blocks around it."""
    name = name.rpartition("::")[2]
    around = [block.name for block in scope.lineage()]
    prefixes = ["".join(f"{outer}." for outer in reversed(around[:depth])) for depth in range(len(around) + 1)]
    pending = [(scope, name.removeprefix(prefix)) for prefix in reversed(prefixes) if name.startswith(prefix)]
    while pending:
        block, rest = pending.pop()
        if rest in block.inputs or rest in block.outputs:
            return End(block, rest)
        splits = ((rest[: dot.start()], rest[dot.end() :]) for dot in re.finditer(r"\.", rest))
        pending.extend((block.parts[part], tail) for part, tail in splits if part in block.parts)
    return None


def find_deviation(scope: Block, term: str) -> tuple[End, str] | None:
    """The port and failure mode of `class-port` or `class-port-parameter`. Any of the three may hold hyphens."""
    words = term.split("-")
    for stop in range(len(words), 1, -1):
        for start in range(1, stop):
            if end := find_port(scope, "-".join(words[start:stop]).strip()):
                return end, "-".join(word.strip() for word in words[:start] + words[stop:])
    return None
