"""Damaged XML models give a result or a refusal, and never another exception."""

import copy
import io
import random
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest
from lxml import etree

import ghcft
from architecture.problems import ModelError
from ghcft.cli import main
from importers.formats import load

SAMPLES = sorted(Path(__file__).with_name("xml").iterdir())
ODD = [
    "",
    " ",
    "0",
    "-1",
    "1e308",
    "1e-320",
    "nan",
    "*",
    "9" * 30,
    "a.b",
    "`",
    "#",
    "//@x.9",
    "(",
    "NOT",
    "true",
    "\xb2",
]


def mutate(root, chance):
    """Drop, repeat, move or rename an element, or drop or change an attribute or a text."""
    elements = list(root.iter())
    one, other = chance.choice(elements[1:] or elements), chance.choice(elements)
    key = chance.choice([*one.keys()] or [*other.keys()] or ["name"])
    namesakes = [each.get(key) for each in elements if each.get(key)]
    words = chance.choice([ODD, namesakes, [*other.values(), other.text or ""]]) or ODD
    match chance.randrange(8):
        case 0 if one is not root:
            one.getparent().remove(one)
        case 1 if one is not root:
            one.addnext(copy.deepcopy(one))
        case 2 if one not in (other, *other.iterancestors()):
            other.append(one)
        case 3:
            one.tag = other.tag
        case 4:
            one.attrib.pop(key, None)
        case _ if len(one.attrib):
            one.set(key, chance.choice(words))
        case _:
            one.text = chance.choice(words)


def mutant(sample, seed):
    root, chance = etree.fromstring(sample.read_bytes()), random.Random(seed)
    for _ in range(chance.randint(1, 4)):
        mutate(root, chance)
    return etree.tostring(root)


def status(data, folder):
    """The exit status of importing the data. A model with hazards is also analysed."""
    (path := folder / "mutant").write_bytes(data)
    with suppress(ModelError):
        if (model := load([str(path)], bare=True)).hazards:
            ghcft.analyze(model)
        return main(["import", str(path), "-o", str(folder / "model.yaml"), "--force"])
    return 2


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_mutants(sample, tmp_path):
    assert {status(mutant(sample, seed), tmp_path) for seed in range(40)} in ({0}, {0, 2})


def test_damaged_archives(tmp_path):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo("com.nomagic.magicdraw.uml_model.model"), SAMPLES[0].read_bytes(), 8)
    whole = buffer.getvalue()
    damaged = (
        whole[:at] + b"\xff" + whole[at + 1 :] for at in (*range(0, 90, 2), *range(len(whole) - 106, len(whole), 2))
    )
    assert {status(data, tmp_path) for data in damaged} == {0, 2}
