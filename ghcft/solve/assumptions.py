"""What a result takes for granted, in words for its reader."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from architecture.problems import Location, listing
from ghcft.compose.chains import reachable
from ghcft.compose.system import BasicEvent, Exponential, Fixed, SystemChain
from ghcft.solve.dependence import Influence, role_of


def late_listeners(chains: Iterable[SystemChain], influence: Influence) -> Iterator[str]:
    """One sentence for each input to which a chain can begin to listen after it has failed. Like parts share one."""
    late: dict[tuple[Location, str, int], list[str]] = defaultdict(list)
    for chain in chains:
        listening: dict[int, set[int]] = defaultdict(set)
        for step in chain.steps:
            for node in step.inputs:
                listening[node].add(step.origin)
        alive = reachable(chain) if listening else set()
        for place, (node, states) in enumerate(listening.items()):
            entries = (step for step in chain.steps if step.origin in alive and step.origin not in states)
            if entry := next((step for step in entries if step.target in states), None):
                late[chain.about.location, chain.states[entry.target], place].append(influence.name(node))
    for (_, state, _), names in late.items():
        yield (
            f"A chain begins to listen to {listing(names, 4)} only on entering state '{state}'. As a rate, the input "
            "forgets an earlier failure, which is right for a cold spare and optimistic for a lost supply. "
            "Use 'when' if an earlier failure counts."
        )


def rounded_to_periods(influence: Influence, vertices: Iterable[int]) -> Iterator[str]:
    """Where a gate that looks once a period watches what changes in continuous time, what it can miss.

    A look differs from watching only if something changed in the period before it. So the chance of a change in
    one period, the rate times the period, bounds the effect of each look on a probability.
    """
    system = influence.system
    for vertex in sorted(vertex for vertex in vertices if influence.operator(vertex) == "held"):
        if period := system.holds[influence.nodes[vertex].value].period:
            below = influence.reach([vertex])
            events = [
                event for event in map(influence.event, sorted(below)) if event and not isinstance(event.law, Fixed)
            ]
            chains = [system.chains[role_of(v)[1]] for v in sorted(below) if influence.operator(v) == "chain"]
            chains = [chain for chain in chains if not chain.period]
            if names := [one.name for one in (*events, *chains)]:
                rate = sum(_fastest(event) for event in events)
                rate += sum(
                    sum(math.inf if step.inputs else step.rate or 0 for step in chain.steps) for chain in chains
                )
                yield (
                    f"{listing(names, 4)} change in continuous time, but '{influence.name(vertex)}' looks once every "
                    f"{period * 3600:g} s. It sees a change up to one period late, and misses one that is undone "
                    f"between two looks. A change within a given period has a chance of at most "
                    f"{min(1, rate * period):.2g}."
                )


def _fastest(event: BasicEvent) -> float:
    """A bound on the rate at which an event fails or is repaired; infinite if it has none."""
    if not isinstance(event.law, Exponential):
        return math.inf
    return max(event.law.rate * max(event.dormancy, 1), 1 / event.mttr if event.mttr else 0)
