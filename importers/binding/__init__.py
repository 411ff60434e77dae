"""Joins failure logic to what it is written for: a library type to other port names, and types to blocks."""
