"""HiP-HOPS input files."""

from importers.hiphops.reader import read

__all__ = ["read"]
