"""A run on a Dask worker. It asks the client for the user's files by an event, and gets each answer by `deliver`."""

from __future__ import annotations

import pickle
import tempfile
import uuid
import zlib
from contextlib import suppress
from functools import partial
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

from distributed import get_worker

from interpreter.file_mirror.inputs import Answer, Question
from interpreter.sweep import dask_internals
from interpreter.sweep.processes import POLL_SECONDS, Processes
from interpreter.sweep.runs import Abandoned

# These last as long as the worker, since Dask's tasks have nowhere else to keep things.
_processes = Processes(idle_seconds=10)
_mailboxes: dict[str, SimpleQueue[Answer]] = {}
# A question is put again after so many polls, in case it or its answer was lost on the way.
_POLLS_BEFORE_ASKING_AGAIN = 600


def attempt(topic: str, pickled_run: bytes) -> bytes:
    """The pickle of the run's outcome, and of its files' compressed contents under the parts of their names."""
    worker: Any = get_worker()
    is_abandoned = partial(dask_internals.is_abandoned, worker, worker.get_current_task())

    def ask(question: Question) -> Answer:
        mailbox = _mailboxes[ticket := uuid.uuid4().hex] = SimpleQueue()
        try:
            polls = 0
            while not is_abandoned():
                if polls % _POLLS_BEFORE_ASKING_AGAIN == 0:
                    worker.log_event(topic, [worker.address, ticket, pickle.dumps(question)])
                polls += 1
                with suppress(Empty):
                    return mailbox.get(timeout=POLL_SECONDS)
            raise Abandoned
        finally:
            del _mailboxes[ticket]

    with tempfile.TemporaryDirectory(prefix="kingpost-", dir=worker.local_directory) as scratch:
        folder = Path(scratch, "run")
        try:
            outcome = _processes.attempt(pickle.loads(pickled_run), folder, ask, is_abandoned)
        except Abandoned:
            return b""
        paths = filter(Path.is_file, folder.rglob("*"))
        files = {path.relative_to(folder).parts: zlib.compress(path.read_bytes(), 1) for path in paths}
    return pickle.dumps((outcome, files))


def deliver(ticket: str, pickled_answer: bytes) -> None:
    if mailbox := _mailboxes.get(ticket):
        mailbox.put(pickle.loads(pickled_answer))
