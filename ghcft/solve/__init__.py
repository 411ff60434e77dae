"""A system graph to numbers."""
