"""Kernels that run side by side within a program, for work of a few microseconds.

Waking a thread takes longer than that, so helpers wait in machine code, and leave once no work has come for a moment.
The program takes back whatever no helper has begun. So it needs none of them, and no digit depends on them.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Sequence
from functools import cache

import numpy as np

from interpreter.arrays import Ints
from interpreter.compiled.control import When
from interpreter.compiled.kernels import call_at, exchange, kernel, peek
from interpreter.compiled.parallel import beside_python, pool
from interpreter.compiled.programs import KernelCall, Linkable, Operation, cell, link_all
from interpreter.compiled.tape import Tape, driver_address
from interpreter.threads import MOST_THREADS, count_threads

# A helper's box. Its words are far apart, so that each has a line of the processor's cache to itself.
_POSTED, _IS_DONE, _IS_SERVING, _CALLS_TO_SKIP, _BOX = range(0, 80, 16)
# About a millisecond.
_LOOKS = 50_000
# After so many branches a helper leaves, and comes back only if its core is still idle.
_SHIFT = 2000


@kernel
def _serve(driver: int, box: Ints) -> None:
    looks = served = 0
    while looks < _LOOKS and served < _SHIFT:
        looks += 1
        if peek(box, _POSTED) and (branch := exchange(box, _POSTED, 0)):
            call_at(driver, branch)
            exchange(box, _IS_DONE, 1)
            looks, served = 0, served + 1
    exchange(box, _IS_SERVING, 0)


@kernel
def _lacks_helpers(boxes: Ints) -> bool:
    boxes[0, _CALLS_TO_SKIP] -= 1
    lacks = False
    for box in boxes:
        lacks = lacks or not box[_IS_SERVING]
    return lacks and boxes[0, _CALLS_TO_SKIP] < 0


@kernel
def _share(driver: int, branches: Ints, boxes: Ints) -> None:
    for n in range(len(boxes)):
        boxes[n, _IS_DONE] = 0
        exchange(boxes[n], _POSTED, branches[n + 1])
    call_at(driver, branches[0])
    for box in boxes:
        if branch := exchange(box, _POSTED, 0):
            call_at(driver, branch)
        else:
            while not peek(box, _IS_DONE):
                pass


@cache
def _boxes(process: int) -> Ints:
    """All programs of a process can share them, since a program holds the GIL from posting to collecting."""
    return np.zeros((MOST_THREADS - 1, _BOX), np.int64)


@cache
def _serving(process: int, number: int) -> Operation:
    return beside_python([KernelCall(_serve, driver_address(), _boxes(process)[number])])


def _call_helpers(process: int, boxes: Ints) -> None:
    """A helper needs the GIL to start, so each is waited for. After a fork, the parent's are not to be had."""
    absent = np.flatnonzero(boxes[:, _IS_SERVING] == 0).tolist()
    idle = count_threads() - 1 if process == os.getpid() else 0
    boxes[0, _CALLS_TO_SKIP] = _SHIFT // 10 if idle < len(absent) else 0
    for number in absent[:idle]:
        serve, has_started = _serving(process, number), threading.Semaphore(0)
        boxes[number, _IS_SERVING] = 1
        pool().submit(_start, serve, has_started)
        has_started.acquire()


def _start(serve: Operation, has_started: threading.Semaphore) -> None:
    has_started.release()
    serve()


class SideBySide(Linkable):
    """Each branch is of kernels alone, and writes nothing that another reads."""

    def __init__(self, branches: Sequence[Sequence[Operation]]) -> None:
        self.with_numpy, self._branches = None, branches
        self._operations: list[Operation] = []
        self._runners: list[Operation] = []

    def link(self, tape: Tape, then: int) -> int:
        if not self._operations:
            self._operations = self._sharing()
        tape.hold(self._runners)
        return link_all(self._operations, tape, then)

    def _sharing(self) -> list[Operation]:
        starts = []
        for branch in self._branches:
            tape = Tape()
            start = link_all(branch, tape, tape.end)
            self._runners.append(tape.runner(start))
            starts.append(tape.address_of(start))
        process, lacks = os.getpid(), cell()
        boxes = _boxes(process)[: len(starts) - 1]
        return [
            KernelCall(_lacks_helpers, boxes).into(lacks),
            When(lacks, [lambda: _call_helpers(process, boxes)]),
            KernelCall(_share, driver_address(), np.array(starts, np.int64), boxes),
        ]
