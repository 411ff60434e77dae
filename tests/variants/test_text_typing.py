"""Native and Galileo files as people save and type them give the clean file's result, or name what is wrong."""

import math
import unicodedata
from pathlib import Path

import pytest

import ghcft
from importers.formats import load_architecture

MODEL, TREE = ((Path(__file__).with_name("text") / name).read_text("utf-8") for name in ("model.yaml", "tree.dft"))
A, B, C = -math.expm1(-0.00125 * 8760), -math.expm1(-2.5e-4 * 8760), 0.125
EXPECTED = {
    MODEL: 1 - math.exp(-3e-4 * 1000 / 60) * (1 - 0.125**2),
    TREE: 1 - math.exp(-1e-6 * 8760) * (1 - A * B - A * C - B * C + 2 * A * B * C),
}
each_sample = pytest.mark.parametrize("sample", EXPECTED, ids=["native", "galileo"])


def changed(text, *pairs):
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def check(folder, data, expected):
    (path := folder / "model").write_bytes(data.encode() if isinstance(data, str) else data)
    analysis = ghcft.analyze(ghcft.load(path), measures=["probability"])
    assert not analysis.warnings
    assert analysis.results[0].probability == pytest.approx(expected, rel=1e-9, abs=0)


@each_sample
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings_and_line_ends(tmp_path, sample, encoding):
    for end in ("\n", "\r\n", "\r"):
        check(tmp_path, changed(sample, "Pump", "C\u0153ur \xe9", "\n", end).encode(encoding), EXPECTED[sample])


@pytest.mark.parametrize(
    "pairs",
    [
        (": up", ": on", "down", "off"),
        (": up", ": yes", "down", "no"),
        (": up", ": null", "down", "1.10"),
        ("main.", "`main pump`.", "main:", "main pump:"),
        ("seized", "\u0437\u0430\u043a\u043b\u0438\u043d\u0438\u043b", "lost", "\u55aa\u5931"),
        *(("1000 min", time) for time in ("1000min", "1000 Minutes", "60000\xa0S", "1E3\u202fMIN")),
        *(("2.5e-4 /h", rate) for rate in ("25E-05 1/h", "250000fit", "2.19 per Year", "2.5e\u22124 h\u207b\xb9")),
        ("2.5e-4 /h", "2.5e-4\u200b h^(-1)"),
        ("0.125", "12.5%"),
        *(("->", arrow) for arrow in ("\u2192", "\u2013>", "\u2011>", "-->", "\u279d")),
        (" or ", " OR ", " and ", " AND ", "atleast", "AtLeast"),
        *((" ", space) for space in "\xa0\u202f\u2003"),
        ("rate: wear}", "rate: wear}\xa0# fitted"),
        ("[0.5, 1e-4]", "[5,1e-5]"),
        # One name in two spellings that look the same.
        ("power.lost:", "power.coup\xe9:", "power.lost ", "power.coupe\u0301 "),
        ("power.lost:", "power.lo\xadst\u200b:"),
        ("power.lost:", "power.too\u2011low:", "power.lost ", "power.too-low "),
        ("main:", "main\xa0pump:", "main.", "`main pump`."),
    ],
)
def test_native_spellings(tmp_path, pairs):
    check(tmp_path, changed(MODEL, *pairs), EXPECTED[MODEL])


@pytest.mark.parametrize(
    "pairs",
    [
        (" or ", " OR ", "2of3", "2OF3", "lambda=", "Lambda = ", "toplevel", "TOPLEVEL"),
        (" ", "\xa0"),
        ("e-", "E\u2212"),
        ('"Pump" l', "\u201cPump 1\u201d l", '"Pump";', '"Pump\xa01";'),
        ('"Pump" l', '"\xe9" l', '"Pump";', '"e\u0301";'),
        ('"A"', "on", '"B"', "no"),
    ],
)
def test_galileo_spellings(tmp_path, pairs):
    check(tmp_path, changed(TREE, *pairs), EXPECTED[TREE])


@pytest.mark.parametrize(
    ("sample", "old", "new", "words"),
    [
        *((MODEL, "1000 min", time, "ambiguous") for time in ("1,000 min", "1 000", "1\u2019000", "1.000.000")),
        *((MODEL, "2.5e-4 /h", rate, "ambiguous") for rate in ("2,5e-4 /h", "1 000/h", "5E-051/h", "5e-51/h")),
        (MODEL, "2.5e-4 /h", "2.5 \xd7 10^-4", "power of ten"),
        (MODEL, "[0.5, 1e-4]", "[0,5, 1e-4]", "'0,5' is ambiguous"),
        (MODEL, "[0.5, 1e-4]", "[{neg: 1e-4}, -0,5]", "'-0,5' is ambiguous"),
        (MODEL, '"atleast(1, main.flow.lost)"', "atleast(1, main.flow.lost)", "put it in quotes"),
        (MODEL, '"atleast(1, main.flow.lost)"', "\u201cmain.flow.lost\u201d", "straight quotes"),
        (MODEL, "blocked: *law", "\xe9: *law\n      e\u0301: *law", "duplicate event"),
        (MODEL, "ghcft: 1", "```yaml\nghcft: 1", "lines of backticks"),
        (TREE, "0.125", "0,125", "comma is ambiguous"),
        (TREE, "1e-6", "1000 FIT", "unit 'FIT'"),
        (TREE, "1e-6", "1e-400", "too small"),
        (TREE, '"Pump" l', "\u201cPump l", "does not end"),
    ],
    ids=lambda value: value[:20],
)
def test_the_cause_is_named(tmp_path, sample, old, new, words):
    with pytest.raises(ghcft.ModelError, match=rf"model:\d+: .*{words}"):
        check(tmp_path, changed(sample, old, new), None)


def test_mixed_encodings(tmp_path):
    with pytest.raises(ghcft.ModelError, match="model:2: this line is not UTF-8"):
        check(tmp_path, "# \xe9\n".encode() + f"# \xe9\n{MODEL}".encode("cp1252"), None)


def test_a_rate_that_ends_in_one_is_not_ambiguous(tmp_path):
    check(tmp_path, changed(MODEL, "{mul: [0.5, 1e-4]}", "{mul: [5e6, 1e-11/h]}"), EXPECTED[MODEL])


def test_names_meet_across_files_and_file_names_keep_their_spelling(tmp_path):
    decomposed = unicodedata.normalize("NFD", "us\xe9")
    (tmp_path / f"{decomposed}.csv").write_text(f"name,value\n{decomposed},5e-5\n", "utf-8")
    text = changed(MODEL, "{mul: [0.5, 1e-4]}", "1", "wear", "us\xe9") + f"rate_tables: {decomposed}.csv\n"
    check(tmp_path, text, EXPECTED[MODEL])


def test_an_architectures_names_meet_the_models(tmp_path):
    blocks = (Path(__file__).with_name("xml") / "blocks.uml").read_text("utf-8")
    (path := tmp_path / "blocks.uml").write_text(changed(blocks, "pump", "e\u0301"), "utf-8")
    model = load_architecture(str(path))
    assert "\xe9" in model.components[model.system].parts


@pytest.mark.parametrize(
    "words, encoding",
    [("\u043d\u0430\u0441\u043e\u0441", "cp1251"), ("\u6c34\u6cf5", "gbk"), ("\u03b1\u03bd\u03c4\u03bb", "cp1253")],
)
def test_the_code_page_of_another_script_is_named(words, encoding, tmp_path):
    (path := tmp_path / "model.yaml").write_bytes(f"# a pump\n# {words}\n{MODEL}".encode(encoding))
    with pytest.raises(ghcft.ModelError, match=r"model\.yaml:2: .*UTF-8"):
        ghcft.load(path)
