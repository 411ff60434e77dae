"""Safety analysis with component fault trees and component Markov chains."""

from architecture.model import Model
from architecture.problems import ModelError, Problem
from ghcft.api import allocate, analyze, build, check, draw, first_occurrence, load, sweep, write_report
from ghcft.solve.results import Analysis, CutSet, CutSets, Result

__version__ = "0.1.0"

__all__ = [
    "Analysis",
    "CutSet",
    "CutSets",
    "Model",
    "ModelError",
    "Problem",
    "Result",
    "__version__",
    "allocate",
    "analyze",
    "build",
    "check",
    "draw",
    "first_occurrence",
    "load",
    "sweep",
    "write_report",
]
