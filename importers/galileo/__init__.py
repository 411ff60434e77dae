"""Dynamic fault trees in the Galileo format, as Storm and DFTCalc write them."""

from importers.galileo.reader import read

__all__ = ["read"]
