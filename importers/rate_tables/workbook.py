"""The sheets of an XLSX workbook as the user sees them.

calamine gives the values. What else decides their meaning is read from the sheet's XML: number formats that show a
unit, errors, formulas that were never calculated, and merged cells.
"""

import datetime
import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from typing import Any
from xml.parsers import expat

from architecture.extras import missing_extra
from architecture.problems import Location, refusal, suggestion
from architecture.units import is_unit
from importers.archives import members
from importers.files import SourceFile
from importers.rate_tables.grid import MOST_CELLS, Grid, Unreadable

MOST_UNPACKED = 128 << 20

_Attributes = Mapping[str, str]
_PERCENT_FORMATS = {"9": "0%", "10": "0.00%"}
_REFERENCE = re.compile(r"([A-Z]{1,7})([0-9]{1,12})")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_DATES = (datetime.date, datetime.time, datetime.timedelta)
_DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, ArithmeticError, LookupError, ValueError)


def sheets(file: SourceFile, wanted: str | None) -> Iterator[Grid]:
    """Each sheet, or the `wanted` one."""
    place = Location(file.path)
    try:
        from python_calamine import CalamineError, CalamineWorkbook
    except ImportError:
        raise missing_extra("sheets", "reading a workbook", place) from None
    try:
        book = _Book(file)
        if wanted is not None and wanted not in book.sheets:
            raise refusal(f"there is no sheet '{wanted}'{suggestion(wanted, book.sheets)}", place)
        layouts = {name: _Layout(book, name) for name in (book.sheets if wanted is None else [wanted])}
        values = CalamineWorkbook.from_filelike(io.BytesIO(file.data))
        for name, layout in layouts.items():
            rows = layout.shown(values.get_sheet_by_name(name).to_python(skip_empty_area=False))
            yield Grid(file.path, list(enumerate(rows, 1)), name)
    except (CalamineError, *_DAMAGE) as error:
        raise refusal(f"the workbook cannot be read ({error}); save it again as XLSX", place) from None


def _parser(start: Callable[[str, _Attributes], None]) -> expat.XMLParserType:
    """A parser that builds no tree and drops the prefixes of tags."""

    def no_entities(*_: object) -> None:
        raise ValueError("it has a document type")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = no_entities
    parser.StartElementHandler = lambda tag, attributes: start(tag.rpartition(":")[2], attributes)
    return parser


class _Book:
    """`units` has the unit that each cell style shows, and `lengths` the length of each shared text.

    `cells` and `characters` count what the sheets will take in memory, before any is built.
    """

    def __init__(self, file: SourceFile) -> None:
        self.place = Location(file.path)
        found = members(file, lambda name: name.lower().endswith((".xml", ".rels")), MOST_UNPACKED)
        self._parts = {one.path[len(file.path) + 1 :].replace("\\", "/").lower(): one.data for one in found}
        if "xl/workbook.xml" not in self._parts:
            raise refusal("this archive is not an XLSX workbook; save the table as XLSX or CSV", self.place)
        targets = {one.get("Id"): one.get("Target", "") for _, one in self._tags("xl/_rels/workbook.xml.rels")}
        self.sheets: dict[str, bytes] = {}
        self.uncalculated = False
        for tag, one in self._tags("xl/workbook.xml"):
            if tag == "sheet":
                target = targets[{key.rpartition(":")[2]: value for key, value in one.items()}["id"]]
                part = target if target.startswith("xl/") else posixpath.join("/xl", target)
                self.sheets[one["name"]] = self._parts[posixpath.normpath(part).lstrip("/").lower()]
            self.uncalculated |= one.get("fullCalcOnLoad") in ("1", "true")
        self.units, self.lengths = self._units(), self._lengths()
        self.cells = self.characters = self.unpacked = 0

    def _tags(self, part: str) -> list[tuple[str, _Attributes]]:
        found: list[tuple[str, _Attributes]] = []
        _parser(lambda *tag: found.append(tag)).Parse(self._parts.get(part, b"<none/>"), True)
        return found

    def _units(self) -> dict[str, str]:
        codes, units, section = dict(_PERCENT_FORMATS), list[str](), ""
        for tag, one in self._tags("xl/styles.xml"):
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                codes[one["numFmtId"]] = one.get("formatCode", "")[:255]
            elif (section, tag) == ("cellXfs", "xf"):
                units.append(_unit_shown(codes.get(one.get("numFmtId", ""), "")))
        return {str(style): unit for style, unit in enumerate(units) if unit}

    def _lengths(self) -> list[int]:
        lengths: list[int] = []

        def start(tag: str, attributes: _Attributes) -> None:
            if tag == "si":
                lengths.append(0)
            elif int(attributes.get("uniqueCount", 0)) > MOST_UNPACKED:  # calamine would reserve room for them
                raise ValueError("its count of texts is wrong")

        def count(text: str) -> None:
            if lengths:
                lengths[-1] += len(text)

        parser = _parser(start)
        parser.CharacterDataHandler = count
        parser.Parse(self._parts.get("xl/sharedstrings.xml", b"<none/>"), True)
        return lengths

    def check_size(self) -> None:
        """A sheet is read as a full rectangle, and a shared text is copied into each cell that has it."""
        if self.cells > MOST_CELLS:
            message = f"the sheets span more than the limit of {MOST_CELLS:,} cells; name a 'sheet', or save it alone"
            raise refusal(message, self.place)
        if max(self.characters, self.unpacked) > MOST_UNPACKED:
            raise refusal(f"the workbook unpacks to over {MOST_UNPACKED:,} bytes; save the table alone", self.place)


def _unit_shown(code: str) -> str:
    """The unit that a number format puts beside a number. "percent" is a `%` that also shows it 100 times larger."""
    if "%" in _LITERAL.sub("", code).partition(";")[0]:
        return "percent"
    literal = "".join(map("".join, _LITERAL.findall(code.partition(";")[0]))).strip()
    return literal.lower().replace("percent", "%") if is_unit(literal) else ""


def _position(reference: str) -> tuple[int, int]:
    """The row and the column of a cell such as B7, from 1."""
    if not (match := _REFERENCE.fullmatch(reference.upper())) or not int(match[2]):
        raise ValueError("a cell's address is wrong")
    return int(match[2]), sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(match[1])))


class _Layout:
    """What one sheet says about its cells, beside their values."""

    def __init__(self, book: _Book, name: str) -> None:
        self._book = book
        self._row = self._column = self._height = self._width = 0
        self._cell: _Attributes = {}
        self._tag = ""
        self._notes: dict[tuple[int, int], str | Unreadable] = {}
        self._formulas: set[tuple[int, int]] = set()
        self._merged: list[tuple[int, int, int]] = []
        book.unpacked += len(book.sheets[name])
        book.check_size()
        parser = _parser(self._start)
        parser.CharacterDataHandler = self._text
        parser.Parse(book.sheets[name], True)

    def _start(self, tag: str, attributes: _Attributes) -> None:
        self._tag = tag
        if tag == "c":
            self._cell = attributes
            self._row, self._column = _position(attributes["r"]) if "r" in attributes else (self._row, self._column + 1)
        elif tag in ("v", "is", "f"):
            self._filled(tag)
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            self._merged.append((*_position(first), _position(last or first)[0]))

    def _filled(self, tag: str) -> None:
        place = self._row, self._column
        if self._row > self._height or self._column > self._width:
            self._book.cells -= self._height * self._width
            self._height, self._width = max(self._height, self._row), max(self._width, self._column)
            self._book.cells += self._height * self._width
            self._book.check_size()
        if tag == "f":
            self._formulas.add(place)
        elif self._cell.get("t") == "e":
            self._notes[place] = Unreadable("shows an error; mend its formula")
        elif unit := self._book.units.get(self._cell.get("s", "0")):
            self._notes[place] = unit

    def _text(self, text: str) -> None:
        if self._tag == "v" and self._cell.get("t") == "s" and text.strip():
            self._book.characters += self._book.lengths[int(text)]
            self._book.check_size()

    def shown(self, rows: list[list[Any]]) -> list[list[object]]:
        """The values, changed in place to what they mean. A cell that is merged downward holds for each row."""
        for row, cells in enumerate(rows, 1):
            for column, value in enumerate(cells, 1):
                if value != "" or (row, column) in self._notes or (row, column) in self._formulas:
                    cells[column - 1] = self._meaning(value, (row, column))
        filled = set()
        for row, column, last in self._merged:
            for below in range(row, min(last, len(rows)) if rows and column <= len(rows[0]) else 0):
                if (below, column) in filled:
                    raise ValueError("merged cells overlap")
                filled.add((below, column))
                rows[below][column - 1] = rows[row - 1][column - 1]
        return rows

    def _meaning(self, value: object, place: tuple[int, int]) -> object:
        if isinstance(note := self._notes.get(place), Unreadable):
            return note
        # Programs that write formulas without calculating them store 0 or nothing as the result.
        if self._book.uncalculated and place in self._formulas and value in (0, ""):
            return Unreadable("has a formula with no stored result; open the workbook, recalculate and save it")
        if isinstance(value, _DATES):
            return Unreadable("is formatted as a date or a time of day; format it as a number, and type it again")
        if note and type(value) in (int, float):
            return f"{Decimal(repr(value)).scaleb(2):e} %" if note == "percent" else f"{value:.17e} {note}"
        return value
