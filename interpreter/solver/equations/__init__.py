"""A model as equations: its unknowns, constraints, loads and matrices."""
