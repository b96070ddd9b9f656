"""Recorders and queries."""
