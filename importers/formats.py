"""Tells a file's format from its content, and hands it to that format's reader."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from architecture.model import Model
from architecture.problems import Location, ModelError, Problem, refusal
from importers.files import SourceFile, read_file


class Format(NamedTuple):
    """`sign` is a pattern found in the start of such a file. A format without `read` is only named in a refusal."""

    name: str
    sign: str
    read: Callable[[Sequence[SourceFile]], Model] | None = None
    several_files: bool = False


def _read_native(files: Sequence[SourceFile]) -> Model:
    from importers import native

    return native.read(files[0].text(), files[0].path)


def _read_open_psa(files: Sequence[SourceFile]) -> Model:
    from importers import open_psa

    return open_psa.read(files)


def _xml_root(name: str) -> str:
    """A pattern for a document whose root element has this name, in any namespace."""
    prolog = r"(?>\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>)*+"
    return rf"(?s)\A{prolog}<(?:[\w.-]+:)?(?:{name})[\s/>]"


_NATIVE_KEYS = "ghcft|components|system|hazards"

# The first that fits is taken.
FORMATS = (
    Format("an Open-PSA model", _xml_root("opsa-mef"), _read_open_psa, several_files=True),
    Format("an XMI model", _xml_root("XMI|Model")),
    Format("an HTML page", _xml_root("html|HTML")),
    Format("XML whose root is not <opsa-mef>", r"\A\s*<"),
    Format("a ZIP archive or an office document", r"\APK\x03\x04"),
    Format("a PDF document", r"\A%PDF-"),
    Format("binary data", r"\x00"),
    Format("a Git LFS pointer in place of the file itself", r"\Aversion https://git-lfs"),
    Format("a result of ghcft", r'\A\{\s*"ghcft": 1,\s*"version"'),
    Format("a ghcft model", rf"""(?m)(?:^|[{{,])[ \t]*+["']?(?:{_NATIVE_KEYS})["']?[ \t]*:""", _read_native),
    Format("a Galileo fault tree", r"(?m)^[ \t]*+toplevel\s"),
    Format("empty", r"\A\s*\Z"),
)


def load(paths: Sequence[str]) -> Model:
    """The model in these files. Raises ModelError with every problem that was found."""
    if not paths:
        raise refusal("no model file was given")
    files, formats = _read_all(paths)
    first = formats[0]
    for file, other in zip(files[1:], formats[1:], strict=True):
        if other != first or not first.several_files:
            message = f"this is {other.name} and cannot be joined with {files[0].path}; give one model at a time"
            raise refusal(message, Location(file.path))
    assert first.read is not None
    model = first.read(files)
    records = {record.path: record for record in (*model.files, *(file.record() for file in files))}
    return replace(model, files=tuple(records.values()))


def _read_all(paths: Sequence[str]) -> tuple[list[SourceFile], list[Format]]:
    """Each file with its format. A file that is named twice is read once."""
    files: dict[str, SourceFile] = {}
    formats: dict[str, Format] = {}
    problems: list[Problem] = []
    for path in paths:
        try:
            file = read_file(path)
            key = os.path.realpath(path)
            formats.setdefault(key, _format_of(file))
            files.setdefault(key, file)
        except ModelError as error:
            problems.extend(error.problems)
    if problems:
        raise ModelError(*problems)
    return list(files.values()), list(formats.values())


def _format_of(file: SourceFile) -> Format:
    head = file.head()
    found = next((known for known in FORMATS if re.search(known.sign, head)), None)
    if found and found.read:
        return found
    seems = f"this file seems to be {found.name}" if found else "the format of this file is not known"
    readable = " or ".join(known.name for known in FORMATS if known.read)
    raise refusal(f"{seems}; give {readable}, which starts with 'ghcft: 1'", Location(file.path))
