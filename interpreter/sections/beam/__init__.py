"""The sections of members."""
