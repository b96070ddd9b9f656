"""`help` and the reference, from the declarations."""
