"""Names as text: plain words, backticks around anything else, and paths of them joined by dots."""

import re
import unicodedata

KEYWORDS = frozenset({"and", "or", "not", "true", "false", "inf", "infinity", "nan", "null"})

# Beyond ASCII a letter is anything but a space, punctuation, an arrow or a mathematical sign: many scripts
# write words with marks that are not in `\w`.
_LETTER = r"(?:\w|[^\x00-\xbf\s\xd7\xf7\u2000-\u2bff\ufeff])"
WORD = rf"{_LETTER}++(?:-{_LETTER}++)*+"
QUOTED = r"`(?:[^`]|``)++`"
NAME = rf"(?:{WORD}|{QUOTED})"
PATH = rf"{NAME}(?:\.{NAME})*+"

_QUOTED = re.compile(QUOTED)
_SEGMENT = re.compile(rf"\s*+({QUOTED}|[^.`]++)\s*+(\.|\Z)")
_LOOKALIKES = {
    **dict.fromkeys(map(ord, "\xad\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\ufeff"), ""),
    **dict.fromkeys((0xA0, *range(0x2000, 0x200B), 0x202F), " "),
    **dict.fromkeys((0x2010, 0x2011), "-"),
}


def canonical(text: str) -> str:
    """One spelling for texts that look the same: composed accents, plain spaces and hyphens, nothing invisible.

    >>> canonical("cafe\\u0301\\xa0bar\\u200b") == "caf\\xe9 bar"
    True
    """
    return text if text.isascii() else unicodedata.normalize("NFC", text.translate(_LOOKALIKES))


def unquote(text: str) -> str:
    """A name without the backticks around it, if it has them."""
    return text[1:-1].replace("``", "`") if text.startswith("`") and _QUOTED.fullmatch(text) else text


def split_path(text: str) -> tuple[str, ...] | None:
    """The names between the dots that are outside backticks, or None if one is missing or half quoted.

    >>> split_path("bus.`v1.2`.lost")
    ('bus', 'v1.2', 'lost')
    """
    names: list[str] = []
    position = 0
    while (match := _SEGMENT.match(text, position)) and (name := match[1].strip()):
        names.append(unquote(name))
        if not match[2]:
            return tuple(names)
        position = match.end()
    return None


def format_name(name: str) -> str:
    """A name as a formula, a connection or a quantity spells it."""
    if name.isidentifier() and name.replace("_", "a").isalnum() and name.lower() not in KEYWORDS:
        return name
    return "`" + name.replace("`", "``") + "`"


def format_path(path: tuple[str, ...]) -> str:
    """The inverse of `split_path`."""
    return ".".join(map(format_name, path))


def excerpt(text: str) -> str:
    """A user's text in quotes, on one line and short enough for a message."""
    line = " ".join(text.split())
    return f"'{line}'" if len(line) <= 60 else f"'{line[:57]}...'"
