"""The choice between the Boolean engines."""

from architecture.problems import refusal, suggestion
from ghcft.solve.boolean.function import Diagram, Function
from ghcft.solve.boolean.kernel_engine import KernelDiagram
from ghcft.solve.settings import Settings


def solve(function: Function, settings: Settings) -> Diagram:
    """The function in solved form, by the engine that the settings name."""
    if settings.engine == "kernel":
        return KernelDiagram(function, settings)
    if settings.engine == "pyeda":
        from ghcft.solve.boolean.pyeda_engine import PyedaDiagram

        return PyedaDiagram(function)
    raise refusal(f"unknown engine '{settings.engine}'{suggestion(settings.engine, ['kernel', 'pyeda'])}")
