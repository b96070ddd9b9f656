"""`kingpost sweep`: one run of a script for each combination of values, and one table.

A run takes place in a process of its own (`processes`, `runner`), here or on a Dask worker (`local`, `cluster`). Its
script works in a mirror of the user's files (`interpreter.file_mirror`), which asks for each as the script names it.
The answers' digests are kept with the run's files (`store`), and tell a later sweep whether the run is outdated.
"""

from interpreter.sweep.command import main

__all__ = ["main"]
