"""A component's chain to one instance's chain."""

from collections import defaultdict
from collections.abc import Iterator

from architecture.model import Chain, FailureMode, Transition
from architecture.problems import Problem, listing, suggestion
from ghcft.compose.instances import Instance
from ghcft.compose.scopes import AMOUNT, RATE
from ghcft.compose.system import Step, SystemChain
from ghcft.compose.wiring import Wiring


def state_numbers(chain: Chain) -> dict[str, int]:
    """Each state's index, with the initial state first."""
    names = [chain.initial, *(state for step in chain.transitions for state in (step.origin, step.target))]
    return {name: index for index, name in enumerate(dict.fromkeys(names))}


def output_states(chain: Chain, problems: list[Problem]) -> Iterator[tuple[FailureMode, frozenset[int]]]:
    """Each output with its states."""
    numbers = state_numbers(chain)
    if chain.transitions and all(step.origin != chain.initial for step in chain.transitions):
        hint = suggestion(chain.initial, (step.origin for step in chain.transitions))
        problems.append(Problem(f"no transition leaves initial state '{chain.initial}'{hint}", chain.about.location))
    for mode, output in chain.outputs.items():
        for state in output.states:
            if state not in numbers:
                problems.append(Problem(f"unknown state '{state}'{suggestion(state, numbers)}", output.about.location))
        yield mode, frozenset(numbers[state] for state in output.states if state in numbers)


def system_chain(instance: Instance, chain: Chain, wiring: Wiring) -> SystemChain:
    """The chain with the instance's parameter values, and with nodes of the draft as its inputs."""
    numbers = state_numbers(chain)
    steps = tuple(_step(instance, transition, numbers, wiring) for transition in chain.transitions)
    return SystemChain(instance.path or instance.declaration.type, tuple(numbers), steps, chain.about)


def _step(instance: Instance, transition: Transition, numbers: dict[str, int], wiring: Wiring) -> Step:
    name = transition.name or f"{transition.origin}->{transition.target}"
    location = transition.about.location
    if name in instance.component.events:
        wiring.problems.append(Problem(f"'{name}' is both an event and a transition; rename one of them", location))
    if transition.origin == transition.target:
        wiring.problems.append(Problem(f"transition '{name}' ends where it starts; change 'to' or remove it", location))
    is_repair = transition.repair is not None
    rate = instance.scope.value(transition.repair or transition.rate, RATE, "repair" if is_repair else "rate")
    inputs = tuple(wiring.node(instance, formula) for formula in transition.inputs)
    origin, target = numbers[transition.origin], numbers[transition.target]
    about = instance.scope.sourced(transition.about, transition.repair or transition.rate)
    guard = None if transition.when is None else wiring.node(instance, transition.when)
    cost = instance.scope.value(transition.cost, AMOUNT, "cost") or 0.0
    return Step(instance.name(name), origin, target, rate, is_repair, inputs, about, guard, cost)


def reachable(chain: SystemChain) -> set[int]:
    """The states to which some path of transitions leads."""
    targets = defaultdict(list)
    for step in chain.steps:
        targets[step.origin].append(step.target)
    seen, pending = {0}, [0]
    while pending:
        fresh = set(targets[pending.pop()]) - seen
        seen |= fresh
        pending.extend(fresh)
    return seen


def unreachable_warnings(chain: SystemChain) -> Iterator[Problem]:
    """A state that nothing leads to is most often a misspelt one, and hides all that follows it."""
    seen = reachable(chain)
    if lost := [name for index, name in enumerate(chain.states) if index not in seen]:
        hint = suggestion(lost[0], (chain.states[index] for index in seen))
        yield Problem(f"no path from the initial state leads to {listing(lost)}{hint}", chain.about.location)
