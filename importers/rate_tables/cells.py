"""A CSV file or a workbook to rows of cells."""

import csv
import io
from collections.abc import Iterable, Iterator

from architecture.problems import Location, refusal
from importers.files import SourceFile
from importers.rate_tables.grid import MOST_CELLS, Grid

_SEPARATORS = ";\t,"


def read_cells(file: SourceFile, sheet: str | None) -> Iterable[Grid]:
    """Each way to see the file as a table."""
    place = Location(file.path)
    if file.data.startswith(b"PK\x03\x04"):
        from importers.rate_tables.workbook import sheets

        return sheets(file, sheet)
    if file.data.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal("this is an old or an encrypted workbook; save it as XLSX or CSV", place)
    if sheet is not None:
        raise refusal("a CSV file has no sheets; remove 'sheet'", place)
    count = file.data.count
    if max(map(count, _SEPARATORS.encode())) + max(map(count, b"\r\n")) > MOST_CELLS:
        raise refusal(f"the table has more than the limit of {MOST_CELLS:,} cells; save the rates alone", place)
    text = file.text()
    return (Grid(file.path, _rows(text, one, file.path), separator=one) for one in _SEPARATORS)


def _rows(text: str, separator: str, path: str) -> Iterator[tuple[int, list[str]]]:
    """Rows are read when they are asked for, so a wrong separator costs little."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for row in reader:
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        message = f"the CSV cannot be read ({error}); look for a stray quotation mark"
        raise refusal(message, Location(path, line)) from None
