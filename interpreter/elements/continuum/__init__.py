"""Plane elements and bricks."""
