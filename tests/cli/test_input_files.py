"""Reading files, and telling their format."""

import hashlib
from pathlib import Path

import pytest

from architecture.problems import ModelError
from importers.files import SourceFile, read_file
from importers.formats import load

EXAMPLE = Path(__file__).parents[2] / "examples" / "emergency_braking.yaml"
TREE = '<define-fault-tree name="T"><define-gate name="top"><event name="e"/></define-gate></define-fault-tree>'
DATA = '<model-data><define-basic-event name="e"><float value="0.5"/></define-basic-event></model-data>'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_model_is_read_in_any_usual_encoding(tmp_path, encoding):
    data = EXAMPLE.read_text().replace("name: Emergency braking", "name: Bremse für 5 €").encode(encoding)
    (path := tmp_path / "model.txt").write_bytes(data)
    model = load([str(path)])
    assert model.name == "Bremse für 5 €"
    assert model.files == ((str(path), hashlib.sha256(data).hexdigest()),)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_open_psa_files_are_told_by_content_and_joined(tmp_path, encoding):
    prolog = f'<?xml version="1.0" encoding="{encoding}"?>\n<!-- <html> -->\n<!DOCTYPE opsa-mef>\n'
    (tree := tmp_path / "tree.yaml").write_text(f'{prolog}<opsa-mef xmlns="urn:psa">{TREE}</opsa-mef>', encoding)
    (data := tmp_path / "data").write_text(f"<opsa-mef>{DATA}</opsa-mef>")
    model = load([str(tree), str(data), str(tree)])
    assert (list(model.hazards), len(model.files)) == (["top"], 2)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "empty"),
        (b"PK\x03\x04\x00", "ZIP"),
        (b"%PDF-1.7", "PDF"),
        (b"\x7fELF\x00\x00", "binary"),
        (b"<svg/>", "XML"),
        (b'toplevel "A";', "Galileo"),
        (b"Dear reader", "not known"),
    ],
)
def test_other_file_is_called_what_it_seems_to_be(tmp_path, data, words):
    (path := tmp_path / "model").write_bytes(data)
    with pytest.raises(ModelError) as caught:
        load([str(path)])
    assert words in caught.value.problems[0].message


def test_every_unreadable_file_is_listed(tmp_path):
    with pytest.raises(ModelError, match=r"no such file.*\n.*is a folder"):
        load([str(tmp_path / "absent"), str(tmp_path)])


def test_formats_are_not_mixed(tmp_path):
    (path := tmp_path / "data.xml").write_text(f"<opsa-mef>{DATA}</opsa-mef>")
    with pytest.raises(ModelError, match="cannot be joined"):
        load([str(EXAMPLE), str(path)])


def test_size_limit():
    size = EXAMPLE.stat().st_size
    assert len(read_file(str(EXAMPLE), limit=size).data) == size
    with pytest.raises(ModelError, match="over the limit"):
        read_file(str(EXAMPLE), limit=size - 1)


def test_undecodable_text_is_refused():
    with pytest.raises(ModelError, match="save it as UTF-8"):
        SourceFile("model", b"ghcft: \x81").text()
