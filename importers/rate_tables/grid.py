"""Rows of cells, whichever kind of file they came from."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

MOST_CELLS = 5_000_000


class Unreadable(NamedTuple):
    """A cell that is an error if it is needed. `fault` continues "the cell ..."."""

    fault: str


class Grid(NamedTuple):
    """One way to see the file as a table: a sheet, or the text under one separator. Rows carry their line."""

    file: str
    rows: Iterable[tuple[int, Sequence[object]]]
    sheet: str = ""
    separator: str = ""
