"""Springs and sections between two nodes."""
