"""The process that runs scripts, one after another. It trades pickles with its parent, and ends when that does."""

from __future__ import annotations

import gc
import os
import pickle
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from pathlib import Path
from queue import SimpleQueue
from typing import Any, TextIO

from dsl.errors import ScriptExit, TclError
from interpreter.file_mirror.inputs import READ
from interpreter.python.detection import is_python
from interpreter.sweep.processes import READY, STOP, pass_on
from interpreter.sweep.runs import CRASHED, FAILED, OK, TIMED_OUT, Outcome, Run, cause_of
from interpreter.sweep.tcl_run import run_tcl


class _Parent:
    def __init__(self) -> None:
        self._in, self._out = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        # A library may examine standard input as it loads, and on Windows that waits for any read of it to end.
        with open(os.devnull, "rb") as nothing:
            os.dup2(nothing.fileno(), 0)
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
        pass_on(self._in, self._take)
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


def serve() -> None:
    parent = _Parent()
    gc.set_threshold(100_000, 20, 100)  # as for a plain run
    parent.send(READY)
    while True:
        run, start, log_path = parent.receive()
        os.chdir(start)
        with open(log_path, "w", buffering=1, encoding="utf-8", errors="replace") as log:
            outcome = _attempt(run, parent.call_mirror, log)
        os.chdir(Path(start).anchor)  # Windows does not delete a folder that a process is in
        parent.send(outcome)
        gc.collect()
        gc.freeze()  # what is left is modules and kernels, which need not be scanned after every run


def _attempt(run: Run, mirror: Callable[..., Any], log: TextIO) -> Outcome:
    outcome = Outcome(OK)
    try:
        if run.may_be_python and is_python(str(mirror("find", READ, run.directory, run.script))):
            from interpreter.sweep.python_run import run_python

            run_python(run, mirror, log, outcome)
        else:
            run_tcl(run, mirror, log, outcome)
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
