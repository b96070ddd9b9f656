"""Sharing the panels of a Cholesky factorisation among threads.

A task is a whole branch of the elimination tree, or one panel near its root. Such a panel takes the updates that are
ready while other threads finish the rest. If it must wait for one, it is set aside, and its thread takes another task.
"""

from __future__ import annotations

import threading
from itertools import chain
from typing import TypeAlias

import numpy as np

from interpreter.arrays import Floats, Ints, aligned
from interpreter.compiled import KernelCall
from interpreter.compiled.parallel import beside_python, on_threads
from interpreter.solver.linalg.panel_kernels import ACROSS, DOWN, FINISHED, NOT_DEFINITE, eliminate
from interpreter.solver.linalg.panels import Panels
from interpreter.threads import count_threads

# In operations. A thread needs this much to pay for starting it. Between tasks Ctrl-C is heard.
_WORTH_A_THREAD = 2e8
_LEAST_TASK, _LARGEST_TASK = 5e6, 1e9
_BRANCHES = 40
# In entries of the factor. A substitution waits mostly for memory, so it gains from two threads, and little from more.
_WORTH_HALVING = 2e6
# With more, each would come back for one update at a time.
_ASIDE_FOR_A_THREAD = 2
# A first panel, and the end.
_Run: TypeAlias = tuple[int, int]
# The same, and the next update.
_Task: TypeAlias = tuple[int, int, int]


class Elimination:
    """The plan, for any values in those panels."""

    def __init__(self, panels: Panels) -> None:
        self._panels = panels
        widths, heights = np.diff(panels.firsts), np.diff(panels.row_starts)
        self._update_starts, self._updates = _updates_by_panel(panels)
        sources, firsts, ends = self._updates.T
        terms = 2.0 * widths[sources] * (ends - firsts) * (panels.row_starts[sources + 1] - firsts)
        targets = np.repeat(np.arange(len(widths)), np.diff(self._update_starts))
        work = np.bincount(targets, terms, len(widths)) + 1.0 * widths**2 * heights
        earliest = np.arange(len(widths))
        np.minimum.at(earliest, targets, sources)
        self._work = float(work.sum())
        most = min(max(self._work / _BRANCHES, _LEAST_TASK), _LARGEST_TASK)
        self._tasks = [*chain(*_branches_and_trunk(work, earliest, most))]
        self.halves = _halves(np.diff(panels.starts), earliest) if panels.starts[-1] > _WORTH_HALVING else []
        self._room = DOWN * ACROSS + int(widths.max()) * (int(widths.max()) + ACROSS)

    def run(self, values: Floats) -> bool:
        """In place. False if the matrix is not positive definite."""
        # A core that is busy now may be free in a moment, and a thread that must wait leaves its core to others.
        most = int(self._work / _WORTH_A_THREAD)
        threads = min(count_threads(even_if_busy=2), most) if most > 1 else 1
        in_turn = self._tasks if threads > 1 else sorted(self._tasks)
        tasks = [(first, end, int(self._update_starts[first])) for first, end in in_turn]
        board = _Board(tasks, len(self._panels.firsts), _ASIDE_FOR_A_THREAD * threads)
        on_threads([lambda: self._work_on(values, board)] * threads, board.stop)
        return not board.is_stopped

    def _work_on(self, values: Floats, board: _Board) -> None:
        panels, task, is_done = self._panels, np.zeros(3, np.intp), board.is_done.copy()
        origins, room = np.empty(len(panels.panel_of), np.intp), aligned(self._room)
        plan = *panels[:4], self._update_starts, self._updates
        eliminating = beside_python([KernelCall(eliminate, *plan, values, is_done, task, origins, room)])
        while taken := board.take(is_done):
            task[:], (first, end, _) = taken, taken
            if (awaited := int(eliminating())) >= 0:
                board.set_aside((first, end, int(task[2])), awaited)
            elif awaited == NOT_DEFINITE:
                board.stop()
            else:
                assert awaited == FINISHED
                board.finish(first, end)


class _Board:
    """What the threads share. Each reads its own copy of `is_done`, since only the lock orders memory between them."""

    def __init__(self, tasks: list[_Task], panels: int, most_aside: int) -> None:
        self._left, self._changed = tasks[::-1], threading.Condition()
        # The panel that each of these waits for.
        self._aside: dict[_Task, int] = {}
        self._most_aside = most_aside
        self.is_done, self.is_stopped = np.zeros(panels, np.intp), False

    def take(self, is_done: Ints) -> _Task | None:
        """The earliest that can go on, once there is one. Nothing if no more are left."""
        with self._changed:
            while not self.is_stopped and (self._left or self._aside):
                is_done[:] = self.is_done
                if ready := min((task for task, awaited in self._aside.items() if is_done[awaited]), default=None):
                    del self._aside[ready]
                    return ready
                if self._left and len(self._aside) < self._most_aside:
                    return self._left.pop()
                self._changed.wait()
        return None

    def set_aside(self, task: _Task, awaited: int) -> None:
        with self._changed:
            self._aside[task] = awaited

    def finish(self, first: int, end: int) -> None:
        with self._changed:
            self.is_done[first:end] = 1
            self._changed.notify_all()

    def stop(self) -> None:
        with self._changed:
            self.is_stopped = True
            self._changed.notify_all()


def _updates_by_panel(panels: Panels) -> tuple[Ints, Ints]:
    """Where each panel's updates start, and the updates as `eliminate` takes them."""
    targets = panels.panel_of[panels.rows]
    is_first = np.ones(len(targets), bool)
    is_first[1:] = targets[1:] != targets[:-1]
    is_first[panels.row_starts[:-1]] = True
    firsts = np.flatnonzero(is_first)
    sources, ends = np.searchsorted(panels.row_starts, firsts, side="right") - 1, np.append(firsts[1:], len(targets))
    kept = np.flatnonzero(targets[firsts] != sources)
    kept = kept[np.argsort(targets[firsts[kept]], kind="stable")]
    starts = np.searchsorted(targets[firsts[kept]], np.arange(len(panels.firsts)))
    return starts, np.column_stack([sources[kept], firsts[kept], ends[kept]])


def _halves(sizes: Ints, earliest: Ints) -> list[Ints]:
    """Whole branches, dealt into two parts of about one size."""
    halves, totals = (list[int](), list[int]()), [0, 0]
    branches, _ = _branches_and_trunk(sizes.astype(float), earliest, sizes.sum() / 2.5)
    for size, first, end in sorted(
        ((int(sizes[first:end].sum()), first, end) for first, end in branches), reverse=True
    ):
        lighter = int(totals[1] < totals[0])
        halves[lighter].extend(range(first, end))
        totals[lighter] += size
    return [np.array(half, np.intp) for half in halves]


def _branches_and_trunk(work: Floats, earliest: Ints, most: float) -> tuple[list[_Run], list[_Run]]:
    """Runs of panels that wait for no other, and the rest. `earliest` is the first panel that updates each."""
    before, reach = np.concatenate([[0.0], np.cumsum(work)]).tolist(), earliest.tolist()
    branches, trunk, end = list[_Run](), list[_Run](), len(work)
    while end:
        # The longest run that ends here, is small enough, and takes updates only from itself.
        first, panel, needed = end, end - 1, end
        while panel >= 0 and before[end] - before[min(needed := min(needed, reach[panel]), panel)] <= most:
            first = panel if needed == panel else first
            panel -= 1
        (branches if first < end else trunk).append((first := min(first, end - 1), end))
        end = first
    return branches[::-1], trunk[::-1]
