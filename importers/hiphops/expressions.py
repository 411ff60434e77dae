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
_HYPHEN = re.compile("([-\u2010-\u2014\u2212])")
_FOREIGN_SIGN = re.compile("[&|!\xac\u2227\u2228]")
_MOST_HYPHENS = 50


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


def find_deviation(scope: Block, term: str, location: Location) -> tuple[End, str] | None:
    """The port and failure mode of `class-port` or `class-port-parameter`. Any of the three may hold hyphens."""
    pieces = _HYPHEN.split(term)
    words = pieces[::2]
    if len(words) > _MOST_HYPHENS + 1:
        raise refusal(f"{excerpt(term)} is over the limit of {_MOST_HYPHENS} hyphens; shorten it", location)
    for stop in range(len(words), 1, -1):
        for start in range(1, stop):
            if end := find_port(scope, "".join(pieces[2 * start : 2 * stop - 1]).strip()):
                return end, "-".join(word.strip() for word in words[:start] + words[stop:])
    return None


def refuse_signs(name: str, location: Location) -> None:
    """An operator of another notation would otherwise become a part of a name."""
    if sign := _FOREIGN_SIGN.search(name):
        raise refusal(f"'{sign[0]}' in {excerpt(name)} is not an operator; write AND, OR or NOT", location)
