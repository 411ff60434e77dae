"""Splits Galileo text into statements, and those into words."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from architecture.names import canonical
from architecture.problems import Location, ModelError, Problem, refusal

_TOKEN = re.compile(
    r"""(?P<blank>[\s\ufeff]+|//[^\n]*|/\*.*?\*/)
    |"(?P<quoted>[^"\n]*)"
    |[\u201c\u201d\u201e](?P<curly>[^"\u201c\u201d\n]*)["\u201c\u201d]
    |(?P<open>["\u201c\u201d\u201e]|/\*)
    |(?P<bare>[;=]|(?:<=|(?!//|/\*)[^\s";=])+)""",
    re.VERBOSE | re.DOTALL,
)


class Word(NamedTuple):
    """A name, a keyword, a number or `=`."""

    text: str
    quoted: bool
    location: Location

    def means(self, keyword: str) -> bool:
        """Whether this is the keyword. In quotes it would be a name."""
        return not self.quoted and self.text.lower() == keyword


def statements(text: str, path: str) -> list[list[Word]]:
    """The words of each statement, without its semicolon."""
    found: list[list[Word]] = [[]]
    for word in _words(re.sub(r"\r\n?", "\n", canonical(text)), path):
        if word.means(";"):
            found.append([])
        else:
            found[-1].append(word)
    if found[-1]:
        raise refusal("the last statement does not end; add ';', or see if the file was cut", found[-1][-1].location)
    if nameless := [word for words in found for word in words if not word.text.strip()]:
        raise ModelError(*(Problem("a name is empty; write it between the quotes", word.location) for word in nameless))
    return [words for words in found if words]


def _words(text: str, path: str) -> Iterator[Word]:
    line = 1
    for token in _TOKEN.finditer(text):
        if token["blank"]:
            line += token["blank"].count("\n")
        elif token["open"]:
            kind, end = ("name", "a quote on the same line") if token["open"] != "/*" else ("comment", "'*/'")
            raise refusal(f"a {kind} begins here and does not end; close it with {end}", Location(path, line))
        else:
            written = token["bare"] or token["quoted"] or token["curly"] or ""
            yield Word(written, not token["bare"], Location(path, line))
