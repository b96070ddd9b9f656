"""Loads on elements."""
