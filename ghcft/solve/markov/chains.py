"""Lone chains and phased events as processes."""

from collections.abc import Sequence

import numpy as np

from ghcft.compose.system import BasicEvent, Exponential, SystemChain
from ghcft.solve.feeds import Feed
from ghcft.solve.markov.batches import Batch
from ghcft.solve.markov.process import Process
from ghcft.solve.markov.variable import MarkovVariable
from ghcft.solve.variables import Variable

Edge = tuple[int, int, float | Feed]

_MOST_BATCHED = 16


def chain_variable(
    chain: SystemChain,
    added: Sequence[Sequence[float | Feed]],
    outputs: Sequence[frozenset[int]],
    batches: dict[object, Batch] | None = None,
) -> tuple[Variable, list[frozenset[int]]]:
    """A chain with the rates that inputs add to each of its steps, and the classes in which each output holds.

    A small one with constant rates joins the batch of its shape, if `batches` are given.
    """
    edges = [
        (step.origin, step.target, rate)
        for step, rates in zip(chain.steps, added, strict=True)
        for rate in (step.rate or 0.0, *rates)
        if rate
    ]
    kinds: dict[tuple[bool, ...], int] = {}
    classes = [
        kinds.setdefault(tuple(state in some for some in outputs), len(kinds)) for state in range(len(chain.states))
    ]
    holding = [frozenset(number for kind, number in kinds.items() if kind[place]) for place in range(len(outputs))]
    constant = tuple(rate for _, _, rate in edges if not isinstance(rate, Feed))
    if batches is None or len(classes) > _MOST_BATCHED or not 0 < len(constant) == len(edges):
        return MarkovVariable(_process(edges, classes), len(kinds)), holding
    if (shape := (tuple(edge[:2] for edge in edges), tuple(classes))) not in batches:
        batches[shape] = Batch(_process(edges, classes), len(kinds))
    return batches[shape].member(constant), holding


def event_process(event: BasicEvent) -> Process:
    """An event with phases and repair. A repair makes it as good as new."""
    assert isinstance(event.law, Exponential)
    rate, phases = event.law
    edges: list[Edge] = [(phase, phase + 1, rate) for phase in range(phases)]
    return _process([*edges, (phases, 0, 1 / event.mttr if event.mttr else 0.0)], [0] * phases + [1])


def _process(edges: Sequence[Edge], classes: Sequence[int]) -> Process:
    edges = [edge for edge in edges if edge[2]]
    feeds = list(dict.fromkeys(rate for _, _, rate in edges if isinstance(rate, Feed)))
    initial = np.zeros(len(classes))
    initial[0] = 1
    return Process(
        initial=initial,
        origins=np.array([edge[0] for edge in edges], dtype=np.int64),
        targets=np.array([edge[1] for edge in edges], dtype=np.int64),
        rates=np.array([1.0 if isinstance(rate, Feed) else rate for _, _, rate in edges]),
        drivers=np.array([feeds.index(rate) if isinstance(rate, Feed) else -1 for _, _, rate in edges], dtype=np.int64),
        classes=np.array(classes, dtype=np.int64),
        feeds=tuple(feeds),
    )
