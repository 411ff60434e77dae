"""The top level of a model: version, system and hazards."""

from collections.abc import Mapping

from architecture.formulas import FALSE
from architecture.model import Component, Hazard, Model
from architecture.names import excerpt
from architecture.problems import Location, listing, refusal
from importers.native.components import read_component, read_parameters
from importers.native.nodes import Node, Pairs
from importers.native.reader import Reader, Record, formula, name, named, quantity, text

VERSION = "1"

_HAZARD = Record("a hazard", {"when": formula}, ("when",), ("target",), short="when")


def _version(reader: Reader, node: Node) -> None:
    """Another version's keys may mean other things, so nothing more is said about such a file."""
    if (version := text(reader, node)) not in (VERSION, f"{VERSION}.0"):
        raise refusal(f"unknown format version {excerpt(version)}; this program reads 'ghcft: 1'", node.location)


def _hazard(reader: Reader, node: Node, location: Location) -> Hazard:
    values, about, _ = reader.record(node, _HAZARD, location)
    return Hazard(values.get("when", FALSE), about)


_IMPORTS = ("include", "architecture")
_MODEL = Record(
    "a model",
    {
        "ghcft": _version,
        "name": text,
        "mission_time": quantity("time"),
        "parameters": read_parameters,
        "components": named("component type", read_component),
        "system": name,
        "hazards": named("hazard", _hazard),
    },
    required=("components",),
    unsupported=(*_IMPORTS, "crews"),
)


def read_document(reader: Reader, root: Node) -> Model:
    """The model, which is sound only if the reader has no problems afterwards."""
    if not isinstance(root, Pairs):
        raise refusal("this is not a model; a model is a mapping that begins with 'ghcft: 1'", root.location)
    values, about, _ = reader.record(root, _MODEL)
    if "ghcft" not in values:
        reader.complain("the format version is missing; begin the file with 'ghcft: 1'", root.location)
    values.pop("ghcft", None)
    components = values.pop("components", None)
    if components == {} and not reader.problems:
        reader.complain("'components' is empty; define at least one component type", root.location)
    reader.lost_names |= not components or any(key.text in _IMPORTS for key, _ in root.pairs)
    system = values.pop("system", None) or _outermost(reader, components or {}, root.location)
    return Model(components or {}, system, values.pop("hazards", {}), **values, about=about)


def _outermost(reader: Reader, components: Mapping[str, Component], location: Location) -> str:
    """The one type that is no part of another."""
    used = {part.type for component in components.values() for part in component.parts.values()}
    unused = [type_name for type_name in components if type_name not in used]
    if len(unused) == 1:
        return unused[0]
    if not reader.lost_names:
        reader.complain(f"'system' is missing; name the type to analyse: {listing(unused or components)}", location)
        reader.lost_names = True
    return ""
