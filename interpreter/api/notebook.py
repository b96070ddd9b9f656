"""Output in a notebook's cell. IPython is never imported here: where there is a notebook, it already has been."""

from __future__ import annotations

import io
import sys
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, TypeVar

from dsl import Interp
from dsl.errors import TclError
from dsl.source import Site
from interpreter.api.tables import hosted, plain_console
from interpreter.commands.output.presenting import HostedContext
from interpreter.declaration.difference import Difference
from interpreter.output.tables.table import Table

if TYPE_CHECKING:
    from rich.console import Console

    from interpreter.output.explain.document import Block

Raised = TypeVar("Raised", bound=BaseException)


def in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def explain_in_traceback(error: TclError) -> None:
    """End Python's traceback with the script's line and the remedy. A notebook shows the script's fault alone."""
    if note := error.report() if error.site else error.hint:
        error.add_note(note)
    if error.site and in_notebook():
        without_traceback(error, note)


def without_traceback(error: Raised, text: str) -> Raised:
    """IPython then shows this text alone, and still counts the cell as failed."""
    vars(error)["_render_traceback_"] = text.splitlines
    return error


class Explanation:
    """The working of `explain`. A notebook shows it as typeset mathematics, and `print` as text."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        self._blocks = blocks

    def __repr__(self) -> str:
        from interpreter.output.explain.terminal import show

        show(self._blocks, plain_console(text := io.StringIO()))
        return text.getvalue().rstrip()

    def _repr_markdown_(self) -> str:
        from interpreter.output.explain.typeset import typeset

        return typeset(self._blocks)


class NotebookContext(HostedContext):
    def __init__(self, tcl: Interp, strict: bool = False, quiet: bool = False) -> None:
        super().__init__(tcl, strict, quiet)
        self._shell = sys.modules["IPython"].get_ipython() if in_notebook() else None
        self._cell_count: int | None = None
        if self._shell:
            self.on_figure = self._display
            # A session that was given a stream of its own writes its tables there.
            if self._writes_to_cell():
                self.on_table, self.on_working = self._display_table, self._display_working

    def _writes_to_cell(self) -> bool:
        return self.tcl.channels.stdout is sys.stdout

    def _display(self, thing: object) -> None:
        """After whatever has been printed so far."""
        self.tcl.channels.stdout.flush()
        sys.modules["IPython.display"].display(thing)

    def _display_table(self, table: Table, shown: Table) -> None:
        self.tcl.channels.printed = True
        self._display(hosted(table, shown))

    def _display_working(self, blocks: Sequence[Block]) -> None:
        self.tcl.channels.printed = True
        self._display(Explanation(blocks))

    def _say_once(self, kind: str, message: str, site: Site, key: Hashable) -> None:
        self._forget_other_cells()
        super()._say_once(kind, message, site, key)

    def differs(self, difference: Difference, detail: str = "", site: Site | None = None) -> None:
        self._forget_other_cells()
        super().differs(difference, detail, site)

    def _forget_other_cells(self) -> None:
        """A cell that runs again loses its output, so what was said once must be said again."""
        if (count := getattr(self._shell, "execution_count", None)) != self._cell_count:
            self._cell_count = count
            self._said.clear()
            self._lines_of.clear()

    def console(self) -> Console:
        """In a notebook, rich would pass by the session's stream, and make an output of each line."""
        console = super().console()
        return plain_console(console.file) if console.is_jupyter else console
