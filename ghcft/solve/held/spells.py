"""A spell is an unbroken stay in the bad states. This is what becomes of one within the delay."""

import math

import numpy as np

from architecture.problems import refusal
from ghcft.solve.markov import long_run
from ghcft.solve.markov.process import Floats, Mask, Process
from ghcft.solve.markov.squaring import Ladder

_LEAST = 1e-200


class Spells:
    """For a spell that is now in state i, which is bad; the rows of the other states are 0.

    After the delay it goes on in state j with chance `kept[i, j]`, or has ended by a move to j with `ended[i, j]`.
    `lasts` is the row sum of `kept`. `entering` has the rates at which spells begin. Nothing comes from a subtraction.
    """

    def __init__(self, process: Process, bad: Mask, delay: float) -> None:
        self.process, self.bad, self.delay = process, bad, delay
        self.rates = np.zeros((process.size, process.size))
        np.add.at(self.rates, (process.origins, process.targets), process.rates)
        self.entering: Floats = self.rates * np.outer(~bad, bad)
        self.leaving: Floats = self.rates[:, ~bad].sum(axis=1) * bad
        self._ladder = Ladder(process.only(bad[process.origins]))
        after = self._ladder.after(np.diag(bad * 1.0), delay)
        self.kept, self.ended = after * bad, after * ~bad
        self.lasts: Floats = self.kept.sum(axis=1)

    def ever(self) -> tuple[float, float]:
        """The probability that no spell ever lasts for the delay, and that one does."""
        shares = long_run.limit(self._renewals())
        return float(shares[:-1].sum()), float(shares[-1])

    def mean_time(self) -> float:
        """The mean time until a spell has lasted for the delay."""
        mean = long_run.mean_time(self._renewals())
        if self.lasts[self.bad].min(initial=1) < _LEAST and 1e-9 / _LEAST < mean * self.entering.max() < math.inf:
            raise refusal("the mean time until 'held' first holds is too long to compute; leave out the mttf")
        return mean

    def _renewals(self) -> Process:
        """A process in which each spell is one state, with the right mean length and the right outcomes.

        Its last state absorbs the spells that last. Any spell may, however small the chance.
        """
        bad, size = self.bad, self.process.size
        lengths = self._ladder.spent(np.eye(size)[bad], self.delay)[:, bad].sum(axis=1)
        rates = np.column_stack([self.rates, np.zeros(size)])
        rates[bad] = np.column_stack([self.ended[bad], np.maximum(self.lasts[bad], _LEAST)]) / lengths[:, None]
        origins, targets = np.nonzero(rates)
        edges = np.array(origins), np.array(targets), rates[origins, targets], np.full(len(origins), -1)
        return Process(np.append(self.process.initial, 0.0), *edges, np.append(np.zeros(size, dtype=np.int64), 1))
