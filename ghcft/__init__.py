"""Safety analysis with component fault trees and component Markov chains."""

from importlib import import_module
from typing import TYPE_CHECKING

from architecture.problems import ModelError, Problem

if TYPE_CHECKING:
    from architecture.model import Model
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

if not TYPE_CHECKING:

    def __getattr__(name):
        """The solver is loaded on first use, so that the command can set up its process before."""
        if name not in __all__:
            raise AttributeError(f"module 'ghcft' has no attribute {name!r}")
        home = "architecture.model" if name == "Model" else "ghcft.api" if name.islower() else "ghcft.solve.results"
        return globals().setdefault(name, getattr(import_module(home), name))

    def __dir__():
        return sorted({*globals(), *__all__})
