"""Elastic frame members."""
