"""The one XML parser: it expands no entity, opens no other file and keeps line numbers."""

import codecs
import math
import re
from typing import TypeAlias

from lxml import etree

from architecture.names import excerpt
from architecture.problems import NOWHERE, Location, ModelError, refusal
from architecture.quantities import Number
from architecture.units import parse_quantity
from importers.files import SourceFile

Element: TypeAlias = etree._Element

MOST_ELEMENTS = 10_000_000
MOST_DEPTH = 256  # libxml2's own limit, as is the next
MOST_TEXT = 10_000_000

_DECLARATION = re.compile(rb"(?:\xef\xbb\xbf)?(?P<blank>\s*+)(?P<declaration><\?xml\s[^>]*+>)")
_ENCODING = re.compile(rb"""encoding\s*=\s*["']([^"']*)""")
# Editors and exporters write these whatever the bytes are.
_CARELESS = re.compile(rb"(?i)utf-?(8|16.*)|unicode|ansi|(us-)?ascii|iso-?8859-1|latin-?1|(windows|cp)-?1252")
_NO_ENTITIES = "XML entities are not supported; write their text in place"


def parse(file: SourceFile) -> Element:
    """The root element, without comments and processing instructions."""
    data, encoding = _encoded(file)
    if data.count(b"<") - data.count(b"</") > MOST_ELEMENTS:
        message = f"the file is over the limit of {MOST_ELEMENTS:,} XML elements; export a part of the model"
        raise refusal(message, Location(file.path))
    parser = etree.XMLParser(
        encoding=encoding,
        resolve_entities=False,
        no_network=True,
        load_dtd=False,
        remove_comments=True,
        remove_pis=True,
    )
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        raise refusal(_syntax_message(error.msg), Location(file.path, error.lineno or 0)) from None
    if _has_entities(root):
        raise refusal(_NO_ENTITIES, Location(file.path))
    return root


def parse_plain(file: SourceFile) -> Element:
    """As `parse`, for a format whose tags have no namespace: some tools put the whole document in one."""
    root = parse(file)
    if namespace := root.tag.removesuffix(local_name(root)):
        for element in root.iter(namespace + "*"):
            element.tag = local_name(element)
    return root


def text(element: Element | None) -> str:
    """All the text in an element on one line, also that after markup such as a line break."""
    return "" if element is None else " ".join(" ".join(map(str, element.itertext())).split())


def is_true(value: str | None) -> bool:
    """Whether a Boolean attribute or text is set."""
    return value is not None and value.strip().lower() in ("true", "1")


def number(value: str, what: str, place: Location = NOWHERE) -> float:
    """A finite number without a unit, which may be padded or have a typographic minus sign."""
    reason = "write a finite number without a unit, such as 1.5e-6"
    try:
        found = parse_quantity(value, place)
    except ModelError as error:
        if "," in value:
            reason = "a comma is ambiguous, so write a decimal point and no separators"
        elif "to compute with" in str(error):
            reason = "that is too large or too small to compute with"
    else:
        if isinstance(found, Number) and found.dimension is None and math.isfinite(found.value):
            return found.value
    raise refusal(f"{what} is {excerpt(value)}; {reason}", place)


def location(element: Element, path: str) -> Location:
    """Where an element stands in the file at `path`."""
    line: object = element.sourceline
    return Location(path, line if isinstance(line, int) else 0)


def local_name(element: Element) -> str:
    """The element's tag without its namespace."""
    return element.tag.rpartition("}")[2]


def _encoded(file: SourceFile) -> tuple[bytes, str | None]:
    """The bytes to parse, and their encoding unless the declaration is to be believed. A mark outranks that."""
    data, marked = file.data, file.data.startswith(codecs.BOM_UTF8)
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or 0 in data[:2]:
        data, marked = file.text().encode(), True
    declared = None
    if start := _DECLARATION.match(data):
        declared = _ENCODING.search(start["declaration"])
        if start["blank"]:  # XML allows nothing before the declaration; moved behind it, the lines keep their numbers
            data = start["declaration"] + start["blank"] + data[start.end() :]
    if marked:
        return data, "utf-8"
    if declared and not _CARELESS.fullmatch(declared[1]):
        return data, None
    return data, next((encoding for encoding in ("utf-8", "windows-1252") if _is_text(data, encoding)), None)


def _is_text(data: bytes, encoding: str) -> bool:
    pieces = (data[at : at + (1 << 20)] for at in range(0, len(data), 1 << 20))
    try:
        for _ in codecs.iterdecode(pieces, encoding):
            pass
    except UnicodeDecodeError:
        return False
    return True


def _has_entities(root: Element) -> bool:
    """An entity that is left unexpanded would hide a part of the model."""
    declarations = getattr(root.getroottree().docinfo, "internalDTD", None)
    if declarations is None:
        return False
    return bool(declarations.entities()) or any(not isinstance(node.tag, str) for node in root.iter())


def _syntax_message(detail: str) -> str:
    if "Excessive depth" in detail:
        return f"elements are nested over {MOST_DEPTH} deep; give the inner ones names of their own and refer to them"
    if re.search("(?i)amplification|entity (nesting|reference loop)", detail):
        return _NO_ENTITIES
    if re.search("XML_PARSE_HUGE|[Hh]uge|AttValue length", detail):
        return f"a text or an attribute is over the limit of {MOST_TEXT:,} bytes; export the model without images"
    if re.search("(?i)encoding|not proper UTF-8", detail):
        return "the file's encoding is not known, or is not the one that it declares; save it as UTF-8"
    return "the XML is not well formed: " + re.sub(r",? line \d+, column \d+$", "", detail).strip()
