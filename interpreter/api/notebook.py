"""Output in a notebook's cell. IPython is never imported here: where there is a notebook, it already has been."""

from __future__ import annotations

import sys
from typing import IO, TYPE_CHECKING

from dsl import Interp
from dsl.errors import TclError
from interpreter.commands.context import Context

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from rich.console import Console

_COLUMNS = 110


def in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def plain_console(stream: IO[str]) -> Console:
    """A notebook's kernel asks for colour on every stream, even one that is only a buffer."""
    from rich.console import Console

    return Console(file=stream, width=_COLUMNS, force_jupyter=False, color_system=None, markup=False, emoji=False)


def explain_in_traceback(error: TclError) -> None:
    """End Python's traceback with the script's line and the remedy. A notebook shows the script's fault alone."""
    if note := error.report() if error.site else error.hint:
        error.add_note(note)
    if error.site and in_notebook():
        vars(error)["_render_traceback_"] = note.splitlines


def _display(figure: Figure) -> None:
    sys.modules["IPython.display"].display(figure)


class NotebookContext(Context):
    def __init__(self, tcl: Interp, strict: bool = False, quiet: bool = False) -> None:
        super().__init__(tcl, strict, quiet)
        if in_notebook():
            self.on_figure = _display

    def console(self) -> Console:
        """In a notebook, rich would pass by the session's stream, and make an output of each line."""
        console = super().console()
        return plain_console(console.file) if console.is_jupyter else console
