"""Readable names that are unique among their neighbours, and the same on every reading of a file."""

from collections.abc import Iterable

from architecture.names import canonical


class Names:
    """Hands out names in one scope. The first to ask for a name that the file uses keeps it."""

    def __init__(self, written: Iterable[str]) -> None:
        self._written = set(written)
        self._given: set[str] = set()
        self._numbers: dict[str, int] = {}

    def own(self, name: str) -> str:
        """For an element that the file calls `name`."""
        if name in self._given:
            return self.invented(name)
        self._given.add(name)
        return name

    def invented(self, stem: str) -> str:
        """A name like `stem` that no element of the file has.

        >>> Names(["pump", "pump_2"]).invented("pump")
        'pump_3'
        """
        name = stem
        while name in self._given or name in self._written:
            self._numbers[stem] = self._numbers.get(stem, 1) + 1
            name = f"{stem}_{self._numbers[stem]}"
        self._given.add(name)
        return name


def trimmed(name: str) -> str:
    """A name on one line, without padding, and spelt as the native format reads it."""
    return " ".join(canonical(name).split())
