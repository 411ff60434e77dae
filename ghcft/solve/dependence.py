"""What depends on what: independent branches of an OR, and events that reach a chain and also something else."""

from collections.abc import Container, Iterable, Iterator, Sequence

from ghcft.compose.logic import Node
from ghcft.compose.system import System


class Influence:
    """The graph of all that can affect a node. A vertex is a node's index, or `~i` for chain i."""

    def __init__(self, system: System, nodes: Sequence[Node]) -> None:
        self._system = system
        self._nodes = nodes

    def below(self, vertex: int) -> Sequence[int]:
        """What affects a vertex directly."""
        if vertex < 0:
            return [index for step in self._system.chains[~vertex].steps for index in step.inputs]
        node = self._nodes[vertex]
        return (~self._system.state_sets[node.value].chain,) if node.operator == "state" else node.inputs

    def reach(self, roots: Iterable[int], stop: Container[int] = ()) -> set[int]:
        """The roots and all that affects them, without looking below `stop`."""
        seen = set(roots)
        pending = list(seen)
        while pending:
            if (vertex := pending.pop()) not in stop:
                for below in self.below(vertex):
                    if below not in seen:
                        seen.add(below)
                        pending.append(below)
        return seen

    def sources(self, vertices: Iterable[int]) -> list[int]:
        """The events and chains among some vertices."""
        return sorted(vertex for vertex in vertices if vertex < 0 or self._nodes[vertex].operator == "event")

    def name(self, vertex: int) -> str:
        """The name of a chain, or of a node or else of the first named node below it."""
        while vertex >= 0 and vertex not in self._system.names and self.below(vertex):
            vertex = self.below(vertex)[0]
        return self._system.chains[~vertex].name if vertex < 0 else self._system.names.get(vertex, "a constant")

    def branches(self, roots: Iterable[int], sealed: Container[int] = ()) -> list[list[int]]:
        """The OR of some nodes, flattened across gates and ports. Branches with an event in common are one.

        Nothing below a `sealed` vertex can be reached in any other way, so it need not be looked at.
        """
        terms = self._terms(roots)
        leader = list(range(len(terms)))

        def find(term: int) -> int:
            while leader[term] != term:
                leader[term] = term = leader[leader[term]]
            return term

        owner: dict[int, int] = {}
        for term, root in enumerate(terms):
            pending = [root]
            while pending:
                if (vertex := pending.pop()) in owner:
                    leader[find(owner[vertex])] = find(term)
                elif vertex < 0 or self._nodes[vertex].inputs or self._nodes[vertex].operator not in ("and", "or"):
                    owner[vertex] = term
                    pending.extend(() if vertex in sealed else self.below(vertex))
        groups: dict[int, list[int]] = {}
        for term, root in enumerate(terms):
            groups.setdefault(find(term), []).append(root)
        return list(groups.values())

    def _terms(self, roots: Iterable[int]) -> list[int]:
        seen, terms = set(), []
        pending = list(roots)
        while pending:
            if (index := pending.pop()) not in seen:
                seen.add(index)
                operator, inputs, value = self._nodes[index]
                if operator == "or" or (operator, value) == ("atleast", 1) or (operator, len(inputs)) == ("and", 1):
                    pending.extend(inputs)
                else:
                    terms.append(index)
        return sorted(terms)

    def sealed_chains(self, root: int) -> set[int]:
        """The vertices of chains below which nothing reaches the root in any other way.

        This is the linear test for modules of Dutuit and Rauzy: a depth-first search meets all that is below a
        module only between entering and leaving it.
        """
        enter, leave, last = {root: 0}, dict[int, int](), {root: 0}
        circular: set[int] = set()
        path: list[tuple[int, Iterator[int]]] = [(root, iter(self.below(root)))]
        clock = 0
        while path:
            clock += 1
            below = next(path[-1][1], None)
            if below is None:
                leave[path.pop()[0]] = clock
                continue
            last[below] = clock
            if below not in enter:
                enter[below] = clock
                path.append((below, iter(self.below(below))))
            elif below not in leave:
                circular.add(below)
        spans: dict[int, tuple[int, int]] = {}
        sealed = set()
        for vertex in leave:
            inner = [spans.get(below, (-1, clock)) for below in self.below(vertex)]
            low = min((span[0] for span in inner), default=clock)
            high = max((span[1] for span in inner), default=-1)
            if vertex < 0 and vertex not in circular and enter[vertex] < low + (not inner) and high < leave[vertex]:
                sealed.add(vertex)
            spans[vertex] = min(low, enter[vertex]), max(high, last[vertex])
        return sealed

    def shared(self, root: int, chain: int) -> list[int]:
        """The events and chains that reach a chain's inputs, and also reach the root in another way."""
        return self.sources(self.reach(self.below(~chain)) & self.reach([root], stop={~chain}))
