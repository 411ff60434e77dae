"""A component type's own failure logic, between its input and output failure modes."""

from collections.abc import Mapping

from architecture.formulas import Formula, Reference, walk
from architecture.model import Component, Gate, Model
from ghcft.report.drawings.canvas import Drawing, key_for
from ghcft.report.drawings.chains import chain_drawing
from ghcft.report.drawings.folding import Box
from ghcft.report.drawings.laws import declared_law, quantity_text
from ghcft.report.drawings.system_trees import gate_box
from ghcft.report.drawings.tree_pages import tree_pages


def component(model: Model, type_name: str, numbers: Mapping[str, float], most_pages: int = 40) -> list[Drawing]:
    """The type's chain or fault tree, or nothing if it has neither. `numbers` are probabilities by local name."""
    kind = model.components[type_name]
    drawings = [chain_drawing(type_name, kind.chain, numbers)] if kind.chain else []
    gates = {str(mode): gate for mode, gate in kind.output_gates.items()} | dict(kind.gates)
    if gates:
        boxes = [box._replace(probability=numbers.get(box.name)) for box in _boxes(kind, gates)]
        read = {str(item) for gate in gates.values() for item in walk(gate.formula) if isinstance(item, Reference)}
        tops = [index for index, name in enumerate(gates) if boxes[index].is_output or name not in read] or [0]
        drawings += tree_pages(boxes, tops, f"Fault tree of {type_name}", key_for("type", type_name), most_pages)
    return drawings


def _boxes(kind: Component, gates: Mapping[str, Gate]) -> list[Box]:
    """The named gates first, in their order. What a two-way port reads is not what it sends."""
    places = {name: index for index, name in enumerate(gates)}
    for mode in kind.output_gates:
        if mode.port in kind.inputs:
            del places[str(mode)]
    formulas: list[Formula] = [gate.formula for gate in gates.values()]
    boxes: list[Box] = []

    def place(formula: Formula) -> int:
        if isinstance(formula, Reference) and places.setdefault(str(formula), len(formulas)) < len(formulas):
            return places[str(formula)]
        formulas.append(formula)
        return len(formulas) - 1

    for index, formula in enumerate(formulas):
        if not isinstance(formula, Reference):
            unit = " h" if formula.operator == "held" else ""
            argument = "" if formula.argument is None else quantity_text(formula.argument, unit)
            boxes.append(gate_box("", formula.operator, tuple(map(place, formula.operands)), argument))
        else:
            boxes.append(Box("", "through", (place(formula),)) if index < len(gates) else _leaf(kind, formula))
    for index, (name, gate) in enumerate(gates.items()):
        is_output = index < len(kind.output_gates)
        boxes[index] = boxes[index]._replace(name=name, description=gate.about.description, is_output=is_output)
    return boxes


def _leaf(kind: Component, reference: Reference) -> Box:
    if (event := kind.events.get(name := str(reference))) is not None:
        return Box(name, "event", description=event.about.description, notes=declared_law(event))
    return Box(name, "input", notes=("from a part" if reference.path[0] in kind.parts else "input",))
