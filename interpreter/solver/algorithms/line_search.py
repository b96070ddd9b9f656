"""Newton's method, with each increment scaled so that the residual does little work on it (Crisfield 1991, ch. 9)."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Literal, cast

import numpy as np

from interpreter.arrays import Floats
from interpreter.compiled import KernelCall, Operation, When, cell, plain_kernel
from interpreter.compiled.operations import dot, scaled, zeroed
from interpreter.solver.algorithms.newton import Algorithm, until_it_passes
from interpreter.solver.stepper import Stepper

Search = Literal["InitialInterpolated", "Bisection", "Secant", "RegulaFalsi", "LinearInterpolated"]
# A scale, and the work of the residual there.
_Trial = tuple[float, float]
# Below this share of the step's greatest work, a search no longer decides where the step ends.
_SETTLED = 1e-6
# The places of the works on a correction: before it, after it, and the greatest before any of this step.
_START, _END, _GREATEST = range(3)


@plain_kernel
def _may_need_search(start: float, end: float, ratio: float, works: Floats) -> bool:
    works[_START], works[_END], works[_GREATEST] = start, end, max(works[_GREATEST], abs(start))
    return bool(abs(end) >= ratio * abs(start) > 0)


@dataclass(eq=False, repr=False)
class NewtonLineSearch(Algorithm):
    """A search ends when the work has fallen to `ratio` of its value at the start."""

    search: Search = "InitialInterpolated"
    ratio: float = 0.8
    most_trials: int = 10
    least_scale: float = 0.1
    most_scale: float = 10.0
    # Told of a search in which OpenSees would try other scales.
    on_hard_search: Callable[[], None] | None = field(default=None, init=False)

    renews_tangent = True

    @property
    def variant(self) -> Hashable:
        return super().variant, self.ratio

    def operations(self, step: Stepper) -> list[Operation]:
        """Most corrections need no search, and kernels find that out."""
        change, residual = step.vectors.last_change, step.vectors.last_residual
        before, works = np.zeros_like(residual), np.zeros(3)
        start, end, is_doubtful = cell(), cell(), cell()
        direction: list[Operation] = [*step.factoring(), *step.solving(change, residual), scaled(before, residual)]
        amending: list[Operation] = [
            *step.integrator.added_load_operations(before),
            KernelCall(dot, change, before).into(start),
            KernelCall(dot, change, residual).into(end),
            KernelCall(_may_need_search, start, end, cell(min(self.ratio, 1.0)), works).into(is_doubtful),
            When(is_doubtful, [lambda: cast(NewtonLineSearch, step.algorithm)._amend(step, *works.tolist())]),
        ]
        return until_it_passes(step, [zeroed(works)], direction, amending)

    def _amend(self, step: Stepper, start: float, end: float, greatest: float) -> None:
        increment = step.vectors.last_change.copy()
        trials = self._search(step, increment, start, end)
        step.vectors.last_change[...] = trials[-1][0] * increment
        if abs(start) > _SETTLED * greatest and (len(trials) > 3 or end / start >= 1) and self.on_hard_search:
            self.on_hard_search()

    def _search(self, step: Stepper, increment: Floats, start: float, end: float) -> list[_Trial]:
        trials = [(0.0, start), (1.0, end)]
        while len(trials) < self.most_trials + 2 and abs(trials[-1][1]) > self.ratio * abs(start) > 0:
            scale = min(max(self._next_scale(trials), self.least_scale), self.most_scale)
            if scale == trials[-1][0] or scale != scale:
                break
            step.shift((scale - trials[-1][0]) * increment)
            trials.append((scale, float(increment @ step.residual())))
        return trials

    def _next_scale(self, trials: list[_Trial]) -> float:
        first, last = trials[0], trials[-1]
        if self.search == "InitialInterpolated":
            # Where the work has not fallen at all, the full increment is as good a guess as any.
            return 1.0 if last[1] / first[1] >= 1 else _root(first, last)
        if self.search == "Secant":
            return _root(trials[-2], last)
        beyond = min((trial for trial in trials if trial[1] * first[1] < 0), default=None)
        if beyond is None:
            return 2 * last[0]
        short = max(trial for trial in trials if trial[1] * first[1] > 0 and trial[0] < beyond[0])
        return (short[0] + beyond[0]) / 2 if self.search == "Bisection" else _root(short, beyond)


def _root(a: _Trial, b: _Trial) -> float:
    return b[0] if a[1] == b[1] else a[0] + (b[0] - a[0]) * a[1] / (a[1] - b[1])
