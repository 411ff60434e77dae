"""Capella models (.capella and .melodymodeller), one layer at a time."""

from importers.capella.reader import survey

__all__ = ["survey"]
