"""A machine's reachable product chain, as a variable of a decision diagram."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from architecture.problems import NOWHERE, ModelError, Problem, listing, refusal
from ghcft.compose.chains import reachable
from ghcft.kernel import Budget
from ghcft.kernel import product as kernel
from ghcft.kernel.product import Entries, Machine, MeaninglessError
from ghcft.solve.dependence import role_of
from ghcft.solve.dependent.order import ranked, with_harmless
from ghcft.solve.dependent.symmetry import symmetries
from ghcft.solve.dependent.units import Layout
from ghcft.solve.intractable import IntractableError
from ghcft.solve.markov.process import Clock, Floats, Indices, OpenProcess, Process
from ghcft.solve.markov.variable import MarkovVariable
from ghcft.solve.settings import Settings
from ghcft.solve.variables import Variable

_WAYS_OUT = (
    "use 'when' in place of 'inputs', or pass --assume-independent, whose result is inexact and can be optimistic"
)
_MOST_FREE_CYCLES = 100


class Solved(NamedTuple):
    """A module's variable, and for each output the variable's states in which it holds."""

    variable: Variable
    holding: list[frozenset[int]]


def members(layout: Layout) -> list[str]:
    """The names of a machine's events and chains."""
    kinds = zip(layout.vertices, layout.units, strict=False)
    return sorted(layout.influence.name(vertex) for vertex, unit in kinds if unit.kind in (kernel.EVENT, kernel.CHAIN))


def product(layout: Layout, outputs: Sequence[int], kept: Sequence[int], latching: bool, settings: Settings) -> Solved:
    """`kept` vertices count although no output shows them. With `latching` the one output holds for good."""
    without = settings.without
    if not latching and _free_cycles(layout) > _MOST_FREE_CYCLES:
        raise _too_large(layout, False, settings)
    units = layout.units if "harmless order" in without else with_harmless(layout.units)
    shown, counted = [layout.place(vertex) for vertex in outputs], [layout.place(vertex) for vertex in kept]
    alike = [] if "symmetry" in without else symmetries(units, {*shown, *ranked(units)}, counted)
    settings.progress(f"product chain of {listing(members(layout), 2)}")
    machine = Machine(units, [*shown, *counted], "pruning" not in without)
    try:
        start, edges, ticks, options, classes, costs, signatures, choices = machine.product(
            shown, alike, latching, settings.states, Budget(settings.memory)
        )
    except MeaninglessError as error:
        raise meaningless(layout, *error.args) from None
    except (OverflowError, MemoryError) as error:
        raise _too_large(layout, isinstance(error, MemoryError), settings) from None
    ordered = sorted(signatures)
    numbers = np.searchsorted(np.array(ordered), np.array(signatures))
    process = _process(layout, numbers[np.frombuffer(classes, np.int64)], choices, start, edges, ticks, costs)
    holding = [frozenset(i for i, signature in enumerate(ordered) if signature[at] == "1") for at in range(len(shown))]
    if not choices:
        return Solved(MarkovVariable(process, len(ordered)), holding)
    return Solved(_open(layout, process, options, len(ordered)), holding)


def _free_cycles(layout: Layout) -> int:
    """The number of unlike chains that leave their first state and return whatever the rest does.

    Each doubles the states, and with very many it takes long even to reach the limit.
    """
    kinds = set()
    for role, index in map(role_of, filter((0).__gt__, layout.vertices)):
        if role == "chain":
            chain = layout.influence.system.chains[index]
            free = tuple(step for step in chain.steps if step.rate and step.guard is None)
            seen = reachable(chain._replace(steps=free))
            if any(step.target == 0 and step.origin in seen for step in free):
                kinds.add(tuple((step.origin, step.target, step.rate) for step in free))
    return len(kinds)


def _arrays(entries: Entries) -> tuple[Indices, Indices, Indices, Floats]:
    origins, targets, thirds = (np.frombuffer(data, np.int64) for data in entries[:3])
    return origins, targets, thirds, np.frombuffer(entries[3], np.float64)


def _process(
    layout: Layout, classes: Indices, choices: int, start: Entries, edges: Entries, ticks: Entries, costs: bytes
) -> Process:
    initial = np.zeros(len(classes) + choices)
    _, places, _, chances = _arrays(start)
    initial[places] = chances
    spent = np.frombuffer(costs, np.float64).reshape(len(classes), -1, 2)
    origins, targets, numbers, chances = _arrays(ticks)
    clocks = tuple(
        Clock(
            first,
            every,
            origins[numbers == i],
            targets[numbers == i],
            chances[numbers == i],
            spent[:, 1 + i],
            inclusive,
        )
        for (first, every, inclusive), i in layout.clocks.items()
    )
    origins, targets, drivers, rates = _arrays(edges)
    return Process(initial, origins, targets, rates, drivers, classes, tuple(layout.feeds), clocks, spent[:, 0])


def _open(layout: Layout, process: Process, entries: Entries, size: int) -> Variable:
    from ghcft.solve.dependent.open_choices import OpenVariable
    from ghcft.solve.markov.choices import without_choices

    if process.clocks:
        raise refusal(
            f"the order of repairs or of triggered events among {listing(members(layout))} is open, and they have "
            "tests or visits at fixed times, which is not supported; fix the order, or give the visits 'phases'"
        )
    options, outcomes, owners, chances = _arrays(entries)
    firsts = np.unique(options, return_index=True)[1]
    undecided = OpenProcess(process, owners[firsts], options, outcomes, chances)
    decided = without_choices(undecided)
    return MarkovVariable(decided, size) if decided else OpenVariable(undecided, size, members(layout))


def meaningless(layout: Layout, reason: int, unit: int, place: int) -> ModelError:
    """The refusal for what the kernel found."""
    if unit < 0:
        return refusal(f"triggers among {listing(members(layout))} go round without end; break the circle")
    influence = layout.influence
    chain = layout.system.chains[role_of(layout.vertices[unit])[1]]
    step, branch = layout.step_origins[unit][place]
    if reason == kernel.ENDLESS or branch is None:
        message = f"immediate transitions of '{chain.name}' go round without end; give one of them a rate"
        return refusal(message, chain.about.location)
    shared = listing(map(influence.name, influence.sources(influence.reach(branch.nodes))))
    what = "can be listening while that cause already holds, and a rate cannot say what then happens"
    if reason == kernel.TWO_TRANSITIONS:
        what = f"has two transitions out of '{chain.states[step.origin]}' that this one cause would both fire"
    message = f"{shared} reach transition '{step.name}' and also the hazard in another way; the chain {what}"
    return refusal(f"{message}; {_WAYS_OUT}", step.about.location)


def _too_large(layout: Layout, memory: bool, settings: Settings) -> IntractableError:
    ties = {
        "a crew": lambda unit: unit.kind == kernel.CREW,
        "spare gates": lambda unit: unit.kind == kernel.SPARE,
        "priority gates": lambda unit: unit.kind in (kernel.PAND, kernel.POR),
        "triggers": lambda unit: unit.trigger >= 0,
        "guards or shared inputs": lambda unit: bool(unit.watched),
        "'held' or 'consecutive'": lambda unit: unit.kind == kernel.LOOKS,
        "maintenance": lambda unit: unit.kind == kernel.VISITS,
        "restrictions": lambda unit: unit.restricted,
    }
    why = ", ".join(name for name, test in ties.items() if any(map(test, layout.units)))
    names = members(layout)
    limit = "the memory budget (--memory)" if memory else f"the limit of {settings.states:,} states (--max-states)"
    event = next(filter(None, map(layout.influence.event, layout.vertices)), None)
    message = (
        f"the module of {len(names)} events and chains ({listing(names, 5)}), joined by "
        f"{why or 'the question whether the hazard has ever held'}, is over {limit}"
    )
    return IntractableError(Problem(message, event.about.location if event else NOWHERE))
