"""Common cause groups."""

import math

from architecture.formulas import Reference
from architecture.model import CommonCause, Event
from architecture.problems import refusal, suggestion
from architecture.quantities import Quantity
from importers.open_psa.definitions import Definition, Group, about, allow_only, required, unsupported
from importers.open_psa.stochastic import Expressions
from importers.xml import Element

_MODELS = {"beta-factor": "beta", "MGL": "mgl", "alpha-factor": "alpha", "phi-factor": "phi"}
_CONTENT = ("label", "attributes", "members", "distribution", "factors", "factor")


def common_cause(group: Group, expressions: Expressions) -> tuple[CommonCause, dict[str, Event]]:
    """The group, and its members with the law that they all have."""
    owner, members = group
    element, place = owner.element, owner.location
    for child in element:
        if child.tag not in _CONTENT:
            raise unsupported(child, place.file, "a group holds <members>, <distribution> and <factors>")
    if (model := required(element, "model", place.file)) not in _MODELS:
        raise refusal(f"unknown common cause model '{model}'{suggestion(model, _MODELS)}", place)
    if len(members) < 2:
        raise refusal(f"group '{owner.name}' has under two members; list them in <members>", place)
    if len(distribution := element.findall("distribution/*")) != 1:
        raise refusal(f"group '{owner.name}' needs one <distribution> with one expression", place)
    event = expressions.law(distribution[0], owner, shared=True)
    references = tuple(Reference((member.name,), member.location) for member in members)
    factors = _factors(owner, _MODELS[model], len(members), expressions)
    cause = CommonCause(references, _MODELS[model], factors, splits_probability=True, about=about(element, place))
    return cause, {member.name: event._replace(about=about(element, member.location)) for member in members}


def _factors(owner: Definition, model: str, size: int, expressions: Expressions) -> tuple[Quantity, ...]:
    levels = range(size, size + 1) if model == "beta" else range(2 if model == "mgl" else 1, size + 1)
    given: dict[int, Element] = {}
    level = levels[0] - 1
    for factor in (*owner.element.iterfind("factor"), *owner.element.iterfind("factors/*")):
        allow_only(("level",), factor, owner.location.file)
        text = factor.get("level", str(level + 1)).strip()
        level = int(text) if text.isascii() and text.isdigit() and len(text) < 10 else -1
        if model == "beta" and level == 2:
            level = size
        if level not in levels or level in given:
            message = f"level '{text}' is repeated or out of range; give each of {levels[0]} to {size} once"
            raise refusal(message, owner.place(factor))
        if factor.tag != "factor" or len(factor) != 1:
            raise refusal("expected a <factor> with one expression", owner.place(factor))
        given[level] = factor[0]
    if missing := [level for level in levels if level not in given]:
        raise refusal(f"group '{owner.name}' has no factor for level {missing[0]}; add it", owner.location)
    values = [expressions.probability(given[level], owner) for level in levels]
    if any(value.timed for value in values):
        raise refusal("a factor that depends on the mission time is not supported; give a fixed one", owner.location)
    if model == "phi" and not math.isclose(total := sum(value.point for value in values), 1, rel_tol=1e-4):
        raise refusal(f"the phi factors of '{owner.name}' add up to {total:g}; they must add up to 1", owner.location)
    return tuple(value.quantity for value in values)
