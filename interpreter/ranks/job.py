"""A rank's life: it joins the job, stops if another rank fails, and stays until all have ended."""

from __future__ import annotations

import _thread
import atexit
import io
import math
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from types import FrameType
from typing import Any

from dsl.errors import TclError
from interpreter.errors import listed
from interpreter.launcher import SWITCH, Launch, with_rank
from interpreter.ranks.exit_status import exit_status, watch_exits
from interpreter.ranks.mailbox import Mailbox
from interpreter.signals import ENDINGS, Terminated, listen_for_program
from interpreter.threads import keep_to_one

_WATCH_SECONDS = 0.1
# How long a failed rank waits for the others to close their files, before MPI kills them.
_GRACE_SECONDS = 10.0


class Job:
    def __init__(self, place: Launch) -> None:
        # A program that has started MPI itself may have ranks without Kingpost, which would never answer ours.
        self._is_ours = "mpi4py.MPI" not in sys.modules
        self._mpi = _started_mpi(place)
        world = self._mpi.COMM_WORLD
        self.mailbox = Mailbox(world.Dup() if self._is_ours else world)
        self._process_id = place.process_id
        self._status_of_signal: int | None = None
        self._is_ending, self._asking = False, threading.Lock()
        listen_for_program()
        for number in ENDINGS if threading.current_thread() is threading.main_thread() else ():
            if callable(handler := signal.getsignal(number)):
                signal.signal(number, partial(self._on_signal, handler))
        watch_exits()
        atexit.register(self._end)
        if self._is_ours and self._mpi.Query_thread() == self._mpi.THREAD_MULTIPLE:
            # The program's own call of MPI_Finalize deletes this attribute first, and so stops the watch in time.
            self._mpi.COMM_SELF.Set_attr(self._mpi.Comm.Create_keyval(delete_fn=self._stop_watching), True)
            _thread.start_new_thread(self._watch, ())  # unlike a Thread, it is not counted as unfinished work

    def _watch(self) -> None:
        while not self.mailbox.failure:
            time.sleep(_WATCH_SECONDS)
            with self._asking:
                if self._is_ending:
                    return
                self.mailbox.hears_of_failure()
        with self._asking:
            if not self._is_ending:
                _terminate_main_thread()

    def _stop_watching(self, *_: object) -> None:
        with self._asking:
            self._is_ending = True

    def _on_signal(self, handler: Callable[[int, FrameType | None], Any], number: int, frame: FrameType | None) -> None:
        if os.getpid() != self._process_id:  # a worker that was forked from this rank
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)
        if self._status_of_signal or self.mailbox.has_stopped or not threading.main_thread().is_alive():
            return  # the files are being closed
        if self.mailbox.failure:
            self.mailbox.stop()
        try:
            handler(number, frame)
        except Terminated as ending:
            self._status_of_signal = ending.status
            raise

    def _end(self) -> None:
        if os.getpid() != self._process_id or self._mpi.Is_finalized():
            return
        self._stop_watching()
        mailbox, status = self.mailbox, self._status_of_signal or exit_status()
        _flush()
        if mailbox.has_stopped and mailbox.failure:
            status = mailbox.failure[1]
        elif status:
            _say(f"kingpost: rank {mailbox.rank} of {mailbox.size} failed (status {status}). The job ends.")
        if self._is_ours:
            self._wait_for_the_others(status)
        elif status:
            self._mpi.COMM_WORLD.Abort(status)

    def _wait_for_the_others(self, status: int) -> None:
        mailbox = self.mailbox
        if status and not mailbox.has_stopped:
            mailbox.announce_failure(status)
        for number in (*ENDINGS, signal.SIGINT):  # the files are closed
            signal.signal(number, signal.SIG_DFL)
        if not mailbox.close(_GRACE_SECONDS if status else math.inf):
            self._mpi.COMM_WORLD.Abort(status)
        if not mailbox.hears_of_failure():
            self._warn_of_unread()

    def _warn_of_unread(self) -> None:
        if senders := self.mailbox.unread_senders():
            what = "1 message was" if len(senders) == 1 else f"{len(senders)} messages were"
            ranks = listed(f"rank {rank}" for rank in sorted(set(senders)))
            _say(with_rank(f"warning: {what} never received, from {ranks}. Each send needs a recv to match it."))


def _started_mpi(place: Launch) -> Any:
    started = f"this is one of {place.size} processes that an MPI launcher started"
    alone = f"To run them as separate scripts, set {SWITCH}=0."
    try:
        import mpi4py  # noqa: F401
    except ImportError:
        hint = f"Install it with: pip install mpi4py. {alone}"
        raise TclError(f"{started}, but mpi4py is not installed", hint) from None
    remedy = "Use the mpiexec of the MPI that mpi4py loads, or build mpi4py for this one:"
    remedy += f" pip install --force-reinstall --no-binary mpi4py mpi4py. {alone}"
    try:
        from mpi4py import MPI
    except (ImportError, RuntimeError, OSError) as error:
        cause = str(error).partition("\n")[0]
        raise TclError(f"{started}, but mpi4py cannot start: {cause}", remedy) from None
    if not MPI.Is_initialized():
        MPI.Init_thread()
    if MPI.COMM_WORLD.Get_size() == 1:
        library = MPI.get_vendor()[0]
        raise TclError(f"{started}, but mpi4py has loaded {library}, which does not know that launcher", remedy)
    return MPI


@cache
def join(place: Launch) -> Job | TclError:
    """Every rank calls this as it starts, since a launcher may overlook the failure of one that has not started MPI.

    Without MPI, a script that never asks for its rank can still run. So the error is kept for one that does ask.
    """
    keep_to_one()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # so that the ranks' output mixes only by whole lines
            stream.reconfigure(line_buffering=True, write_through=False)
    try:
        return Job(place)
    except TclError as error:
        if place.rank == 0:
            _say(f"kingpost: warning: {error.message}. Each runs the whole script.\n{error.hint}")
        return error


def mailbox_of(place: Launch) -> Mailbox:
    job = join(place)
    if isinstance(job, TclError):
        raise TclError(job.message, job.hint)
    return job.mailbox


def _terminate_main_thread() -> None:
    if sys.platform == "win32":
        signal.raise_signal(signal.SIGTERM)
    else:
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)


def _flush() -> None:
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with suppress(OSError, ValueError):
            stream.flush()


def _say(message: str) -> None:
    with suppress(OSError, ValueError):
        os.write(2, f"{message}\n".encode())
