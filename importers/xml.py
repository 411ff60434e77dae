"""The one XML parser: it expands no entity, opens no other file and keeps line numbers."""

import re
from typing import TypeAlias

from lxml import etree

from architecture.problems import Location, refusal
from importers.files import SourceFile

Element: TypeAlias = etree._Element


def parse(file: SourceFile) -> Element:
    """The root element, without comments and processing instructions."""
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(file.data, parser)
    except etree.XMLSyntaxError as error:
        raise refusal(_syntax_message(error.msg), Location(file.path, error.lineno or 0)) from None
    if _has_entities(root):
        raise refusal("XML entities are not supported; write their text in place", Location(file.path))
    return root


def location(element: Element, path: str) -> Location:
    """Where an element stands in the file at `path`."""
    line: object = element.sourceline
    return Location(path, line if isinstance(line, int) else 0)


def local_name(element: Element) -> str:
    """The element's tag without its namespace."""
    return element.tag.rpartition("}")[2]


def _has_entities(root: Element) -> bool:
    """An entity that is left unexpanded would hide a part of the model."""
    declarations = getattr(root.getroottree().docinfo, "internalDTD", None)
    if declarations is None:
        return False
    return bool(declarations.entities()) or any(not isinstance(node.tag, str) for node in root.iter())


def _syntax_message(detail: str) -> str:
    if "Excessive depth" in detail:
        return "elements are nested over 256 deep; give the inner ones names of their own and refer to them"
    return "the XML is not well formed: " + re.sub(r",? line \d+, column \d+$", "", detail).strip()
