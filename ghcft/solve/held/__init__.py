"""`held(x, time)` in continuous time, where x is a set of states of a Markov process with constant rates."""

from ghcft.solve.held.variable import HeldVariable, reachable

__all__ = ["HeldVariable", "reachable"]
