"""Where something stands in a file, and what is wrong with it."""

from collections.abc import Iterable
from typing import NamedTuple


class Location(NamedTuple):
    """A file and a line in it. Line 0 means the file as a whole."""

    file: str = ""
    line: int = 0

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.file and self.line else self.file


NOWHERE = Location()


class Problem(NamedTuple):
    """An error or a warning. The message says what is wrong, then the likely remedy."""

    message: str
    location: Location = NOWHERE

    def __str__(self) -> str:
        return f"{self.location}: {self.message}" if self.location.file else self.message


class ModelError(Exception):
    """Bad input, or a model that cannot be solved rightly. It holds every problem that was found."""

    def __init__(self, *problems: Problem) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(*self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal(message: str, location: Location = NOWHERE) -> ModelError:
    """An error with one problem."""
    return ModelError(Problem(message, location))


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known one, or else a short list of them.

    >>> suggestion("omision", ["omission", "late"])
    "; did you mean 'omission'?"
    """
    import difflib

    names = sorted(set(known))
    by_case = {other.casefold(): other for other in names[:5000]}
    if nearest := difflib.get_close_matches(name.casefold(), by_case, n=1):
        return f"; did you mean '{by_case[nearest[0]]}'?"
    return f"; known: {listing(names)}" if names else ""


def listing(names: Iterable[str], most: int = 8) -> str:
    """Quoted names for a message, cut short after `most`."""
    quoted = [f"'{name}'" for name in names]
    rest = f" and {len(quoted) - most} more" if len(quoted) > most else ""
    return ", ".join(quoted[:most]) + rest
