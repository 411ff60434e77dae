"""The report as one neutral outline, which the HTML and PDF writers both show. Each chapter is a module."""

from ghcft.report.document import (
    assumptions,
    basis,
    curves,
    cut_sets,
    data,
    fmea,
    importance,
    structure,
    timing,
    trees,
    uncertainty,
    verdict,
)
from ghcft.report.document.outline import Document
from ghcft.solve.dossier import Dossier


def outline_of(dossier: Dossier, command: str) -> Document:
    """The chapters in reading order. One with nothing to say is left out."""
    chapters = [
        verdict.chapter(dossier),
        basis.chapter(dossier, command),
        assumptions.chapter(dossier),
        structure.chapter(dossier),
        cut_sets.chapter(dossier),
        timing.chapter(dossier),
        trees.chapter(dossier),
        importance.chapter(dossier),
        curves.chapter(dossier),
        uncertainty.chapter(dossier),
        data.chapter(dossier),
        fmea.chapter(dossier),
    ]
    model = dossier.model
    return Document(
        model.name or model.system,
        model.about.description,
        basis.imprint(dossier),
        [chapter for chapter in chapters if chapter.blocks],
    )
