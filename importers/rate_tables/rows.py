"""Cells to named values."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from architecture.model import About, TableRow
from architecture.problems import Location, ModelError, Problem, listing, refusal
from architecture.quantities import Number
from architecture.units import parse_quantity
from importers.rate_tables.cells import Grid

_HEADINGS = {
    "name": ("name", "event", "parameter", "event or parameter", "event/parameter", "basic event"),
    "value": ("value", "rate", "failure rate"),
    "unit": ("unit", "units"),
    "source": ("source", "reference"),
    "description": ("description", "comment", "note", "notes"),
}
_COLUMNS = {heading: column for column, headings in _HEADINGS.items() for heading in headings}
_HEADING = re.compile(r"(.*?) ?(?:[(\[](.*)[)\]])?")
_UNITLESS = frozenset({"probability", "per demand", "/demand", "1/demand", "-", "1"})
_COMMA = re.compile(r"[+-]?\d*,\d+(?:[eE].*|[^\d,.].*)?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}(?![\deE]).*")


class _Header(NamedTuple):
    """Where the table begins, where its columns are, and the unit in the value column's heading."""

    row: int
    width: int
    columns: Mapping[str, Sequence[int]]
    unit: str


def table_rows(grids: Iterable[Grid]) -> tuple[TableRow, ...]:
    """The rows below the header. Raises ModelError with every row that cannot be read."""
    seen = list(grids)
    tables = [(grid, header) for grid in seen if (header := _header(grid))]
    place = Location(seen[0].file if seen else "")
    if not tables:
        raise refusal("there is no header row; name the columns 'name', 'value', 'unit' and 'source'", place)
    if len(tables) > 1 and tables[0][0].sheet:
        sheets = listing(grid.sheet for grid, _ in tables)
        raise refusal(f"sheets {sheets} each hold a table; name each one that you want, as {{file, sheet}}", place)
    grid, header = tables[0]
    body = [(line, cells) for line, cells in grid.rows[header.row + 1 :] if any(map(_text, cells))]
    commas = any(_COMMA.fullmatch(_cell(cells, header, "value")) for _, cells in body)
    rows, problems = [], list[Problem]()
    for line, cells in body:
        try:
            rows.append(_row(cells, header, commas, Location(grid.file, line)))
        except ModelError as error:
            problems += error.problems
    if problems:
        raise ModelError(*problems)
    return tuple(rows)


def _header(grid: Grid) -> _Header | None:
    for index, (line, cells) in enumerate(grid.rows[:100]):
        columns: dict[str, list[int]] = {}
        unit = ""
        for place, cell in enumerate(cells):
            heading = _HEADING.fullmatch(_text(cell)[:200].lower())
            if heading and (column := _COLUMNS.get(heading[1])):
                columns.setdefault(column, []).append(place)
                unit = (heading[2] or "") if column == "value" else unit
        if "name" in columns and "value" in columns:
            if len(columns["value"]) > 1 or len(columns.get("unit", ())) > 1:
                raise refusal("two columns hold values or units; rename one", Location(grid.file, line))
            return _Header(index, len(cells), columns, unit)
    return None


def _text(cell: object) -> str:
    return " ".join(str(cell).split())


def _cell(cells: Sequence[object], header: _Header, column: str) -> str:
    texts = (_text(cells[place]) for place in header.columns.get(column, ()) if place < len(cells))
    return ("." if column == "name" else "; ").join(filter(None, texts))


def _row(cells: Sequence[object], header: _Header, commas: bool, location: Location) -> TableRow:
    name, value, unit = (_cell(cells, header, column) for column in ("name", "value", "unit"))
    place = header.columns["value"][0]
    after = _text(cells[place + 1]) if place + 1 < len(cells) else ""
    split = value.isdigit() and re.match(r"\d+(?:[eE][+-]?\d+)?$", after) and header.columns.get("unit") == [place + 1]
    if split or any(map(_text, cells[header.width :])):
        raise refusal("this row has a cell too many; quote a value or a text that holds a comma", location)
    if not name or not value:
        raise refusal(f"this row has no {'value' if name else 'name'}; fill it in or remove the row", location)
    if commas and isinstance(cells[place], str):
        if _THOUSANDS.fullmatch(value):
            raise refusal(
                f"'{value}' is ambiguous: its separator may mark thousands; write it as 1e3 would be", location
            )
        value = value.replace(",", ".") if _COMMA.fullmatch(value) else value
    unit = unit or header.unit
    unitless = unit.lower() in _UNITLESS
    number = parse_quantity(value if unitless else f"{value} {unit}".strip(), location, "number" if unitless else None)
    if not isinstance(number, Number):
        raise refusal(f"'{value}' is not a number; give '{name}' a value", location)
    about = About(location, _cell(cells, header, "description"), _cell(cells, header, "source"))
    return TableRow(name, number._replace(dimension="number") if unitless else number, about)
