"""Fault trees in the Open-PSA Model Exchange Format."""

from importers.open_psa.reader import read

__all__ = ["read"]
