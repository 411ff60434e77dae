"""The failure modes and effects analysis, from the same model as the figures."""

from ghcft.report.document.outline import Cell, Column, Paragraph, Section, table
from ghcft.solve.dossier import Dossier

_PREFACE = (
    "For each event: the hazards that it causes alone, those that it causes together with other events, and the order "
    "of its smallest cut set. The table covers all minimal cut sets, listed or not."
)


def chapter(dossier: Dossier) -> Section:
    """A row for each event."""
    rows: list[list[Cell | str]] = [
        [
            effect.event,
            effect.part,
            Cell(", ".join(effect.alone), tone="warning") if effect.alone else "none",
            ", ".join(effect.contributes) or "none",
            Cell("none" if effect.lowest_order is None else str(effect.lowest_order), effect.lowest_order),
        ]
        for effect in dossier.fmea
    ]
    columns = [Column(title, "name") for title in ("Event", "Part", "Causes alone", "Contributes to")]
    effects = table("Effects of each event", [*columns, Column("Lowest order")], rows)
    return Section("FMEA", [Paragraph(_PREFACE), effects] if rows else [])
