"""Architectures as modelling tools save them, and how they become a tidy model."""
