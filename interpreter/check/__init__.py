"""`kingpost check`: a run of a script that solves nothing, writes nothing, and goes on after an error."""

from interpreter.check.dry_run import check

__all__ = ["check"]
