"""Recorders, tables, pictures and files."""
