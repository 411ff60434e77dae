"""How an analysis is carried out. Only `assume_independent` changes an answer, and marks it inexact."""

from collections.abc import Callable
from typing import NamedTuple


def _silent(_stage: str) -> None:
    """Report no progress."""


class Settings(NamedTuple):
    """`without` names the reductions to turn off. `memory` is a budget in bytes. `progress` is told each stage.

    `states` is the most that one dependent module may have. `method` is "auto", "exact" or "simulation". A
    simulation runs until its 99% interval is within the relative `error`, or for about `seconds`.
    `work` is the most steps that one decision diagram may take to build, and its minimal cut sets again.
    """

    engine: str = "kernel"
    without: frozenset[str] = frozenset()
    memory: int = 4 << 30
    progress: Callable[[str], None] = _silent
    states: int = 1_000_000
    assume_independent: bool = False
    method: str = "auto"
    seed: int = 0
    error: float = 0.05
    seconds: float = 30.0
    threads: int | None = None
    scheduler: str | None = None
    work: int | None = None
