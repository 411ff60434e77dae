"""A CSV file or a workbook to rows of cells."""

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from architecture.problems import Location, refusal, suggestion
from importers.files import SourceFile

MOST_CELLS = 5_000_000
MOST_UNPACKED = 128 << 20


class Grid(NamedTuple):
    """One way to see the file as a table: a sheet, or the text under one separator. Rows carry their line."""

    file: str
    rows: Sequence[tuple[int, Sequence[object]]]
    sheet: str = ""


def read_cells(file: SourceFile, sheet: str | None) -> Iterator[Grid]:
    """Each way to see the file as a table."""
    if file.data.startswith(b"PK\x03\x04"):
        return _sheets(file, sheet)
    if file.data.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal("this is an old or an encrypted workbook; save it as XLSX or CSV", Location(file.path))
    if sheet is not None:
        raise refusal("a CSV file has no sheets; remove 'sheet'", Location(file.path))
    return _separated(file)


def _separated(file: SourceFile) -> Iterator[Grid]:
    text = file.text()
    for separator in ";\t,":
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True)
        try:
            yield Grid(file.path, [(reader.line_num, row) for row in reader])
        except csv.Error as error:
            if separator == ",":
                message = f"the CSV cannot be read ({error}); look for a stray quotation mark"
                raise refusal(message, Location(file.path, reader.line_num)) from None


def _sheets(file: SourceFile, wanted: str | None) -> Iterator[Grid]:
    place = Location(file.path)
    try:
        from python_calamine import CalamineError, CalamineWorkbook
    except ImportError:
        raise refusal("reading a workbook needs an extra; run: pip install 'ghcft[sheets]'", place) from None
    try:
        _check_size(file)
        book = CalamineWorkbook.from_filelike(io.BytesIO(file.data))
        if wanted is not None and wanted not in book.sheet_names:
            raise refusal(f"there is no sheet '{wanted}'{suggestion(wanted, book.sheet_names)}", place)
        for name in book.sheet_names if wanted is None else [wanted]:
            yield Grid(
                file.path, list(enumerate(book.get_sheet_by_name(name).to_python(skip_empty_area=False), 1)), name
            )
    except (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        NotImplementedError,
        RuntimeError,
        EOFError,
        ValueError,
    ) as error:
        raise refusal(f"the workbook cannot be read ({error}); save it again as XLSX", place) from None


def _check_size(file: SourceFile) -> None:
    """A sheet is read as a full rectangle, so one far cell can cost more than a large file."""
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise refusal("this archive is not an XLSX workbook; save the table as XLSX or CSV", Location(file.path))
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED:
            message = f"the workbook unpacks to over the limit of {MOST_UNPACKED:,} bytes; save the table alone"
            raise refusal(message, Location(file.path))
        for member in archive.namelist():
            if member.startswith("xl/worksheets/"):
                rows = columns = 0
                for cell in re.finditer(
                    rb"""c [^<>]*?\br=["']([A-Z]+)(\d{1,12})["'][^<>]*(?<!/)>""", archive.read(member)
                ):
                    column = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(cell[1][:9])))
                    rows, columns = max(rows, int(cell[2])), max(columns, column)
                if rows * columns > MOST_CELLS:
                    message = f"a sheet spans more than the limit of {MOST_CELLS:,} cells; save the table alone"
                    raise refusal(message, Location(file.path))
