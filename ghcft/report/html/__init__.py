"""A document as one HTML file that asks for nothing else."""

import base64
import hashlib
import json
import math
from importlib.resources import files

import jinja2

from ghcft.report.document.outline import Document, Way


def render(document: Document) -> bytes:
    """The page. Its content security policy allows its own script, by checksum, and no request."""
    page, style, script = (
        files(__name__).joinpath(name).read_text("utf-8") for name in ("page.html.jinja", "style.css", "script.js")
    )
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(kind=lambda block: type(block).__name__, way=_way, sortable=_sortable)
    checksum = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    text = environment.from_string(page).render(document=document, style=style, script=script, checksum=checksum)
    return text.encode(errors="backslashreplace")


def _way(way: Way) -> str:
    return json.dumps(vars(way), separators=(",", ":"))


def _sortable(value: float) -> str:
    """A number as JavaScript reads it."""
    return repr(float(value)).replace("inf", "Infinity") if not math.isnan(value) else ""
