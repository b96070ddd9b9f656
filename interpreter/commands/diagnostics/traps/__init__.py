"""Mistakes that both OpenSees and Kingpost run on from. Each gets one warning."""
