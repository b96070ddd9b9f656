"""Python's own threads, for tasks that are long enough to pay for waking one."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from functools import cache
from typing import TYPE_CHECKING

from interpreter.compiled.programs import Operation, link_all
from interpreter.compiled.tape import Tape
from interpreter.threads import MOST_THREADS

if TYPE_CHECKING:
    from concurrent.futures import ThreadPoolExecutor


def pool() -> ThreadPoolExecutor:
    return _pool_of(os.getpid())


@cache
def _pool_of(process: int) -> ThreadPoolExecutor:
    """One for each process, since threads do not outlast a fork."""
    from concurrent.futures import ThreadPoolExecutor

    return ThreadPoolExecutor(2 * MOST_THREADS, thread_name_prefix="kernels")


def beside_python(kernels: Sequence[Operation]) -> Operation:
    """One call, during which other threads can run."""
    tape = Tape()
    return tape.runner(link_all(kernels, tape, tape.end), lets_threads_run=True)


def on_threads(operations: Sequence[Operation], stop: Callable[[], None] = lambda: None) -> None:
    """The first runs on the caller's thread. If one fails or is interrupted, `stop` tells the others to end."""

    def run(operation: Operation) -> None:
        try:
            operation()
        except BaseException:
            stop()
            raise

    others = [pool().submit(run, operation) for operation in operations[1:]]
    try:
        run(operations[0])
    finally:
        for other in others:
            other.result()
