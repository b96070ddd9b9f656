"""Output in a notebook's cell. IPython is never imported here: where there is a notebook, it already has been."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

from dsl import Interp
from dsl.errors import TclError
from interpreter.api.tables import hosted, plain_console
from interpreter.commands.output.presenting import HostedContext
from interpreter.output.tables.table import Table

if TYPE_CHECKING:
    from rich.console import Console


def in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def explain_in_traceback(error: TclError) -> None:
    """End Python's traceback with the script's line and the remedy. A notebook shows the script's fault alone."""
    if note := error.report() if error.site else error.hint:
        error.add_note(note)
    if error.site and in_notebook():
        vars(error)["_render_traceback_"] = note.splitlines


class NotebookContext(HostedContext):
    def __init__(self, tcl: Interp, strict: bool = False, quiet: bool = False) -> None:
        super().__init__(tcl, strict, quiet)
        if in_notebook():
            self.on_figure = self._display
            # A session that was given a stream of its own writes its tables there.
            if self._writes_to_cell():
                self.on_table = self._display_table

    def _writes_to_cell(self) -> bool:
        return self.tcl.channels.stdout is sys.stdout

    def _display(self, thing: object) -> None:
        """After whatever has been printed so far."""
        self.tcl.channels.stdout.flush()
        sys.modules["IPython.display"].display(thing)

    def _display_table(self, table: Table, shown: Table) -> None:
        self.tcl.channels.printed = True
        self._display(hosted(table, shown))

    def console(self) -> Console:
        """In a notebook, rich would pass by the session's stream, and make an output of each line."""
        console = super().console()
        return plain_console(console.file) if console.is_jupyter else console
