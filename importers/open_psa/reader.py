"""Turns a set of Open-PSA files into a model with one component."""

from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

from architecture.formulas import Reference
from architecture.model import Component, Event, Gate, Hazard, Model
from architecture.problems import Location, ModelError, Problem, listing, refusal
from importers import xml
from importers.files import SourceFile
from importers.open_psa.definitions import Definitions, about
from importers.open_psa.logic import gate_formula, house_formula
from importers.open_psa.stochastic import Expressions

SYSTEM = "System"


def read(files: Sequence[SourceFile]) -> Model:
    """The files as one model. Each gate that no other gate uses is a hazard."""
    roots = _parse_all(files)
    definitions = Definitions()
    for file, root in zip(files, roots, strict=True):
        definitions.collect(root, file.path)
    expressions = Expressions(definitions)
    events, gates, uses = _translate(definitions, expressions)
    _check_cycles(uses, definitions)
    if definitions.errors:
        raise ModelError(*sorted(definitions.errors, key=lambda problem: problem.location))
    if not uses:
        raise refusal("there is no gate to analyse; add the file with the fault tree", Location(files[0].path))
    used = {name for names in uses.values() for name in names}
    hazards = {
        name: Hazard(Reference((name,), gates[name].about.location), gates[name].about)
        for name in uses
        if name not in used
    }
    notes = about(roots[0], xml.location(roots[0], files[0].path))
    trees = definitions.fault_trees
    return Model(
        components={SYSTEM: Component(events=events, gates=gates, about=notes)},
        system=SYSTEM,
        hazards=hazards,
        name=roots[0].get("name") or (trees[0] if len(trees) == 1 else ""),
        parameters=expressions.parameters,
        warnings=tuple(definitions.warnings),
        about=notes,
    )


def _parse_all(files: Sequence[SourceFile]) -> list[xml.Element]:
    roots: list[xml.Element] = []
    problems: list[Problem] = []
    for file in files:
        try:
            roots.append(_without_namespace(xml.parse(file)))
        except ModelError as error:
            problems.extend(error.problems)
    if problems:
        raise ModelError(*problems)
    return roots


def _without_namespace(root: xml.Element) -> xml.Element:
    """The format has no namespace, but some tools put the whole document in one."""
    if namespace := root.tag.removesuffix(xml.local_name(root)):
        for element in root.iter():
            element.tag = element.tag.removeprefix(namespace)
    return root


def _translate(
    definitions: Definitions, expressions: Expressions
) -> tuple[dict[str, Event], dict[str, Gate], dict[str, list[str]]]:
    """The basic events; the gates and house events; and for each gate, the gates that it uses."""
    events: dict[str, Event] = {}
    gates: dict[str, Gate] = {}
    uses: dict[str, list[str]] = {}
    for name, definition in definitions.events.defined.items():
        try:
            if definition.kind == "basic-event":
                events[name] = expressions.event(definition)
                continue
            if definition.kind == "gate":
                formula, uses[name] = gate_formula(definition, definitions)
            else:
                formula = house_formula(definition, definitions)
            gates[name] = Gate(formula, about(definition.element, definition.location))
        except ModelError as error:
            definitions.errors.extend(error.problems)
    return events, gates, uses


def _check_cycles(uses: Mapping[str, list[str]], definitions: Definitions) -> None:
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        cycle = error.args[1][:0:-1]
        message = f"a gate uses itself, through {listing(cycle)}; Open-PSA allows no cycle, so break it"
        definitions.errors.append(Problem(message, definitions.events.defined[cycle[0]].location))
