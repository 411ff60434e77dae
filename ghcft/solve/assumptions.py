"""What a result takes for granted, in words for its reader."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from architecture.problems import Location, listing
from ghcft.compose.chains import reachable
from ghcft.compose.system import SystemChain
from ghcft.solve.dependence import Influence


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
