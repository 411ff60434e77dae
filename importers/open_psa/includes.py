"""Parses documents, and follows <include> and XInclude to local files."""

import os
import re

from architecture.problems import Location, refusal
from importers import xml
from importers.files import SIZE_LIMIT, SourceFile, read_file

INCLUDES = {"include": "file", "{http://www.w3.org/2001/XInclude}include": "href"}
_MOST_FILES = 1000
_MOST_REPEATED = 4 << 20
_ALL_CHILDREN = re.compile(r"xpointer\(/(?:opsa-mef|open-psa|\*)/\*\)")
_URL = re.compile(r"[A-Za-z][\w+.-]+:|[/\\]{2}")


class Includes:
    """The files that have been included. Together they stay under the size limit of one file."""

    def __init__(self) -> None:
        self.files: list[SourceFile] = []
        self._room = SIZE_LIMIT
        self._seen: set[str] = set()
        self._repeated = 0

    def follow(self, element: xml.Element, trail: tuple[str, ...]) -> tuple[str, list[xml.Element]]:
        """The path and the elements that an include stands for. `trail` leads to the file that holds it."""
        place, attribute = xml.location(element, trail[-1]), INCLUDES[element.tag]
        name = element.get(attribute, "").strip()
        if not name or _URL.match(name):
            raise refusal(f'<include> needs {attribute}="..." with the path of a local file', place)
        pointer = element.get("xpointer")
        if element.get("parse", "xml") != "xml" or (pointer and not _ALL_CHILDREN.fullmatch(pointer)):
            raise refusal("<include> of text or of a part of a file is not supported; include a whole file", place)
        path = os.path.normpath(os.path.join(os.path.dirname(trail[-1]), name))
        if not os.path.isfile(path):
            raise refusal(f"the included '{path}' is not a file; give its path relative to this file", place)
        if os.path.realpath(path) in map(os.path.realpath, trail):
            raise refusal(f"'{path}' includes itself; remove this <include>", place)
        if len(self.files) >= _MOST_FILES or os.path.getsize(path) > self._room:
            raise refusal(f"over {_MOST_FILES} files or {SIZE_LIMIT:,} bytes are included; include less", place)
        self._count_repeat(path, place)
        self.files.append(read_file(path, self._room))
        self._room -= len(self.files[-1].data)
        root = xml.parse_plain(self.files[-1])
        return path, list(root) if pointer or root.tag in ("opsa-mef", "open-psa") else [root]

    def _count_repeat(self, path: str, place: Location) -> None:
        """Files that include each other twice over grow exponentially, so they have a lower limit."""
        if (key := os.path.realpath(path)) in self._seen:
            self._repeated += os.path.getsize(path)
            if self._repeated > _MOST_REPEATED:
                raise refusal(f"over {_MOST_REPEATED:,} bytes are included repeatedly; include each file once", place)
        self._seen.add(key)
