"""Turns connectors and information flows into links with two ends, each a full list of steps."""

from dataclasses import replace
from itertools import combinations

from importers.sysml.elements import Document, Link, label

_BEHAVIOURS = ("Interaction", "Activity", "StateMachine")


def links(document: Document) -> list[Link]:
    """Every connector that is not parametric, and every flow that no connector carries."""
    for link in document.connectors:
        for place, end_id in enumerate(link.end_ids):
            if path := document.paths.get(end_id):
                link.ends[place] = path + [step for step in link.ends[place] if step != path[-1]]
    for link in (*document.connectors, *document.flows):
        for end in link.ends:
            _add_carriers(end, document)
    bindings, constraints = document.marked("bindingconnector"), document.marked("constraintblock")
    equations = document.marked("constraintproperty")
    equations.update(one.id for one in document.features.values() if one.type in constraints)
    found = []
    for link in [*document.connectors, *_unrealized(document)]:
        ends = [end for end in link.ends if end]
        if len(ends) < 2:
            document.skip(f"{label('connector', link.name)} lacks an end; attach it in the tool", link.about)
        elif link.id in bindings and (link.owner in constraints or any(equations.intersection(end) for end in ends)):
            document.skip(f"{label('binding', link.name)} belongs to a constraint's equation", link.about)
        elif link.owner and document.classes[link.owner].kind in _BEHAVIOURS:
            document.skip(f"{label('connector', link.name)} belongs to a behaviour, not to a block", link.about)
        elif len(link.ends) == 2:
            found.append(link)
        else:
            document.guess(f"{label('connector', link.name)} has {len(ends)} ends; each pair is joined", link.about)
            found += [replace(link, ends=list(pair), directed=False) for pair in combinations(ends, 2)]
    return found


def _add_carriers(end: list[str], document: Document) -> None:
    """Puts the parts that carry a private copy of a port in front of it."""
    while end and (first := document.features.get(end[0])) and first.owner in document.features:
        if first.owner in end:
            return
        end.insert(0, first.owner)


def _unrealized(document: Document) -> list[Link]:
    """Gives connectors the direction of the flows that they carry, and returns the other flows."""
    if not document.flows:
        return []
    pairs = [link for link in document.connectors if len(link.ends) == 2 and all(link.ends)]
    by_id = {link.id: link for link in pairs}
    by_roles: dict[frozenset[str], list[Link]] = {}
    for link in pairs:
        by_roles.setdefault(frozenset(end[-1] for end in link.ends), []).append(link)
    origins: dict[str, set[int | None]] = {}
    rest = []
    for flow in document.flows:
        carriers = [by_id[one] for one in flow.realized_by if one in by_id]
        carriers = carriers or by_roles.get(frozenset(step for end in flow.ends for step in end[-1:]), [])
        if not carriers:
            rest.append(flow)
        for link in carriers:
            origins.setdefault(link.id, {0} if link.directed else set()).add(_origin(flow, link, document))
    for identifier, places in origins.items():
        link = by_id[identifier]
        link.directed = places in ({0}, {1})
        if places == {1}:
            link.ends.reverse()
    return rest


def _origin(flow: Link, link: Link, document: Document) -> int | None:
    """Which end of the connector the flow leaves, if that can be told."""
    first, second = (
        {*end, *(document.features[step].type for step in end if step in document.features)} for end in link.ends
    )
    source, target = (end[-1] if end else None for end in flow.ends)
    forward, backward = source in first and target in second, source in second and target in first
    return None if forward == backward else int(backward)
