"""Rate tables as spreadsheets save them give the value that the user sees, or name what is wrong."""

import datetime
import zipfile

import pytest
import xlsxwriter

import ghcft
from importers import rate_tables


def values(path, text=None):
    if text is not None:
        path.write_text(text, "utf-8", newline="")
    return [row.value.value for row in rate_tables.read(str(path))[0]]


def workbook(path, value, shown="General", unit="", heading="value"):
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet("Cover").write(1, 2, 0.5, book.add_format({"num_format": "0%"}))
        sheet = book.add_worksheet("Rates")
        sheet.write_row(0, 1, ["name", heading, "unit"])
        sheet.write_row(1, 1, ["a", None, unit])
        sheet.write(1, 2, value, book.add_format({"num_format": shown}))
    return path


def rewritten(path, member, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert old in parts[member]
    parts[member] = parts[member].replace(old, new)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return path


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('sep=;\r\n"Rates, rev. 3";;\r\n;;\r\nName;Value;Unit\r\n\r\na;1,5E\u221206;1/h\r\n;;\r\n', [1.5e-6]),
        ("name,value\na,1.250", [1.25]),
        ("name;value\na;1.250\nb;0.5", [1.25, 0.5]),
        ("name;value\na;0,125\nb;1250,5\nc;,5", [0.125, 1250.5, 0.5]),
        ("name;value;unit\na;3;1", [3]),
        ("name,value,unit\na,3,1/h", [3]),
        ("name,value,year\na,3,2019", [3]),
        *((f"name,{heading}\na,50", [5e-8]) for heading in ("Value (FIT)", "Rate [ fit ]", "Failure\xa0rate in FIT")),
        ("name,value (FIT),unit\na,50,\na.mttr,2,days\nb,50 FIT,", [5e-8, 48, 5e-8]),
        ("name;value;unit\na;12,5 %;%\nb;12,5\xa0%;probability\nc;12,5;%", [0.125] * 3),
        ("name,value\nd,2", [2]),
    ],
)
def test_text_that_is_read(tmp_path, text, expected):
    assert values(tmp_path / "t.csv", text) == pytest.approx(expected, rel=1e-15, abs=0)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name;value\na;0,5\nb;1.000", ":3: '1.000' is ambiguous"),
        ("name;value\na;50\nb;1.000", ":3: '1.000' is ambiguous"),
        ("name\tvalue\na\t+12.500 FIT", "ambiguous"),
        ("name;value\na;1.000,5", "ambiguous"),
        ("name;value\na;1\u202f000", "ambiguous"),
        ("name,value (FIT),source\na,1,5", "'1,5' is one number"),
        ("name,value,,\na,1,5e-6,", "'1,5e-6' is one number"),
        ("name,value,year\na,1,5 FIT,", "is one number"),
        ("name,value,Einheit\na.mttr,2,d", "'d' seems to be this row's unit"),
        ("All times in days\nname,value\na.mttr,2", "the title says 'in days'"),
        ("name,value,unit (x 1e3)\na,2,FIT", "may change what the units mean"),
        ("name,value (1e-6/h)\na,2", "unknown unit '1e-6/h'"),
        ("name,value (FIT)\na,2 /h", "another unit"),
        ("name,value,unit\na,n/a,FIT", "not a number"),
        ("name,value\n", "no rows"),
        ('name;value;source\na;1;"Handbook\nb;2;Trial\n', ":2: .*quotation mark"),
    ],
)
def test_text_that_is_refused(tmp_path, text, words):
    with pytest.raises(ghcft.ModelError, match=words):
        values(tmp_path / "t.csv", text)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ((0.07, "0%"), 0.07),
        ((0.07, "0.0%", "%"), 0.07),
        ((0.07, "0.00%", "", "Value (%)"), 0.07),
        ((0.07, "0%", "probability"), 0.07),
        ((7, "General", "%"), 0.07),
        ((7, '0"%"'), 0.07),
        ((2, '0 "days"'), 48),
        ((50, '0 "FIT"', "FIT"), 5e-8),
        ((1.125, "#,##0.000", "h"), 1.125),
        (("1,5", "@", "h"), 1.5),
    ],
)
def test_a_cell_means_what_it_shows(tmp_path, cell, expected):
    assert values(workbook(tmp_path / "t.xlsx", *cell)) == pytest.approx([expected], rel=1e-15, abs=0)


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ((datetime.date(2024, 5, 1), "d.m", "FIT"), "date or a time"),
        ((1 / 3, "h:mm", "h"), "date or a time"),
        ((1.5, "[h]:mm"), "date or a time"),
        ((0.07, "0%", "FIT"), "another unit"),
        (("1.000", "@", "FIT"), "ambiguous"),
        (("=1/8760",), "no stored result"),
        ((True,), "not a number"),
    ],
)
def test_cells_that_are_refused(tmp_path, cell, words):
    with pytest.raises(ghcft.ModelError, match=f"t.xlsx:2: .*{words}"):
        values(workbook(tmp_path / "t.xlsx", *cell))


def test_merged_units_calculated_values_and_errors(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["name", "a.mttr", "b.mttr"])
        sheet.write_column(0, 1, ["value", 1])
        sheet.write_formula(2, 1, "=2*B2", None, 2)
        sheet.write(0, 2, "unit")
        sheet.merge_range(1, 2, 2, 2, "d")
    assert values(path) == [24, 48]
    rewritten(path, "xl/worksheets/sheet1.xml", b'<c r="C2" t="s"><v>5</v>', b'<c r="C2" t="e"><v>#N/A</v>')
    with pytest.raises(ghcft.ModelError, match="the unit shows an error"):
        values(path)


@pytest.mark.parametrize(
    ("member", "old", "new", "words"),
    [
        ("xl/worksheets/sheet2.xml", b'<c r="C2"', b'<c\nr="xfd999999"', "5,000,000 cells"),
        ("xl/worksheets/sheet2.xml", b"</sheetData>", b'<row r="4000000"><c/><c><v>1</v></c></row>', "5,000,000"),
        ("xl/sharedStrings.xml", b'uniqueCount="', b'uniqueCount="9999999999', "count of texts"),
    ],
)
def test_sizes_that_a_workbook_only_claims(tmp_path, member, old, new, words):
    with pytest.raises(ghcft.ModelError, match=words):
        values(rewritten(workbook(tmp_path / "t.xlsx", 1), member, old, new))


def test_a_long_text_in_many_cells(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "t.xlsx") as book:
        book.add_worksheet().write_column(0, 0, ["x" * 32_000] * 5000)
    with pytest.raises(ghcft.ModelError, match="134,217,728 bytes"):
        values(path)


def loaded(folder, rows, tables="t.csv"):
    (folder / "t.csv").write_text(f"name,value,unit\n{rows}", "utf-8")
    types = "{Small: {events: worn}, Big: {events: worn}, Top: {parts: {Small: Big, b: Small}}}"
    (folder / "m.yaml").write_text(f"ghcft: 1\ncomponents: {types}\nrate_tables: {tables}")
    return ghcft.load(folder / "m.yaml")


def test_one_value_by_two_rows(tmp_path):
    with pytest.raises(ghcft.ModelError, match=r"t.csv:3: .*already has a value"):
        loaded(tmp_path, "b.worn,9,FIT\nb.worn.rate,1,FIT")
    with pytest.raises(ghcft.ModelError, match="named twice"):
        loaded(tmp_path, "b.worn,9,FIT", "[t.csv, ./t.csv]")


def test_a_row_for_a_part_and_a_type(tmp_path):
    (warning,) = ghcft.check(loaded(tmp_path, "Small.worn,9,FIT"))
    assert "both the part 'Small' and" in warning.message
