"""Operations that share no results, on several threads. No sum depends on how many, so neither does any digit."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from contextvars import copy_context
from functools import cache
from typing import TYPE_CHECKING

from interpreter.compiled.programs import Operation, link_all
from interpreter.threads import count_threads

if TYPE_CHECKING:
    from concurrent.futures import ThreadPoolExecutor

_PIECES_WORTH_THREADS, _MOST_IN_NUMPY = 8, 3


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One for each process, since threads do not outlast a fork."""
    from concurrent.futures import ThreadPoolExecutor

    return ThreadPoolExecutor(thread_name_prefix="kernels")


def beside_python(kernels: Sequence[Operation]) -> Operation:
    """One call, during which other threads can run."""
    from interpreter.compiled.tape import Tape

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

    # The context holds numpy's way with overflow.
    others = [_pool(os.getpid()).submit(copy_context().run, run, operation) for operation in operations[1:]]
    try:
        run(operations[0])
    finally:
        for other in others:
            other.result()


def side_by_side(branches: Sequence[Sequence[Operation]]) -> Operation:
    """Each branch is of kernels alone."""
    runners: list[Operation] = []

    def run() -> None:
        runners.extend(map(beside_python, branches[len(runners) :]))
        on_threads(runners)

    return run


def in_pieces(work: Callable[[slice], object], count: int, size: int) -> None:
    """For work in numpy on slices of a large batch. A few threads share them, since each needs the GIL in between."""
    if count <= size:
        work(slice(None))
        return
    pieces = [slice(start, start + size) for start in range(0, count, size)]
    threads = min(count_threads(), _MOST_IN_NUMPY) if len(pieces) >= _PIECES_WORTH_THREADS else 1
    left = iter(pieces)

    def take_pieces() -> None:
        while piece := next(left, None):
            work(piece)

    on_threads([take_pieces] * threads, pieces.clear)
