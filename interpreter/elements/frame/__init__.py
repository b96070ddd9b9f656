"""Beam-columns."""
