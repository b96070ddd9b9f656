"""`interpreter.Session`: the command line's session, with results as arrays, tables and pictures."""

from interpreter.api.session import Session

__all__ = ["Session"]
