"""Storing, ordering and factoring a matrix."""
