"""`kingpost check`: a run of a script that solves nothing, writes nothing, and goes on after an error."""

from interpreter.check.rehearsal import check

__all__ = ["check"]
