"""Elastic critical loads."""
