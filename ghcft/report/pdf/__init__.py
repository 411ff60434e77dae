"""A document as PDF. The outline reaches Typst as JSON data, so no word of it is read as markup."""

import json
from importlib.resources import files
from typing import Any

import typst

from ghcft.report.document.outline import Cell, Document, Figure, Table


def render(document: Document) -> bytes:
    """A4 pages without a date."""
    layout = files(__name__).joinpath("layout.typ").read_bytes()
    return typst.compile(layout, format="pdf", sys_inputs={"document": json.dumps(document, default=_fields)})


def _fields(item: object) -> dict[str, Any]:
    if isinstance(item, Cell):
        return {"text": item.text, "tone": item.tone}
    fields = dict(vars(item))
    if isinstance(item, Table):
        del fields["ways"]
    if isinstance(item, Figure):
        fields = {name: getattr(item.drawing, name) for name in ("title", "svg", "width", "height")}
        fields["narrow"] = item.narrow
    return {"kind": type(item).__name__, **fields}
