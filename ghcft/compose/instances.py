"""Component types to the tree of their instances."""

from __future__ import annotations

from architecture.model import Component, Model, Part
from architecture.problems import ModelError, Problem, refusal, suggestion
from architecture.quantities import Number
from ghcft.compose.scopes import Scope
from ghcft.compose.table import Table

MOST_INSTANCES = 1_000_000


class Instance:
    """The system or one of its parts, at any depth. A part of unknown type is None in `parts`."""

    __slots__ = ("component", "declaration", "parts", "path", "scope")

    def __init__(self, path: str, declaration: Part, component: Component, scope: Scope) -> None:
        self.path = path
        self.declaration = declaration
        self.component = component
        self.scope = scope
        self.parts: dict[str, Instance | None] = {}

    def name(self, local: object) -> str:
        """The system-wide name of something in this instance."""
        return f"{self.path}.{local}" if self.path else str(local)


def expand(model: Model, scope: Scope, table: Table, problems: list[Problem]) -> list[Instance]:
    """Every instance, the system first and each before its parts."""
    if model.system not in model.components:
        message = f"unknown system type '{model.system}'{suggestion(model.system, model.components)}"
        raise ModelError(*problems, Problem(message, model.about.location))
    _count(model)
    whole = Part(model.system, {}, model.components[model.system].about)
    instances: list[Instance] = []
    pending = [_instantiate("", whole, model, (scope, scope), table, problems)]
    while pending:
        instances.append(instance := pending.pop())
        for name, part in instance.component.parts.items():
            if part.type in model.components:
                scopes = instance.scope, scope
                instance.parts[name] = _instantiate(instance.name(name), part, model, scopes, table, problems)
            else:
                instance.parts[name] = None
                hint = suggestion(part.type, model.components)
                problems.append(Problem(f"unknown component type '{part.type}'{hint}", part.about.location))
        pending.extend(part for part in reversed(instance.parts.values()) if part is not None)
    return instances


def _instantiate(
    path: str, part: Part, model: Model, scopes: tuple[Scope, Scope], table: Table, problems: list[Problem]
) -> Instance:
    around, top = scopes
    component = model.components[part.type]
    given: dict[str, Number | None] = {}
    for name, quantity in part.parameters.items():
        if name in component.parameters:
            given[name] = around.number(quantity)
        else:
            message = f"type '{part.type}' has no parameter '{name}'{suggestion(name, component.parameters)}"
            problems.append(Problem(message, part.about.location))
    for name, parameter in component.parameters.items():
        own, typical = table.number(f"{path}.{name}" if path else name), table.number(f"{part.type}.{name}")
        if own or (typical and name not in given):
            given[name] = own or typical
        if parameter.value is None and name not in given:
            message = f"parameter '{name}' of '{part.type}' has no default; give it a value under 'parameters'"
            problems.append(Problem(message, part.about.location))
    return Instance(path, part, component, top.inner(component.parameters, given))


def _count(model: Model) -> None:
    """Refuse a type that contains itself, or too many instances, before any is made."""
    sizes: dict[str, int] = {}
    path = {model.system: iter(model.components[model.system].parts.values())}
    while path:
        name = next(reversed(path))
        part = next(path[name], None)
        if part is None:
            parts = model.components[name].parts.values()
            sizes[name] = 1 + sum(sizes.get(inner.type, 0) for inner in parts)
            if sizes[name] > MOST_INSTANCES:
                message = f"'{name}' expands to more than the limit of {MOST_INSTANCES:,} instances; simplify its parts"
                raise refusal(message, model.components[name].about.location)
            path.popitem()
        elif part.type in path:
            circle = " -> ".join([*list(path)[list(path).index(part.type) :], part.type])
            message = f"type '{part.type}' contains itself: {circle}; give this part another type"
            raise refusal(message, part.about.location)
        elif part.type in model.components and part.type not in sizes:
            path[part.type] = iter(model.components[part.type].parts.values())


def descend(instance: Instance, path: tuple[str, ...], keep: int) -> tuple[Instance | None, tuple[str, ...]]:
    """Follow leading part names, leaving at least `keep` segments. None stands for a part of unknown type."""
    for depth, name in enumerate(path):
        if len(path) - depth <= keep or name not in instance.parts:
            return instance, path[depth:]
        if (part := instance.parts[name]) is None:
            return None, ()
        instance = part
    return instance, ()
