"""DFTCalc's inspections and repair units as maintenance and crews."""

from architecture.formulas import Reference
from architecture.model import About, Crew, Event, Maintenance
from architecture.problems import Problem, listing
from architecture.quantities import Number
from importers.galileo.elements import Element
from importers.galileo.tree import Tree


def inspections(tree: Tree, events: dict[str, Event], problems: list[Problem]) -> dict[str, Maintenance]:
    """Each inspection. The events that it visits learn from which phase on it finds them."""
    found = {}
    for one in tree.of_kind("inspection"):
        visited = _events_of(tree, one, problems)
        for event in visited:
            if event.values.get("repair") or "lambda" not in event.values:
                what = "with 'repair'" if "lambda" in event.values else "without 'lambda'"
                message = f"inspection of an event {what} is not supported; take '{event.name}' out of '{one.name}'"
                problems.append(Problem(message, one.location))
            elif (phase := _detectable_from(event)) < event.values.get("phases", 1):
                events[event.name] = events[event.name]._replace(detectable_from=Number(phase, None, event.location))
        # Where any wear is found, renewing all and renewing what is found are the same, and the latter couples less.
        found[one.name] = Maintenance(
            tuple(Reference((event.name,), one.location) for event in visited),
            every=Number(one.values["every"], "time", one.location),
            renews="found" if all(_detectable_from(event) == 1 for event in visited) else "all",
            phases=Number(one.values["phases"], None, one.location) if "phases" in one.values else None,
            about=About(one.location),
        )
    return found


def crews(tree: Tree, events: dict[str, Event], problems: list[Problem]) -> dict[str, Crew]:
    """Each repair unit. Its events are given to it."""
    for one in tree.of_kind("crew"):
        for member in _events_of(tree, one, problems):
            event = events[member.name]
            if event.mttr is None:
                message = f"'{one.name}' repairs '{member.name}', which has no repair rate; give it 'repair'"
                problems.append(Problem(message, one.location))
            elif event.crew:
                message = f"'{event.crew}' and '{one.name}' both repair '{member.name}'; keep it in one repair unit"
                problems.append(Problem(message, one.location))
            events[member.name] = event._replace(crew=one.name)
    return {one.name: Crew(policy=one.policy, about=About(one.location)) for one in tree.of_kind("crew")}


def _events_of(tree: Tree, one: Element, problems: list[Problem]) -> list[Element]:
    """The events among the inputs. A gate recovers with its events, so it adds nothing if they are all listed."""
    if unlisted := sorted(name for name in tree.below(one.inputs) - set(one.inputs) if not tree.elements[name].inputs):
        message = f"'{one.name}' lists a gate but not its events {listing(unlisted)}; list them, or leave the gate out"
        problems.append(Problem(message, one.location))
    return [tree.elements[name] for name in dict.fromkeys(one.inputs) if tree.elements[name].kind == "event"]


def _detectable_from(event: Element) -> float:
    phases = event.values.get("phases", 1)
    return min(event.values.get("interval") or phases, phases)
