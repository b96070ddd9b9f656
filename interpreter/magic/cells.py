"""The session behind `%%kingpost`, and how a cell runs on it."""

from __future__ import annotations

import io
import os
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from dsl import Interp
from dsl.errors import ScriptExit, TclError
from dsl.values import Value, as_number
from interpreter.api import Session
from interpreter.api.notebook import NotebookContext, without_traceback
from interpreter.api.values import from_value
from interpreter.commands.output.silence import show_if_silent
from interpreter.magic.reruns import Cell, Reruns
from interpreter.ops.host import standard_streams
from interpreter.repl.interrupts import Interrupts
from interpreter.signals import Terminated


class _Context(NotebookContext):
    def _writes_to_cell(self) -> bool:
        return True


class _Session(Session):
    _context_type = _Context


class Cells:
    def __init__(self) -> None:
        # A kernel's standard input has nobody at it.
        self.session = _Session(*standard_streams(), io.StringIO())
        self._reruns, self._interrupts = Reruns(self.session.context), Interrupts()
        self._directory = os.getcwd()
        self._is_held = self._has_analysed = False
        commands = self.session.tcl.root.commands
        self._take_steps, commands["analyze"] = commands["analyze"], self._analyze
        self.session.tcl.commands_changed()

    def run(self, cell: Cell, is_whole_cell: bool) -> Any:
        """The result of its last command, as `Session.query` gives it."""
        session = self.session
        if self._directory != os.getcwd():  # as after %cd
            self._directory = os.getcwd()
            session.tcl.directory = Path(self._directory)
        try:
            with self._interrupts.held(), session.running():
                self._is_held = True
                with self._reruns.running(cell) if is_whole_cell else nullcontext(), self._interrupts.allowed():
                    result = self._evaluate(cell, is_whole_cell)
        except TclError as error:
            raise without_traceback(error, error.report()) from None
        except Terminated:
            raise
        except KeyboardInterrupt:
            message = f"Interrupted. The model is as far as the cell got, at time {session.context.state.time:g}."
            raise without_traceback(KeyboardInterrupt(), message) from None
        finally:
            self._is_held = False
        return None if result == "" else from_value(result)

    def _evaluate(self, cell: Cell, is_whole_cell: bool) -> Value:
        context, tcl = self.session.context, self.session.tcl
        domain, was_empty, self._has_analysed = context.domain, not context.domain.nodes, False
        tcl.channels.printed = tcl.channels.wrote_file = False
        try:
            result = tcl.run(cell.text, cell.name)
        except ScriptExit as leaving:  # it ends the cell, and not the kernel
            if leaving.status:
                raise TclError(f"{cell.name}: the script left with exit {leaving.status}") from None
            result = ""
        if not is_whole_cell:
            return result
        # The 0 of an `analyze` that worked is no answer to show.
        if self._has_analysed and tcl.site.source.text.startswith("analyze", tcl.site.offset) and result == 0:
            result = ""
        if result == "" and self._has_analysed and (was_empty or context.domain is not domain):
            show_if_silent(context)
        return result

    def _analyze(self, interp: Interp, words: list[Value]) -> Value:
        """An interrupt lets the step be committed and recorded."""
        analysis, self._has_analysed = self.session.context.analysis, True
        if not (self._is_held and words and as_number(words[0]) and analysis.settings.kind):
            return self._take_steps(interp, words)
        with self._interrupts.between_steps(analysis):
            return self._take_steps(interp, words)
