"""How an analysis is carried out. No setting here changes an exact answer."""

from collections.abc import Callable
from typing import NamedTuple


def _silent(_stage: str) -> None:
    """Report no progress."""


class Settings(NamedTuple):
    """`without` names the reductions to turn off. `memory` is a budget in bytes. `progress` is told each stage."""

    engine: str = "kernel"
    without: frozenset[str] = frozenset()
    memory: int = 4 << 30
    progress: Callable[[str], None] = _silent
