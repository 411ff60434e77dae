"""A Markov process as arrays, with its states sorted into the classes that a diagram tells apart."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ghcft.solve.feeds import Feed

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]


class Clock(NamedTuple):
    """At `first` and then every `interval`, state `origins[i]` becomes `targets[i]` with probability `chances[i]`.

    Every state's chances sum to 1, and it may stay. `costs` are as in Process, but for one tick in each state.
    An `inclusive` clock is the period of discrete chains: at the instant of a tick, it has already ticked.
    """

    first: float
    interval: float
    origins: Indices
    targets: Indices
    chances: Floats
    costs: Floats | None = None
    inclusive: bool = False


@dataclass(frozen=True, eq=False)
class Process:
    """Edge i leads from `origins[i]` to another state, `targets[i]`, at `rates[i]`, which is above 0.

    Where `drivers[i]` is not -1, that rate is multiplied by the rate of `feeds[drivers[i]]` at the time.
    Clocks that tick at one instant do so in their order, and at that instant the process is as it was just before,
    but for the inclusive ones.
    `costs` has a row for each state, with the cost of an hour in visits and in repairs.
    """

    initial: Floats
    origins: Indices
    targets: Indices
    rates: Floats
    drivers: Indices
    classes: Indices
    feeds: tuple[Feed, ...] = ()
    clocks: tuple[Clock, ...] = ()
    costs: Floats | None = None

    @property
    def size(self) -> int:
        """The number of states."""
        return len(self.initial)

    @property
    def onsets(self) -> frozenset[float]:
        """The times after 0 at which wear begins in some feed."""
        return frozenset(onset for feed in self.feeds for onset in feed.condition.onsets)

    def factors(self, time: float) -> Floats:
        """What each driver multiplies by at a time. The last, for driver -1, is 1."""
        return np.array([*(feed.rate(time) for feed in self.feeds), 1.0])

    def only(self, edges: Mask) -> Process:
        """The process with only some of its edges."""
        return replace(
            self,
            origins=self.origins[edges],
            targets=self.targets[edges],
            rates=self.rates[edges],
            drivers=self.drivers[edges],
        )

    def frozen(self, initial: Floats, factors: Sequence[float]) -> Process:
        """The process from a new start, with each feed at a constant rate."""
        rates = self.rates * np.array([*factors, 1.0])[self.drivers]
        return replace(self, initial=initial, rates=rates, drivers=np.full(len(rates), -1), feeds=()).only(rates > 0)

    def absorbed(self, classes: Sequence[int]) -> Process:
        """The process that stays for good in the first state of these classes that it meets. Those become class 1."""
        caught = np.isin(self.classes, classes)
        clocks = tuple(c._replace(targets=np.where(caught[c.origins], c.origins, c.targets)) for c in self.clocks)
        return replace(self, classes=caught.astype(np.int64), clocks=clocks).only(~caught[self.origins])


def totals(places: Indices, amounts: Floats, size: int) -> Floats:
    """The sum of the amounts at each place."""
    return np.asarray(np.bincount(places, amounts, size), dtype=np.float64)


class OpenProcess(NamedTuple):
    """A process with choices that are left open: a Markov automaton. It has no clocks.

    With n = len(process.classes) states, a target of n + i in `process.targets`, or such a place in the longer
    `process.initial`, is choice i, which takes no time. Option j belongs to choice `owners[j]`. Entry k says that
    option `options[k]` leads to `outcomes[k]`, a state or an earlier choice, with probability `chances[k]`.
    `owners` and `options` are sorted.
    """

    process: Process
    owners: Indices
    options: Indices
    outcomes: Indices
    chances: Floats
