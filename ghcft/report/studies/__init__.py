"""Sweeps and allocations as text, JSON, CSV and plots."""
