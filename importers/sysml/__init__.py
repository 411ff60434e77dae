"""SysML v1 XMI, as Papyrus, MagicDraw or Cameo, and Enterprise Architect write it."""

from importers.sysml.reader import survey

__all__ = ["survey"]
