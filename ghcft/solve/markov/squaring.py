"""The course of a small process with constant rates, however stiff, by repeated squaring.

exp(Q h) = sum over k of Poisson(k; L h) P^k with P = I + Q / L has no negative term, and neither has a square.
So each probability keeps its relative accuracy, which a Pade approximation does not give.
"""

import math

import numpy as np

from ghcft.solve.markov.process import Floats, Process, totals


class Ladder:
    """Holds exp(Q h 2^j) for j = 0, 1, ... and multiplies those that a time's binary digits name."""

    def __init__(self, process: Process) -> None:
        exits = totals(process.origins, process.rates, process.size)
        self._pace = 2 * float(exits.max(initial=0)) or 1.0
        self._jump = np.diag(1 - exits / self._pace)
        np.add.at(self._jump, (process.origins, process.targets), process.rates / self._pace)
        self._initial = process.initial
        self._rungs: list[Floats] = []

    def distribution(self, time: float) -> Floats:
        """The probability of each state at a finite time."""
        part, whole = math.modf(time * self._pace)
        state, steps = self._series(self._initial, part), int(whole)
        for height in range(steps.bit_length()):
            if height == len(self._rungs):
                below = self._rungs[-1] if height else None
                self._rungs.append(stochastic(self._series(np.eye(len(state)), 1) if below is None else below @ below))
            if steps >> height & 1:
                state = state @ self._rungs[height]
        return state

    def _series(self, start: Floats, jumps: float) -> Floats:
        term = total = start
        for count in range(1, 200):
            term = term @ self._jump * (jumps / count)
            total = total + term
            if (term <= 1e-17 * total).all():
                break
        return total * math.exp(-jumps)


def stochastic(matrix: Floats) -> Floats:
    """Rows scaled to sum to 1. Otherwise a rounding error would double with each squaring."""
    return np.asarray(matrix / matrix.sum(axis=1, keepdims=True))
