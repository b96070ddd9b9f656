"""Carrying out runs in other processes, which can be stopped or crash alone, and are kept for the next run."""

from __future__ import annotations

import math
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any

from dsl.channels.filenames import WINDOWS
from interpreter.file_mirror.inputs import PLACE, Answer, Question
from interpreter.file_mirror.mirror import Mirror
from interpreter.launcher import SWITCH
from interpreter.sweep.runs import CRASHED, FAILED, LOG_NAME, OK, TIMED_OUT, Abandoned, Outcome, Run

READY, STOP = ("ready",), ("stop",)
POLL_SECONDS = 0.1
# How long a run that is out of time has to close its recorders, before it is killed.
_GRACE_SECONDS = 2.0
# A copy's path is the mirror's and then the user's, and Windows takes 260 characters. If the two would leave too few
# for the script's own names, the mirror goes in the temporary folder.
_LONGEST_PATHS_ON_WINDOWS = 150
_PROGRAM = "import sys; sys.path[:] = sys.argv[1:]; from interpreter.sweep.runner import serve; serve()"


def pass_on(stream: IO[bytes], take: Callable[[Any], None]) -> None:
    """Each pickle in a pipe, until the other end closes."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            take(pickle.load(stream))


class _Process:
    """Not one of `multiprocessing`, which refuses to start from a Dask worker."""

    def __init__(self) -> None:
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        # The other cores have runs of their own. A Dask worker may be a rank of MPI, but its runs are not.
        python, environment = (
            sys.executable,
            {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", SWITCH: "0"},
        )
        if sys.platform == "win32" and sys.prefix != sys.base_prefix:
            # A virtual environment's python.exe only starts the real one, which would hold its files after a kill.
            python, environment["__PYVENV_LAUNCHER__"] = getattr(sys, "_base_executable", python), python
        self._process = subprocess.Popen(
            [python, "-c", _PROGRAM, *map(os.path.abspath, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            env=environment,
        )
        self._messages: SimpleQueue[Any] = SimpleQueue()
        self._is_ready = False
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def carry_out(self, run: Run, start: Path, log: Path, mirror: Mirror, is_abandoned: Callable[[], bool]) -> Outcome:
        try:
            if not self._is_ready:  # imports are not on the run's clock
                self._is_ready = self._receive(math.inf, is_abandoned) == READY
            self._send((run, start, log))
            return self._serve(mirror, run.timeout or math.inf, is_abandoned)
        except EOFError:
            return Outcome(CRASHED, self._cause_of_death())
        except TimeoutError:
            self._send(STOP)
            with suppress(EOFError, TimeoutError):
                self._serve(mirror, _GRACE_SECONDS, is_abandoned)
            return Outcome(TIMED_OUT, f"still running after {run.timeout:g} s")

    def end(self) -> None:
        assert self._process.stdin
        self._process.kill()
        self._process.wait()
        self._errors.close()
        with suppress(OSError):
            self._process.stdin.close()

    def _serve(self, mirror: Mirror, seconds: float, is_abandoned: Callable[[], bool]) -> Outcome:
        deadline = time.monotonic() + seconds
        while not isinstance(message := self._receive(deadline, is_abandoned), Outcome):
            method, *arguments = message
            try:
                reply = getattr(mirror, method)(*arguments)
            except OSError as error:
                reply = error
            self._send(reply)
        return message

    def _receive(self, deadline: float, is_abandoned: Callable[[], bool]) -> Any:
        while not is_abandoned():
            if (left := deadline - time.monotonic()) <= 0:
                raise TimeoutError
            with suppress(Empty):
                if (message := self._messages.get(timeout=min(left, POLL_SECONDS))) is None:
                    raise EOFError
                return message
        raise Abandoned

    def _send(self, message: object) -> None:
        assert self._process.stdin
        with suppress(OSError):  # if it has died, `_receive` will say so
            self._process.stdin.write(pickle.dumps(message))
            self._process.stdin.flush()

    def _listen(self) -> None:
        assert self._process.stdout
        with self._process.stdout as stream:
            pass_on(stream, self._messages.put)
        self._messages.put(None)

    def _cause_of_death(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_GRACE_SECONDS)
        status = self._process.returncode or 0
        if status < 0:
            hint = ", perhaps for lack of memory" * (-status == signal.SIGKILL)
            return f"its process was ended by signal {-status} ({signal.strsignal(-status)}){hint}"
        self._errors.seek(0)
        last_words = self._errors.read().decode(errors="replace").strip().splitlines()[-1:]
        return ": ".join([f"its process ended with status {status}", *last_words])


class Processes:
    """Any number of threads may call `attempt`. There come to be as many processes as calls at one time.

    A Dask worker is not told when a sweep is over, so there the idle ones end when no run has for `idle_seconds`.
    """

    def __init__(self, idle_seconds: float | None = None) -> None:
        self._idle: SimpleQueue[_Process] = SimpleQueue()
        self._idle_seconds = idle_seconds
        self._timer: threading.Timer | None = None

    def attempt(
        self, run: Run, target: Path, ask: Callable[[Question], Answer], is_abandoned: Callable[[], bool]
    ) -> Outcome:
        """Carry out a run, and leave its log and the files that it wrote in `target`, a new folder."""
        target.mkdir()
        is_deep = WINDOWS and len(f"{target.parent}{run.directory}") > _LONGEST_PATHS_ON_WINDOWS
        with (
            tempfile.TemporaryDirectory(dir=target.parent, ignore_cleanup_errors=True) as scratch,
            tempfile.TemporaryDirectory(dir=None if is_deep else target.parent, ignore_cleanup_errors=True) as copies,
        ):
            mirror, log = Mirror(Path(copies), ask), Path(scratch, LOG_NAME).absolute()
            start = mirror.find(PLACE, run.directory, ".")
            log.touch()
            process, outcome = self._take(), None
            try:
                outcome = process.carry_out(run, start, log, mirror, is_abandoned)
            finally:
                # One that was stopped may have been in the middle of an import. Python's modules keep their state.
                if outcome and outcome.status in (OK, FAILED) and not run.may_be_python:
                    self._keep(process)
                else:
                    process.end()
            mirror.move_written(start, target)
            name = LOG_NAME
            while (target / name).exists():
                name = f"_{name}"
            log.replace(target / name)
        outcome.inputs, outcome.reason = mirror.inputs, mirror.real_names(outcome.reason)
        return outcome

    def end_idle(self) -> None:
        with suppress(Empty):
            while True:
                self._idle.get_nowait().end()

    def _keep(self, process: _Process) -> None:
        self._idle.put(process)
        if self._idle_seconds:
            if self._timer:
                self._timer.cancel()
            self._timer = timer = threading.Timer(self._idle_seconds, self.end_idle)
            timer.daemon = True
            timer.start()

    def _take(self) -> _Process:
        with suppress(Empty):
            while not (process := self._idle.get_nowait()).is_alive:
                process.end()
            return process
        return _Process()
