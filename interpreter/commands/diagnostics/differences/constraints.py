"""Supports and ties."""
