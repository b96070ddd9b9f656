"""Patterns, loads, time series and the files that records come in."""
