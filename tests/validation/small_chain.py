"""The figures of a small chain that is given by its moves, by dense matrices. It uses nothing of ghcft."""

import math

import numpy as np
from scipy.linalg import expm


def matrix_of(start, moves):
    """The states that `start` reaches, and the weights between them. `moves(state)` gives (weight, next state)."""
    states, numbers, edges = [start], {start: 0}, []
    for origin, state in enumerate(states):
        for weight, target in moves(state):
            if target not in numbers:
                numbers[target] = len(states)
                states.append(target)
            edges.append((origin, numbers[target], weight))
    weights = np.zeros((len(states), len(states)))
    for origin, target, weight in edges:
        weights[origin, target] += weight
    return states, weights


class SmallChain:
    def __init__(self, start, moves):
        self.states, rates = matrix_of(start, moves)
        self.generator = rates - np.diag(rates.sum(axis=1))

    @classmethod
    def of(cls, *edges):
        """From (origin, target, rate). The first origin is the start."""
        return cls(edges[0][0], lambda state: [(rate, target) for origin, target, rate in edges if origin == state])

    def where(self, holds):
        return np.array([bool(holds(state)) for state in self.states])

    def figures(self, holds, time):
        bad, size = self.where(holds), len(self.states)
        onsets = ~bad * (self.generator @ bad)
        # The upper right block of this exponential is the integral of the upper left one.
        both = expm(np.block([[self.generator, np.eye(size) / time], [np.zeros((size, 2 * size))]]) * time)
        now, mean = np.split(both[0], 2)
        return {
            "probability": now @ bad,
            "mean_probability": mean @ bad,
            "frequency": mean @ onsets,
            "failure_rate": now @ onsets / (now @ ~bad),
            "unreliability": expm(self.generator * ~bad[:, None] * time)[0] @ bad,
            "mttf": self.mttf(bad),
        }

    def mttf(self, bad):
        steps = np.eye(len(bad)) + (self.generator * ~bad[:, None] > 0)
        reach = np.linalg.matrix_power(steps, len(bad)) > 0
        met = reach[0] & ~bad
        if not (reach @ bad)[met].all():
            return math.inf
        return np.linalg.solve(-self.generator[np.ix_(met, met)], np.ones(met.sum()))[0]

    def long_run(self, holds):
        balance = np.vstack([self.generator.T[1:], np.ones(len(self.states))])
        return np.linalg.solve(balance, np.eye(len(self.states))[-1]) @ self.where(holds)
