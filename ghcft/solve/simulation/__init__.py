"""Figures by simulation, with confidence intervals: plain runs, or splitting where the hazard is rare."""

from ghcft.solve.simulation.figures import Estimates, estimate
from ghcft.solve.simulation.intervals import Estimate

__all__ = ["Estimate", "Estimates", "estimate"]
