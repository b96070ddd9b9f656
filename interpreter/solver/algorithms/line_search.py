"""Newton's method, with each increment scaled so that the residual does little work on it (Crisfield 1991, ch. 9)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from interpreter.arrays import Floats
from interpreter.solver.algorithms.convergence import ConvergenceTest
from interpreter.solver.algorithms.newton import InPython
from interpreter.solver.stepper import Stepper

Search = Literal["InitialInterpolated", "Bisection", "Secant", "RegulaFalsi", "LinearInterpolated"]
# A scale, and the work of the residual there.
_Trial = tuple[float, float]
# Below this share of the step's greatest work, a search no longer decides where the step ends.
_SETTLED = 1e-6


@dataclass(eq=False, repr=False)
class NewtonLineSearch(InPython):
    """A search ends when the work has fallen to `ratio` of its value at the start."""

    search: Search = "InitialInterpolated"
    ratio: float = 0.8
    most_trials: int = 10
    least_scale: float = 0.1
    most_scale: float = 10.0
    # Told of a search in which OpenSees would try other scales.
    on_hard_search: Callable[[], None] | None = field(default=None, init=False)

    renews_tangent = True

    def iterate(self, step: Stepper, test: ConvergenceTest) -> None:
        residual = step.residual()
        test.start(residual)
        greatest = 0.0
        while True:
            self.factor(step)
            time = step.equilibrium.time
            increment = step.correct(step.solve(residual))
            start = float(increment @ (residual + step.integrator.load_added_since(time)))
            trials, residual = self._search(step, increment, start)
            scale, greatest = trials[-1][0], max(greatest, abs(start))
            is_hard = abs(start) > _SETTLED * greatest and (len(trials) > 3 or trials[1][1] / start >= 1)
            if is_hard and self.on_hard_search:
                self.on_hard_search()
            if test.passes(scale * increment, residual):
                return

    def _search(self, step: Stepper, increment: Floats, start: float) -> tuple[list[_Trial], Floats]:
        residual = step.residual()
        trials = [(0.0, start), (1.0, float(increment @ residual))]
        while len(trials) < self.most_trials + 2 and abs(trials[-1][1]) > self.ratio * abs(start) > 0:
            scale = min(max(self._next_scale(trials), self.least_scale), self.most_scale)
            if scale == trials[-1][0] or scale != scale:
                break
            step.shift((scale - trials[-1][0]) * increment)
            residual = step.residual()
            trials.append((scale, float(increment @ residual)))
        return trials, residual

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
