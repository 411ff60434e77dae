"""Each hazard's system tree, on pages that transfer symbols join."""

from collections.abc import Sequence

from ghcft.report import drawings
from ghcft.report.document.outline import Block, Figure, Gallery, Paragraph, Section
from ghcft.report.plain_text import counted
from ghcft.solve.dossier import Dossier

_PREFACE = (
    "The components' logic, joined along the connections. A number is the exact probability at the mission time; a "
    "large tree has them on its upper gates only. A triangle continues on the page that it names."
)
_DYNAMIC = (
    "Chains, dynamic gates and triggers are drawn as the static logic that gives the cut sets, without order or "
    "duration. The numbers come from the dynamic model itself, so they need not follow from the gates as drawn."
)


def chapter(dossier: Dossier) -> Section:
    """A section for each hazard, with all but its top page folded."""
    sections = [_hazard(dossier, name) for name in dossier.evidence]
    dynamic = any(evidence.tree.nodes is not dossier.system.nodes for evidence in dossier.evidence.values())
    return Section("System trees", [Paragraph(_PREFACE + f" {_DYNAMIC}" * dynamic), *sections])


def _hazard(dossier: Dossier, name: str) -> Section:
    top, *rest = pages(dossier, name)
    blocks: list[Block] = [Figure(top, "tree", name)]
    if rest:
        figures = [Figure(page, "tree", name, folded=True) for page in rest]
        blocks.append(Gallery(counted(len(rest), "further page"), figures, folded=True))
    return Section(name, blocks)


def pages(dossier: Dossier, hazard: str) -> Sequence[drawings.Drawing]:
    """The pages of one hazard's tree, the top one first."""
    evidence = dossier.evidence[hazard]
    return drawings.system_tree(evidence.tree, evidence.probabilities, hazard)
