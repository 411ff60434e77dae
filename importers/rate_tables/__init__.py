"""Failure data from a CSV or XLSX table: event or parameter, value, unit, source."""

from architecture.model import InputFile, TableRow
from importers.files import read_file
from importers.rate_tables.cells import read_cells
from importers.rate_tables.header import find_table
from importers.rate_tables.rows import table_rows


def read(path: str, sheet: str | None = None) -> tuple[tuple[TableRow, ...], InputFile]:
    """The rows of a table, and what a result says about its file."""
    file = read_file(path)
    return table_rows(find_table(read_cells(file, sheet), path)), file.record()
