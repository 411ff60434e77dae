"""What each Galileo statement declares: a basic event, a gate, a dependency, a restriction or maintenance."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from architecture.names import excerpt
from architecture.problems import Location, refusal, suggestion
from architecture.units import is_unit, parse_number
from importers.galileo.statements import Word

GATES = frozenset({"and", "or", "atleast", "pand", "por", "spare"})
RESTRICTIONS = frozenset({"seq", "mutex"})

_NUMBER = r"(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
_KINDS = {
    **{kind: kind for kind in ("and", "or", "pand", "por", "spare", "seq", "mutex")},
    **{kind + suffix: kind for kind in ("pand", "por") for suffix in ("-incl", "<=")},
    **dict.fromkeys(("wsp", "csp", "hsp"), "spare"),
    "fdep": "dependency",
}
_POLICIES = {"ru": "any", "ru_nd": "any", "ru_f": "fcfs"}
_REFUSED_TYPES = {
    r"(pand|por)(-excl|<)": "an exclusive priority gate; if inputs that fail together count as in order, write "
    "'pand' or 'por'",
    "sand": "a sequential AND; write an 'and' gate, and a 'seq' over the same inputs",
    "rdep": "a repair or rate dependency; write the events that it joins as a Markov chain in a ghcft model",
    "ru_p": "a repair unit with priorities; write 'ru', convert with 'ghcft import', and set 'priority' there",
    r"[0-9]*rep[0-9.]+": "a replacement; leave it out, convert with 'ghcft import', and add 'maintenance' there",
}
_ATTRIBUTES = ("lambda", "dorm", "prob", "phases", "res", "repair", "interval", "rate", "shape", "repl", "cov")
_REFUSED_ATTRIBUTES = {
    "mean": "a log-normal law; give 'lambda', or a Weibull law",
    "stddev": "a log-normal law; give 'lambda', or a Weibull law",
    "aph": "a phase-type law from a file; give 'lambda' and 'phases'",
    "prio": "a repair priority; leave it out, convert with 'ghcft import', and set 'priority' there",
}


class Element(NamedTuple):
    """`kind` is "event", one of GATES or RESTRICTIONS, "dependency", "inspection" or "crew".

    `values` are an event's attributes, or the numbers in a type such as `2of3`. `policy` is a crew's.
    """

    name: str
    kind: str
    inputs: tuple[str, ...]
    values: Mapping[str, float]
    location: Location
    policy: str = ""


def element(words: Sequence[Word], parameters: Sequence[str]) -> Element:
    """The element that a statement declares. `parameters` are the file's symbolic values."""
    name, *rest = words
    if not rest:
        raise refusal(f"'{name.text}' has no type and no law; add a gate type and inputs, or 'lambda='", name.location)
    assigns = len(rest) > 2 and rest[1].means("=")
    if assigns and not rest[0].means("pdep"):
        return Element(name.text, "event", (), _attributes(name.text, rest, parameters), name.location)
    inputs = rest[3 if assigns else 1 :]
    if any(word.means("=") for word in inputs):
        raise refusal(f"there is '=' among the inputs of '{name.text}'; is a ';' or a value missing?", name.location)
    declared = Element(name.text, "dependency", tuple(word.text for word in inputs), {}, name.location)
    if not assigns:
        return _typed(declared, rest[0].text.lower())
    if (chance := _number("pdep", rest[2], parameters)) > 1:
        raise refusal(f"'pdep' of '{name.text}' is a probability; give a value from 0 to 1", name.location)
    return declared._replace(values={"probability": chance})


def _typed(declared: Element, spelling: str) -> Element:
    if spelling in _KINDS:
        return declared._replace(kind=_KINDS[spelling])
    if spelling in _POLICIES:
        return declared._replace(kind="crew", policy=_POLICIES[spelling])
    if vote := re.fullmatch(r"([0-9]{1,9})of([0-9]{1,9})|vot([0-9]{1,9})", spelling):
        if vote[2] and int(vote[2]) != len(declared.inputs):
            message = f"'{declared.name}' is '{spelling}' but has {len(declared.inputs)} inputs; make them agree"
            raise refusal(message, declared.location)
        return declared._replace(kind="atleast", values={"least": int(vote[1] or vote[3])})
    if visit := re.fullmatch(rf"([0-9]{{1,9}})?insp({_NUMBER})", spelling):
        return declared._replace(kind="inspection", values=_schedule(declared, int(visit[1] or 0), float(visit[2])))
    for pattern, what in _REFUSED_TYPES.items():
        if re.fullmatch(pattern, spelling):
            raise refusal(f"'{spelling}' of '{declared.name}' is not supported: it is {what}", declared.location)
    known = suggestion(spelling, [*_KINDS, *_POLICIES, "pdep=0.5", "2of3", "vot2", "2insp4"])
    raise refusal(f"unknown type {excerpt(spelling)} of '{declared.name}'{known}", declared.location)


def _schedule(declared: Element, stages: int, number: float) -> dict[str, float]:
    """With stages, the number is the rate of each. Without, it is the period."""
    if not 0 < number < math.inf:
        raise refusal(f"inspection '{declared.name}' needs a number above 0 after 'insp'", declared.location)
    return {"every": stages / number, "phases": stages} if stages else {"every": number}


def _attributes(name: str, words: Sequence[Word], parameters: Sequence[str]) -> dict[str, float]:
    values: dict[str, float] = {}
    for start in range(0, len(words), 3):
        key, place = words[start].text.lower(), words[start].location
        if start + 2 >= len(words) or not words[start + 1].means("="):
            if start and is_unit(key):
                message = f"'{name}' has the unit '{words[start].text}', but Galileo has none; give rates per hour"
                raise refusal(message, place)
            message = f"expected key=value for '{name}' but found {excerpt(words[start].text)}; is a ';' missing?"
            raise refusal(message, place)
        value = _number(key, words[start + 2], parameters) if key in _ATTRIBUTES else math.nan
        if key in _REFUSED_ATTRIBUTES:
            raise refusal(f"'{key}' of '{name}' is not supported: it is {_REFUSED_ATTRIBUTES[key]}", place)
        if key not in _ATTRIBUTES:
            raise refusal(f"unknown attribute {excerpt(key)} of '{name}'{suggestion(key, _ATTRIBUTES)}", place)
        if key in values:
            raise refusal(f"'{name}' has '{key}' twice; keep one", place)
        values[key] = value
    return values


def _number(key: str, word: Word, parameters: Sequence[str]) -> float:
    text = re.sub("[\u2012\u2013\u2212]", "-", word.text)
    if re.fullmatch(rf"\+?{_NUMBER}", text):
        return parse_number(text, word.location).value
    if re.match(r"[0-9.]*+,[0-9]", text):
        message = f"'{key}' is {excerpt(text)}, and a comma is ambiguous; write a decimal point and no separators"
        raise refusal(message, word.location)
    if symbol := next((name for name in re.findall(r"\w+", word.text) if name in parameters), None):
        raise refusal(f"parameter '{symbol}' has no value; write a number in its place after '{key}='", word.location)
    raise refusal(f"'{key}' is {excerpt(word.text)}; give a number of 0 or more, such as 2.0e-4", word.location)
