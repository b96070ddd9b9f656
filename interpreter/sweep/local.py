"""Runs on this machine's cores."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue

from interpreter.file_mirror.inputs import Inputs
from interpreter.sweep.processes import POLL_SECONDS, Processes
from interpreter.sweep.runs import Outcome, Run


def run_locally(
    runs: Mapping[Path, Run], inputs: Inputs, jobs: int | None, finish: Callable[[Path, Outcome], None]
) -> None:
    """Each run leaves its files in the folder that it is listed under, and is then handed to `finish`."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    threads, processes, is_over = ThreadPoolExecutor(jobs or cores), Processes(), threading.Event()
    finished: SimpleQueue[Future[Outcome]] = SimpleQueue()
    try:
        folders = {
            threads.submit(processes.attempt, run, folder, inputs.answer, is_over.is_set): folder
            for folder, run in runs.items()
        }
        for future in folders:
            future.add_done_callback(finished.put)
        while folders:
            with suppress(Empty):  # on Windows, Ctrl-C does not break into a wait
                future = finished.get(timeout=POLL_SECONDS)
                finish(folders.pop(future), future.result())
    finally:
        is_over.set()
        threads.shutdown(cancel_futures=True)
        processes.end_idle()
