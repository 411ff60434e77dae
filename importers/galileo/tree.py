"""The elements of a Galileo file, with the links between them checked."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

from architecture.problems import Location, ModelError, Problem, listing, refusal, suggestion
from importers.galileo.elements import GATES, Element, element
from importers.galileo.statements import Word

MOST_STEPS = 2_000_000


class Tree:
    """Elements by name, in the file's order. Every input is an event or a gate.

    `repairable` tells whether anything that has failed can work again.
    """

    def __init__(self, elements: Mapping[str, Element], top: str) -> None:
        self.elements, self.top = elements, top
        self.repairable = any(one.kind == "inspection" or one.values.get("repair") for one in elements.values())
        self._room = MOST_STEPS + 10 * sum(1 + len(one.inputs) for one in elements.values())

    def of_kind(self, *kinds: str) -> list[Element]:
        """The elements of these kinds."""
        return [one for one in self.elements.values() if one.kind in kinds]

    def below(self, names: Iterable[str]) -> set[str]:
        """These events and gates, and all that is under them."""
        return self.reach(names, lambda name: self.elements[name].inputs)

    def reach(self, starts: Iterable[str], neighbours: Callable[[str], Collection[str]]) -> set[str]:
        """The names that any number of steps lead to. Modules within modules are walked again and again."""
        pending = list(found := set(starts))
        while pending:
            self.spend(1 + len(following := neighbours(pending.pop())))
            for name in following:
                if name not in found:
                    found.add(name)
                    pending.append(name)
        return found

    def spend(self, steps: int) -> None:
        """Count work that can grow faster than the file."""
        self._room -= steps
        if self._room < 0:
            message = f"checking the spare modules and repair units takes more than the limit of {MOST_STEPS:,} steps"
            raise refusal(f"{message}; nest and share them less", self.elements[self.top].location)


def read_tree(statements: Sequence[Sequence[Word]], path: str, problems: list[Problem]) -> Tree:
    """The tree as far as it can be read; what is wrong with it is added to `problems`."""
    tops = [words for words in statements if words[0].means("toplevel")]
    parameters = [words[1].text for words in statements if _is_parameter(words)]
    declarations = [words for words in statements if not (words[0].means("toplevel") or _is_parameter(words))]
    elements: dict[str, Element] = {}
    places: dict[str, Location] = {}
    for words in declarations:
        name, _, place = words[0]
        if name in places:
            problems.append(Problem(f"'{name}' is already defined on line {places[name].line}; rename one", place))
        places.setdefault(name, place)
        try:
            elements.setdefault(name, element(words, parameters))
        except ModelError as error:
            problems.extend(error.problems)
    silent = {name for name, one in elements.items() if one.kind != "event" and one.kind not in GATES}
    for name, one in elements.items():
        if one.kind in GATES:
            elements[name] = one._replace(inputs=tuple(other for other in one.inputs if other not in silent))
        problems.extend(Problem(message, one.location) for message in _faults(elements[name], places, silent))
    try:
        top = _top(tops, places, silent, path)
    except ModelError as error:
        problems.extend(error.problems)
        top = ""
    problems.extend((*_loops(elements), *_shared_primaries(elements)))
    return Tree(elements, top)


def _is_parameter(words: Sequence[Word]) -> bool:
    return len(words) == 2 and words[0].means("param")


def _top(tops: Sequence[Sequence[Word]], places: Mapping[str, Location], silent: set[str], path: str) -> str:
    if len(tops) != 1 or len(tops[0]) != 2:
        place = tops[-1][0].location if tops else Location(path)
        raise refusal("a Galileo file names one top event; write 'toplevel \"NAME\";' once", place)
    name, _, place = tops[0][1]
    if name not in places:
        raise refusal(f"the top event '{name}' of this Galileo file is not defined{suggestion(name, places)}", place)
    if name in silent:
        raise refusal(f"'{name}' cannot fail, so it cannot be the top event; name a gate or an event", place)
    return name


def _faults(one: Element, places: Mapping[str, Location], silent: set[str]) -> Iterator[str]:
    for name, count in Counter(one.inputs).items():
        if name not in places:
            yield f"input '{name}' of '{one.name}' is not defined{suggestion(name, places)}"
        elif name in silent:
            yield f"'{name}' cannot fail, so it cannot be an input of '{one.name}'; name a gate or an event"
        elif count > 1 and one.kind not in ("and", "or", "dependency", "inspection", "crew"):
            yield f"'{name}' is an input of '{one.name}' more than once; keep one"
    if one.kind == "dependency" and len(one.inputs) < 2:
        yield f"'{one.name}' needs a trigger and at least one dependent; list them in that order"
    elif one.kind != "event" and not one.inputs:
        yield f"'{one.name}' has no input that can fail; list events or gates after its type"
    elif one.kind == "atleast" and not 1 <= one.values["least"] <= len(one.inputs):
        yield f"'{one.name}' needs {one.values['least']} failed inputs; give a number from 1 to {len(one.inputs)}"


def _loops(elements: Mapping[str, Element]) -> Iterator[Problem]:
    try:
        TopologicalSorter({name: one.inputs for name, one in elements.items() if one.kind in GATES}).prepare()
    except CycleError as error:
        loop = error.args[1][1:]
        yield Problem(f"these gates form a loop: {listing(loop)}; remove one of its inputs", elements[loop[0]].location)


def _shared_primaries(elements: Mapping[str, Element]) -> Iterator[Problem]:
    users: dict[str, str] = {}
    for name, one in elements.items():
        if one.kind == "spare" and one.inputs and (first := users.setdefault(one.inputs[0], name)) != name:
            message = (
                f"'{first}' and '{name}' both start on '{one.inputs[0]}'; give each spare gate its own first input"
            )
            yield Problem(message, one.location)
