"""Modes of vibration, and response spectra."""
