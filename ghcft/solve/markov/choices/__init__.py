"""Least and greatest values over the choices that a model leaves open."""

from ghcft.solve.markov.choices.equivalence import without_choices
from ghcft.solve.markov.choices.extremes import Extremes

__all__ = ["Extremes", "without_choices"]
