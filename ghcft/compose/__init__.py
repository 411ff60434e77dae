"""Hierarchy and connections to one system graph, and chains to AND/OR paths."""
