"""The process that runs scripts, one after another. It trades pickles with its parent, and ends when that does."""

from __future__ import annotations

import gc
import io
import os
import pickle
import signal
import sys
import threading
import traceback
from pathlib import Path
from queue import SimpleQueue
from typing import Any, TextIO

from dsl.errors import ScriptExit, TclError, not_supported
from dsl.evaluation.scopes import TclCommand
from dsl.source import Site
from dsl.values import Value, to_text
from interpreter.commands.framework.context import Context
from interpreter.commands.output.silence import show_if_silent
from interpreter.file_mirror.engine import MirroredInterp
from interpreter.session import Session
from interpreter.sweep.overrides import Overrides
from interpreter.sweep.processes import READY, STOP, pass_on
from interpreter.sweep.runs import CRASHED, FAILED, OK, TIMED_OUT, Outcome, Run, cause_of, counted

_MOST_WARNINGS = 20


class _Parent:
    def __init__(self) -> None:
        self._out = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)  # so that nothing a library prints gets among the pickles
        self._messages: SimpleQueue[Any] = SimpleQueue()
        self._says_stop = False
        signal.signal(signal.SIGINT, self._on_interrupt)
        threading.Thread(target=self._listen, daemon=True).start()

    def send(self, message: object) -> None:
        self._out.write(pickle.dumps(message))
        self._out.flush()

    def receive(self) -> Any:
        return self._messages.get()

    def call_mirror(self, *call: object) -> Any:
        self.send(call)
        reply = self.receive()
        if isinstance(reply, OSError):
            raise reply
        return reply

    def _listen(self) -> None:
        pass_on(sys.stdin.buffer, self._take)
        os._exit(0)

    def _take(self, message: object) -> None:
        if message != STOP:
            self._messages.put(message)
            return
        self._says_stop = True
        if sys.platform == "win32":
            signal.raise_signal(signal.SIGINT)
        else:
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)

    def _on_interrupt(self, *_: object) -> None:
        """Ctrl-C at the terminal comes here too, but what to do about it is the parent's choice."""
        if self._says_stop:
            self._says_stop = False
            raise KeyboardInterrupt


class _ListeningContext(Context):
    warnings: list[str]
    has_failed_analysis = False

    def tell(self, kind: str, message: str, site: Site) -> None:
        super().tell(kind, message, site)
        self.has_failed_analysis |= message.startswith("analyze: ")
        if kind == "warning" and len(self.warnings) < _MOST_WARNINGS:
            self.warnings.append(f"{site}: " * bool(site.source.name) + f"warning: {message}")


class _SweptInterp(MirroredInterp):
    def _link(self, command: TclCommand, words: list[str]) -> Value:
        raise not_supported("making a link in a sweep", "It could lead out of the run's folder. Use `file copy`.")


class _SweptSession(Session):
    _engine_type, _context_type = _SweptInterp, _ListeningContext
    tcl: MirroredInterp
    context: _ListeningContext


def serve() -> None:
    parent = _Parent()
    gc.set_threshold(100_000, 20, 100)  # as for a plain run
    parent.send(READY)
    while True:
        run, start, log_path = parent.receive()
        os.chdir(start)
        with open(log_path, "w", buffering=1, encoding="utf-8", errors="replace") as log:
            outcome = _attempt(run, parent, log)
        os.chdir(Path(start).anchor)  # Windows does not delete a folder that a process is in
        parent.send(outcome)
        gc.collect()
        gc.freeze()  # what is left is modules and kernels, which need not be scanned after every run


def _attempt(run: Run, parent: _Parent, log: TextIO) -> Outcome:
    session = _SweptSession(log, log, io.StringIO(), strict=run.strict)
    session.tcl.work_in(run.directory, parent.call_mirror)
    outcome = Outcome(OK)
    session.context.warnings = outcome.warnings
    try:
        with session:
            overrides = Overrides(session.tcl, run.settings)
            outcome.unused = overrides.unused
            _run_script(session, run)
        _collect(session, run, outcome)
    except TclError as error:
        print(error.report(), file=log)
        outcome.status, outcome.reason = FAILED, f"{error.site}: {error.message}" if error.site else error.message
    except ScriptExit as leaving:
        outcome.status, outcome.reason = FAILED, f"the script left with exit {leaving.status}"
    except OSError as error:
        outcome.status, outcome.reason = FAILED, f"cannot read the input or write the output: {cause_of(error)}"
    except KeyboardInterrupt:
        outcome.status = TIMED_OUT
    except Exception as error:
        traceback.print_exc(file=log)
        outcome.status, outcome.reason = CRASHED, f"a fault in Kingpost: {error!r}"
    return outcome


def _run_script(session: Session, run: Run) -> None:
    try:
        session.run_file(run.script, run.arguments)
    except ScriptExit as leaving:
        if leaving.status:
            raise
    if not run.collect:
        with session.running():
            show_if_silent(session.context)


def _collect(session: _SweptSession, run: Run, outcome: Outcome) -> None:
    # A script may retry a failed step, or ignore it. Its row must not look like one in which nothing went wrong.
    if session.context.failed_steps:
        outcome.reason = f"{counted(session.context.failed_steps, 'step')} did not converge"
    elif session.context.has_failed_analysis:
        outcome.reason = "a call of analyze failed"
    for name in run.collect:
        try:
            outcome.values[name] = str(to_text(session.tcl.get(name)))
        except TclError as error:
            cause = error.message.rpartition(": ")[2]
            outcome.status, outcome.reason = FAILED, f"cannot collect {name}: {cause}. {error.hint}".strip()
