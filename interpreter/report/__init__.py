"""`kingpost report`: run a script, and write one page that needs nothing else."""

from interpreter.report.command import main

__all__ = ["main"]
