"""Warnings, assumptions, and the method behind each result."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from architecture.problems import Problem
from ghcft.report.document.outline import Block, Cell, Column, Paragraph, Section, Table, table
from ghcft.solve.dossier import Dossier

_INDEPENDENCE = (
    "Basic events are taken to be independent, except where the model joins them by a common cause group or a chain. "
    "An event that is reached along several routes counts once. Failures spread only along the modelled connections, "
    "and no failure causes itself through a loop. A hazard's figures never come from summing its cut sets."
)


def chapter(dossier: Dossier) -> Section:
    """Everything that the figures take for granted."""
    blocks = [*_warnings(dossier), *_assumptions(dossier), Paragraph(_INDEPENDENCE), *_methods(dossier)]
    return Section("Assumptions and warnings", blocks)


def _warnings(dossier: Dossier) -> Iterator[Block]:
    if warnings := dossier.analysis.warnings:
        yield _problems("Warnings", warnings)
    else:
        yield Paragraph("There are no warnings: no open input, no unread failure mode and no missing figure.")
    if summary := dossier.model.summary:
        for caption, problems in (("Guessed on import", summary.guessed), ("Skipped on import", summary.skipped)):
            if untold := [problem for problem in problems if problem not in warnings]:
                yield _problems(caption, untold)


def _problems(caption: str, problems: Sequence[Problem]) -> Table:
    rows: list[list[Cell | str]] = [[Cell(item.message, tone="warning"), str(item.location)] for item in problems]
    return table(caption, [Column("Message", "prose"), Column("Where", "name")], rows)


def _assumptions(dossier: Dossier) -> Iterator[Block]:
    hazards: dict[str, list[str]] = defaultdict(list)
    for result in dossier.analysis.results:
        for text in result.assumptions:
            hazards[text].append(result.name)
    for text, names in hazards.items():
        yield Paragraph(text, "warning", f"Assumed for {', '.join(names)}.")


def _methods(dossier: Dossier) -> Iterator[Block]:
    rows: list[list[Cell | str]] = [
        [result.name, result.method, "exact" if result.exact else Cell("NOT exact", tone="warning")]
        for result in dossier.analysis.results
    ]
    yield table("Methods", [Column("Hazard", "name"), Column("Method", "prose"), Column("Result", "short")], rows)
    if chains := dossier.system.chains:
        columns = [Column("Part", "name"), Column("States"), Column("Transitions")]
        rows = [
            [chain.name or dossier.model.system, *(Cell(str(len(x)), len(x)) for x in (chain.states, chain.steps))]
            for chain in chains
        ]
        yield table("Modules solved as Markov chains; the logic around them is a decision diagram", columns, rows)
