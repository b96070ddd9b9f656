"""What IPython sees of Kingpost."""

from __future__ import annotations

import atexit
from typing import Any

from IPython.core.magic import no_var_expand, output_can_be_silenced

from interpreter.magic.cells import Cells
from interpreter.magic.reruns import Cell


class _Magic:
    def __init__(self, shell: Any) -> None:
        self._shell, self.cells = shell, Cells()
        self._last_execution: object = None

    @no_var_expand  # dollar signs and braces are Tcl's
    @output_can_be_silenced
    def kingpost(self, line: str, cell: str | None = None) -> Any:
        """Run Tcl on Kingpost. All cells and lines share one session, with one model.

        %%kingpost                   runs the rest of the cell
        x = %kingpost nodeDisp 2 1   runs one line, and gives its result as a number, an array or text
        session = %kingpost          gives the session, which has the results as arrays

        A cell that runs again starts from the model that it found before. `%kingpost help` lists the commands.
        """
        if cell is None and not line.strip():
            return self.cells.session
        execution = self._shell.displayhook.exec_result
        name = f"<cell {execution.execution_count}>" if execution and execution.execution_count else "<cell>"
        if cell is None:
            return self.cells.run(Cell("<%kingpost>", line, None), is_whole_cell=False)
        # A loop in Python may call this many times from one cell, which does not then run again.
        identity = execution.info.cell_id if execution and execution is not self._last_execution else None
        self._last_execution = execution
        return self.cells.run(Cell(name, f"{line}\n{cell}", identity), is_whole_cell=True)


def load(shell: Any) -> None:
    magic = _Magic(shell)
    atexit.register(magic.cells.session.close)
    shell.register_magic_function(magic.kingpost, "line_cell")


def unload(shell: Any) -> None:
    magics = shell.magics_manager.magics
    magics["cell"].pop("kingpost", None)
    if function := magics["line"].pop("kingpost", None):
        function("").close()
