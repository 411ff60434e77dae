"""Small text files that would blow up are refused by the limit's name, and the manual states each limit."""

import importlib
import re
from pathlib import Path

import pytest

import ghcft
from architecture.problems import MOST_PROBLEMS, suggestion

ROOT = Path(__file__).parents[2]
PERFECT = "{perfect: true}"


def listed(pattern, count):
    return ", ".join(pattern.format(n, n + 1) for n in range(count))


def model(*types, hazard="true", more=""):
    """The types are T0, T1 and so on."""
    lines = "".join(f"  T{n}: {text}\n" for n, text in enumerate(types))
    return f'ghcft: 1\n{more}\ncomponents:\n{lines}system: T0\nhazards: {{h: "{hazard}"}}\n'


def doubling(levels, leaf, name="p"):
    return model(*(f"{{parts: {{{name}a: T{n + 1}, {name}b: T{n + 1}}}}}" for n in range(levels)), leaf)


def line_of_modes(parts, modes):
    links = listed("p{0}.o -> p{1}.i", parts - 1)
    return model(
        f"{{parts: {{s: T2, {listed('p{0}: T1', parts)}}}, connections: [s.o -> p0.i, {links}]}}",
        "{inputs: i, outputs: o, passes_through: true}",
        f"{{outputs: o, events: e, fault_tree: {{{listed('o.m{0}: e', modes)}}}}}",
    )


def galileo(pattern, count):
    return "toplevel g0;" + "".join(pattern.format(n, n + 1) for n in range(count)) + f"g{count} prob=0.1;"


CHAIN = f"{{initial: 0, transitions: [{listed('{{from: {0}, to: {1}, rate: 1}}', 500)}], outputs: {{o.x: 1}}}}"
GROUP = f"{{members: [{listed('e{0}', 12)}], mgl: [{listed('0.1', 11)}]}}"
PAST = {
    "1,000,000 instances": lambda: doubling(40, PERFECT),
    "10,000,000 events": lambda: doubling(16, f"{{events: [{listed('e{0}', 500)}]}}"),
    "10,000,000 .*ports": lambda: doubling(16, f"{{perfect: true, inputs: [{listed('i{0}', 500)}]}}"),
    "10,000,000 .*connections": lambda: doubling(16, f"{{connections: [{listed('a -> b', 500)}]}}"),
    "10,000,000 .*elements": lambda: doubling(16, f"{{outputs: o, markov_chain: {CHAIN}}}"),
    "10,000,000 .*other": lambda: doubling(16, f"{{parameters: {{p: {{add: [{listed('1', 500)}]}}}}}}"),
    "10,000,000 .*simplify": lambda: doubling(16, f"{{fault_tree: {{g: 'xor({listed('e', 500)})'}}}}"),
    "10,000,000 ": lambda: doubling(13, f"{{events: [{listed('e{0}', 12)}], common_causes: {{g: {GROUP}}}}}"),
    "2,000,000,000 characters": lambda: doubling(18, PERFECT, "n" * 900),
    "3,000,000 times": lambda: line_of_modes(1000, 1100),
    "'phases' .* to 10,000": lambda: model("{events: {e: {rate: 1, phases: 1e9, mttr: 1}}}"),
    "1 to 10,000": lambda: model("{events: {e: {rate: 1}}, maintenance: {m: {events: e, every: 1, phases: 1e9}}}"),
    "30,000,000 nodes": lambda: model("{events: e}", hazard=f"atleast(6000, {listed('e', 12_000)})"),
    "5,000,000 elements": lambda: model(
        *(f"{{like: T{n + 1}}}" for n in range(2000)), f"{{events: [{listed('e{0}', 3000)}]}}"
    ),
    "1,000,000 values": lambda: "ghcft: &a0 [1]\n" + "".join(f"a{n}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40)),
    "40 levels": lambda: "ghcft: " + "[" * 100_000,
    "40 levels of nesting": lambda: model(
        PERFECT,
        more="parameters: {p: &a0 1, " + listed("p{0}: &a{1} " + "{{abs: " * 30 + "*a{0}" + "}}" * 30, 30) + "}",
    ),
    "100 levels": lambda: model(PERFECT, hazard="(" * 100_000),
    "2,000,000 steps": lambda: galileo("g{0} wsp e{0} g{1}; e{0} lambda=1 dorm=0.5;", 3000),
    "2,000,000 steps; nest": lambda: galileo("g{0} or g{1}; r{0} ru g{0};", 3000),
}
FLOODS = {
    "names": lambda: model(f"{{events: [{listed('e{0}', 3000)}]}}", hazard=f"xor({listed('e{0}x', 3000)})"),
    "keys": lambda: model(f"{{{listed('k{0}: 1', 3000)}}}"),
    "cycles": lambda: model(PERFECT, more=f"parameters: {{{listed('p{0}: {{add: [p{1}, p0]}}', 3000)}}}"),
    "galileo": lambda: galileo("g{0} or g{1}x;", 3000),
    "open-psa": lambda: (
        "<opsa-mef>"
        + "".join(f'<define-gate name="g{n}"><gate name="g{n + 1}x"/></define-gate>\n' for n in range(3000))
        + "</opsa-mef>"
    ),
}


def load(folder, text):
    (path := folder / "model").write_text(text)
    return ghcft.load(path)


@pytest.mark.parametrize("words", PAST)
def test_the_limit_is_named(words, tmp_path):
    with pytest.raises(ghcft.ModelError, match=words):
        load(tmp_path, PAST[words]())


@pytest.mark.parametrize("kind", FLOODS)
def test_a_flood_of_mistakes_ends(kind, tmp_path):
    with pytest.raises(ghcft.ModelError, match="limit of 500 mistakes") as caught:
        load(tmp_path, FLOODS[kind]())
    assert len(caught.value.problems) == MOST_PROBLEMS + 1
    assert max(len(problem.message) for problem in caught.value.problems) < 300


def test_a_table_of_too_many_cells(tmp_path):
    (tmp_path / "t.csv").write_text("name,value" + "\n" * 5_000_000)
    with pytest.raises(ghcft.ModelError, match="5,000,000 cells"):
        load(tmp_path, model(PERFECT, more="rate_tables: t.csv"))


def test_a_library_that_is_reached_along_many_routes_is_read_once(tmp_path):
    for n in range(40):
        for side in "ab":
            (tmp_path / f"{side}{n}").write_text(f"include: [a{n + 1}, b{n + 1}]" if n < 39 else "name: last")
    assert len(load(tmp_path, model(PERFECT, more="include: [a0, b0]")).libraries) == 80


@pytest.mark.parametrize("pattern", ["p{0}: p{1}", "p{0}: {{mean: [p{1}, p{1}]}}"])
def test_a_long_chain_of_parameters(tmp_path, pattern):
    more = f"parameters: {{{listed(pattern, 3000)}, p3000: 0.25}}"
    found = ghcft.analyze(load(tmp_path, model("{events: {e: {probability: p0}}}", hazard="e", more=more)))
    assert found["h"].probability == 0.25


@pytest.mark.parametrize("typed", ["xpump_1234.worn", "pump_1234.wron", "pump_1234x.worn", "pmup_1234.worn"])
def test_the_nearest_of_many_names(typed):
    assert suggestion(typed, (f"pump_{n}.worn" for n in range(20_000))) == "; did you mean 'pump_1234.worn'?"


def test_the_manual_states_every_limit():
    page = (ROOT / "docs" / "limits.md").read_text("utf-8")
    stated = {
        name: int(figure.replace(",", "")) << (20 if unit else 0)
        for figure, unit, name in re.findall(r"^\|.*\| ([\d,]+)( MiB)? <!-- ([\w.]+) -->", page, re.MULTILINE)
    }
    files = [
        file for folder in ("architecture", "importers", "ghcft/compose") for file in (ROOT / folder).rglob("*.py")
    ]
    coded = {}
    for file in [*files, ROOT / "ghcft/report/difference/revision.py"]:
        module = ".".join(file.relative_to(ROOT).with_suffix("").parts)
        for name in re.findall(r"^(_?(?:MOST|MAX)_\w+|\w+_LIMIT) = ", file.read_text("utf-8"), re.MULTILINE):
            coded[f"{module}.{name}"] = getattr(importlib.import_module(module), name)
    assert stated == coded
