"""What trusses and frames share: axes, loads along their length, and diagrams."""
