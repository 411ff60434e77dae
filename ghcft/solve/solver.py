"""Nodes of a system to conditions: a method for each independent part, and one diagram over them all."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from architecture.problems import listing, refusal
from ghcft.compose.logic import Node, cone
from ghcft.compose.system import BasicEvent, Exponential, Fixed, Step, System
from ghcft.solve.boolean.engines import solve
from ghcft.solve.boolean.function import Diagram, Function, InStates
from ghcft.solve.condition import Condition
from ghcft.solve.dependence import Influence
from ghcft.solve.feeds import Feed
from ghcft.solve.laws import closed_form
from ghcft.solve.settings import Settings
from ghcft.solve.variables import Variable

if TYPE_CHECKING:
    from ghcft.solve.markov.variable import MarkovVariable

FAILED = frozenset({1})


class Solver:
    """Solves one hazard, and the parts of it that its chains and its measures ask for."""

    def __init__(self, system: System, root: int, settings: Settings) -> None:
        self.system = system
        self.root = root
        self.settings = settings
        self.nodes = list(system.nodes)
        self.influence = Influence(system, self.nodes)
        self.vertices = self.influence.reach([root])
        self.chains = sorted(~vertex for vertex in self.vertices if vertex < 0)
        self.processes: list[MarkovVariable] = []
        self._sealed = self.influence.sealed_chains(root) if self.chains else set()
        self._conditions: dict[tuple[int, ...], Condition] = {}
        self._added: dict[int, list[list[float | Feed]]] = {}
        self._feeds: dict[tuple[int, ...], float | Feed] = {}
        self._diagrams: dict[object, Diagram] = {}

    def varied(self, system: System, without: frozenset[str] = frozenset()) -> Solver:
        """A solver for the same logic with other numbers, or without some reductions. Diagrams are not built again."""
        other = Solver(system, self.root, self.settings._replace(without=self.settings.without | without))
        other._diagrams = self._diagrams
        return other

    def events(self) -> list[BasicEvent]:
        """The events that can affect the hazard."""
        sources = self.influence.sources(self.vertices)
        return [self.system.events[self.nodes[vertex].value] for vertex in sources if vertex >= 0]

    def dynamic_events(self) -> set[str]:
        """The names of the events that reach the hazard through a chain."""
        below = self.influence.reach(~chain for chain in self.chains)
        return {self.influence.name(vertex) for vertex in self.influence.sources(below) if vertex >= 0}

    def solved_diagram(self, events: int) -> Diagram | None:
        """The diagram of a static hazard, if it has been built and has a variable for each of so many events."""
        whole = self._conditions.get((self.root,))
        return whole.diagram if whole and len(whole.variables) == events else None

    def branches(self, roots: Sequence[int]) -> list[list[int]]:
        """The independent branches of an OR."""
        return self.influence.branches(roots, self._sealed)

    def whole(self) -> Condition:
        """The hazard itself."""
        if not self._conditions:
            for chain in self._upstream_first():
                self._refuse_shared(chain)
                steps = self.system.chains[chain].steps
                self._added[chain] = [[self._rate(step, part) for part in self.branches(step.inputs)] for step in steps]
        return self.condition([self.root])

    def condition(self, roots: Sequence[int]) -> Condition:
        """The OR of some nodes of the hazard."""
        if (key := tuple(roots)) not in self._conditions:
            self.nodes.append(Node("or", key))
            self._conditions[key] = self._build(len(self.nodes) - 1)
        return self._conditions[key]

    def latched(self, roots: Sequence[int]) -> Condition:
        """A condition that holds for good once the OR of some nodes has held."""
        condition = self.condition(roots)
        if len(condition.variables) > 1:
            name = self.influence.name(roots[0])
            raise refusal(f"unreliability and mttf of '{name}', which can end and has several parts, are not supported")
        variable = condition.variables[0].latched(condition.holding_states())
        return Condition(
            solve(Function([Node("event")], 0, {0: InStates(0, FAILED)}, [2]), self.settings), [variable], {}
        )

    def _upstream_first(self) -> list[int]:
        order, seen, pending = [], {self.root}, [self.root] if self.chains else []
        while pending:
            vertex = pending.pop()
            order.append(vertex)
            fresh = [below for below in dict.fromkeys(self.influence.below(vertex)) if below not in seen]
            seen.update(fresh)
            pending.extend(fresh)
        return [~vertex for vertex in reversed(order) if vertex < 0]

    def _refuse_shared(self, index: int) -> None:
        if ~index not in self._sealed and (shared := self.influence.shared(self.root, index)):
            chain = self.system.chains[index]
            names = listing(map(self.influence.name, shared))
            message = f"{names} reach the chain of '{chain.name}' and also the hazard; that cannot be quantified"
            raise refusal(message, chain.about.location)

    def _rate(self, step: Step, branch: list[int]) -> float | Feed:
        """What one independent branch of a step's inputs adds to its rate."""
        if (key := tuple(branch)) in self._feeds:
            return self._feeds[key]
        first = self.nodes[branch[0]]
        event = self.system.events[first.value] if len(branch) == 1 and first.operator == "event" else None
        law = event and event.law
        if event and isinstance(law, Exponential) and (law.phases, event.share, event.initially) == (1, 1, 0):
            return law.rate
        name, condition = self.influence.name(branch[0]), self.condition(branch)
        if (
            isinstance(law, Fixed)
            or not condition.has_flows
            or condition.begins_suddenly
            or condition.chance(0).holds > 0
        ):
            message = (
                f"input '{name}' of transition '{step.name}' may hold from the start or from a fixed instant, "
                "so it has no rate; use 'when' in place of 'inputs'"
            )
            raise refusal(message, step.about.location)
        self._feeds[key] = Feed(name, condition) if condition.pace else 0.0
        return self._feeds[key]

    def _build(self, root: int) -> Condition:
        leaves: dict[int, InStates | bool] = {}
        variables: list[Variable] = []
        outputs: dict[int, list[int]] = {}
        events: dict[int, int] = {}
        for index in cone(self.nodes, [root]):
            operator, _, value = self.nodes[index]
            if operator == "state":
                outputs.setdefault(self.system.state_sets[value].chain, []).append(index)
            elif operator == "event":
                event = self.system.events[value]
                if (certain := _certain(event)) is not None and "certain events" not in self.settings.without:
                    leaves[index] = certain
                else:
                    leaves[index], events[len(variables)] = InStates(len(variables), FAILED), value
                    variables.append(closed_form(event) or self._phased(event))
        for chain, indices in outputs.items():
            sets = [self.system.state_sets[self.nodes[index].value].states for index in indices]
            kinds: dict[tuple[bool, ...], int] = {}
            states = range(len(self.system.chains[chain].states))
            classes = [kinds.setdefault(tuple(state in some for some in sets), len(kinds)) for state in states]
            for place, index in enumerate(indices):
                holding = frozenset(number for kind, number in kinds.items() if kind[place])
                leaves[index] = InStates(len(variables), holding) if len(kinds) > 1 else bool(holding)
            if len(kinds) > 1:
                variables.append(self._chain(chain, classes))
        function = Function(self.nodes, root, leaves, [variable.size for variable in variables])
        key = self.nodes[root].inputs, tuple(leaves.items())
        if key not in self._diagrams:
            self._diagrams[key] = solve(function, self.settings)
        return Condition(self._diagrams[key], variables, events)

    def _chain(self, index: int, classes: list[int]) -> Variable:
        from ghcft.solve.markov.chains import chain_process
        from ghcft.solve.markov.variable import MarkovVariable

        process = chain_process(self.system.chains[index], self._added[index], classes)
        self.processes.append(MarkovVariable(process, max(classes) + 1))
        return self.processes[-1]

    def _phased(self, event: BasicEvent) -> Variable:
        from ghcft.solve.markov.chains import event_process
        from ghcft.solve.markov.variable import MarkovVariable

        if not isinstance(event.law, Exponential) or event.tests or event.initially or event.share != 1:
            raise refusal(f"'{event.name}' ages and is renewed, which is not supported", event.about.location)
        self.processes.append(MarkovVariable(event_process(event), 2))
        return self.processes[-1]


def _certain(event: BasicEvent) -> bool | None:
    """Whether an event always or never holds; None if it may or may not."""
    if isinstance(event.law, Fixed) and event.law.probability in (0, 1):
        return event.law.probability == 1
    return False if isinstance(event.law, Exponential) and event.law.rate == 0 and not event.initially else None
