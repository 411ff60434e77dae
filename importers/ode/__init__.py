"""Open Dependability Exchange (ODE) files, also called Digital Dependability Identities (DDI)."""

from architecture.model import Model
from importers import xml
from importers.files import SourceFile
from importers.ode import nested, packages

__all__ = ["read"]


def read(file: SourceFile) -> Model:
    """The model in either serialisation. Raises ModelError with every problem that was found."""
    root = xml.parse_plain(file)
    return (nested.read if xml.local_name(root) == "Model" else packages.read)(root, file.path)
