"""Runs on this machine's cores."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from interpreter.file_mirror.inputs import Inputs
from interpreter.sweep.processes import Processes
from interpreter.sweep.runs import Outcome, Run


def run_locally(
    runs: Mapping[Path, Run], inputs: Inputs, jobs: int | None, finish: Callable[[Path, Outcome], None]
) -> None:
    """Each run leaves its files in the folder that it is listed under, and is then handed to `finish`."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    threads, processes, is_over = ThreadPoolExecutor(jobs or cores), Processes(), threading.Event()
    try:
        folders = {
            threads.submit(processes.attempt, run, folder, inputs.answer, is_over.is_set): folder
            for folder, run in runs.items()
        }
        for future in as_completed(folders):
            finish(folders[future], future.result())
    finally:
        is_over.set()
        threads.shutdown(cancel_futures=True)
        processes.end_idle()
