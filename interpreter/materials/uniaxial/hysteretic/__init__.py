"""Hinges, springs and gaps with loops."""
