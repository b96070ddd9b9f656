"""When a step's iterations may stop."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from interpreter.arrays import Floats
from interpreter.compiled import KernelCall, Operation, When, cell, plain_kernel, variant_kernel
from interpreter.compiled.operations import dot, zeroed
from interpreter.errors import NotConverged
from interpreter.solver.stepper import Stepper

Measure = Literal["displacement", "unbalance", "energy", "none"]
# OpenSees' print flags.
_EACH_ITERATION, _EACH_STEP, _WITH_VECTORS, _GO_ON_ANYWAY = 1, 2, 4, (5, 6)
_ROUND_OFF, _MAGNIFIED_ROUND_OFF = 1e-13, 1e-9
_MEASURES = "displacement", "unbalance", "energy"
_DISPLACEMENT, _UNBALANCE, _ENERGY = range(3)
# The places in a stepper's `criterion`: the measure, the tolerance, how many iterations may fail without a closer look,
# whether one that passes is printed, whether the last step ran out of them, and how many norms follow.
_MEASURE, _TOLERANCE, _UNWATCHED, _PRINTS, _RAN_OUT, _COUNT, _NORMS = range(7)
# Python looks at one iteration in so many, and then hears Ctrl-C.
_MOST_AT_ONCE = 16
_MOST_NORMS = 2**20


def _norm_by_numpy(increment: Floats, residual: Floats, measure: float) -> float:
    first, second = (
        (increment, increment)
        if measure == _DISPLACEMENT
        else (increment if measure == _ENERGY else residual, residual)
    )
    return abs(float(first.dot(second))) / 2 if measure == _ENERGY else math.sqrt(first.dot(second))


@variant_kernel(with_numpy=_norm_by_numpy)
def _usual_norm(increment: Floats, residual: Floats, measure: float) -> float:
    first, second = (
        (increment, increment)
        if measure == _DISPLACEMENT
        else (increment if measure == _ENERGY else residual, residual)
    )
    total = dot(first, second)
    return abs(total) / 2 if measure == _ENERGY else math.sqrt(total)


@plain_kernel
def _is_plain(norm: float, criterion: Floats, goes_on: Floats) -> bool:
    """It keeps the norm, and is true if that has plainly passed or plainly failed."""
    count = int(criterion[_COUNT]) + 1
    criterion[_NORMS + count - 1], criterion[_COUNT] = norm, count
    goes_on[0] = not norm <= criterion[_TOLERANCE]
    if goes_on[0]:
        return bool(norm < math.inf and count < criterion[_UNWATCHED] and count % _MOST_AT_ONCE)
    return bool(norm < math.inf and not criterion[_PRINTS])


@dataclass(eq=False, repr=False)
class ConvergenceTest:
    """`relative` divides by the first value of the step, or by the sum of all so far."""

    name: str
    measure: Measure
    tolerance: float
    most_iterations: int
    print_flag: int = 0
    norm_type: int = 2
    relative: Literal["", "first", "total"] = ""
    say: Callable[[str], None] = field(default=lambda _: None, repr=False)
    first_unbalance: float = 0.0
    # If set, the unbalance too must be within this share of the loads.
    most_unbalance: float | None = None
    # What it knows of the last step is in one or the other: a stepper's `criterion`, or these two.
    _criterion: Floats | None = field(default=None, init=False)
    _norms: list[float] = field(default_factory=list, init=False)
    _ran_out: bool = field(default=False, init=False)

    @property
    def is_binding(self) -> bool:
        """Not so if the script has asked to go on, converged or not."""
        return self.measure != "none" and self.print_flag not in _GO_ON_ANYWAY

    @property
    def room(self) -> int:
        """For its `criterion`. It is 0 unless an iteration that fails is no more to it than one of the usual norms."""
        is_usual = type(self) is ConvergenceTest and self.measure in _MEASURES and self.norm_type == 2
        if not is_usual or self.relative or self.most_unbalance or self.most_iterations > _MOST_NORMS:
            return 0
        return _NORMS + (1 << max(self.most_iterations.bit_length(), 10))

    @property
    def norms(self) -> list[float]:
        """Those of the last step."""
        if (criterion := self._criterion) is None:
            return self._norms
        norms: list[float] = criterion[_NORMS : _NORMS + int(criterion[_COUNT])].tolist()
        return norms

    @property
    def ran_out(self) -> bool:
        return self._ran_out if self._criterion is None else bool(self._criterion[_RAN_OUT])

    def attach(self, stepper: Stepper) -> None:
        self._structure, self._unbalance, self._criterion = stepper.structure, stepper.equilibrium.unbalance, None
        self._is_direct = stepper.structure.linear and stepper.integrator.corrects_in_full
        if len(criterion := stepper.criterion):
            unwatched = min(self.most_iterations, 3) if self._is_direct else self.most_iterations
            unwatched *= self.print_flag not in (_EACH_ITERATION, _WITH_VECTORS)
            prints = self.print_flag in (_EACH_ITERATION, _EACH_STEP, _WITH_VECTORS)
            criterion[:_RAN_OUT] = _MEASURES.index(self.measure), self.tolerance, unwatched, prints
            self._criterion = criterion

    def starting_operations(self, step: Stepper) -> list[Operation]:
        if len(step.criterion):
            return [zeroed(step.criterion[_RAN_OUT:_NORMS])]
        return [lambda: step.test.start(step.vectors.last_residual)]

    def judging_operations(self, step: Stepper, goes_on: Floats) -> list[Operation]:
        """What sets that cell unless the last iteration has passed."""
        criterion, vectors, norm, is_plain = (
            step.criterion,
            (step.vectors.last_change, step.vectors.last_residual),
            cell(),
            cell(),
        )
        if not len(criterion):
            return [lambda: goes_on.fill(not step.test.passes(*vectors))]
        return [
            KernelCall(_usual_norm, *vectors, criterion[_MEASURE, ...]).into(norm),
            KernelCall(_is_plain, norm, criterion, goes_on.reshape(1)).into(is_plain),
            When(is_plain, [], [lambda: goes_on.fill(not step.test.passes_by_last_norm(*vectors))]),
        ]

    def start(self, residual: Floats) -> None:
        self._norms, self._ran_out, self._criterion = [], False, None
        self.first_unbalance = self._norm(residual) if self.relative and self.measure == "unbalance" else 0.0

    def _norm(self, vector: Floats) -> float:
        if self.norm_type == 2:
            return math.sqrt(vector.dot(vector))
        if self.norm_type <= 0:
            return float(np.abs(vector).max(initial=0.0))
        return float(np.linalg.norm(vector, self.norm_type))

    def passes(self, increment: Floats, residual: Floats) -> bool:
        """Judge an iteration by its increment and the residual that is left. Raises when there is no hope."""
        if self.measure == "displacement":
            value = self._norm(increment)
        else:
            value = self._norm(residual) if self.measure == "unbalance" else abs(float(increment.dot(residual))) / 2
        self._norms.append(value)
        return self.passes_by_last_norm(increment, residual)

    def passes_by_last_norm(self, increment: Floats, residual: Floats) -> bool:
        norms = self.norms
        value = norms[-1]
        if not math.isfinite(value):
            raise NotConverged(f"the iterations diverged after {len(norms)}")
        if self.relative:
            reference = sum(norms) if self.relative == "total" else self.first_unbalance or norms[0]
            value = value / reference if reference else 0.0
        exhausted = len(norms) >= self.most_iterations
        passed = exhausted if self.measure == "none" else self._is_met(value, residual)
        if self.print_flag:
            self._report(value, passed, increment, residual)
        if passed and (self.most_unbalance is None or self._is_balanced(self.most_unbalance, residual)):
            return True
        if len(norms) > 2 and self._is_direct and self._unbalance.is_round_off(residual):
            return True
        return exhausted and self._give_up(increment, residual)

    def _is_met(self, value: float, residual: Floats) -> bool:
        return value <= self.tolerance

    def _is_balanced(self, share: float, residual: Floats) -> bool:
        return self._unbalance.is_within(share, residual) or self._unbalance.is_round_off(residual)

    def _ending(self) -> str:
        return _last_norms(self.norms, self.tolerance)

    def padded_norms(self) -> list[float]:
        """Those of the last step, with zeros up to the limit. A relative unbalance has its reference first."""
        first = [self.first_unbalance] if self.relative and self.measure == "unbalance" else []
        return first + self._padded(self.norms)

    def _padded(self, norms: list[float]) -> list[float]:
        # Scripts compare them with a tolerance, which Tcl refuses to do with NaN.
        return [norm if math.isfinite(norm) else sys.float_info.max for norm in norms] + [0.0] * (
            min(self.most_iterations, 10_000) - len(norms)
        )

    def _has_stalled(self, increment: Floats, residual: Floats) -> bool:
        """Near collapse there is so little stiffness that the round-off of the forces moves the nodes by more."""
        structure = self._structure
        force = max((np.abs(batch.forces).max(initial=0.0) for batch in structure.batches), default=0.0)
        share = _MAGNIFIED_ROUND_OFF if np.abs(residual).max(initial=0.0) <= _ROUND_OFF * force else _ROUND_OFF
        return bool(np.abs(increment).max(initial=0.0) <= share * np.abs(structure.displacement.trial).max(initial=0.0))

    def _give_up(self, increment: Floats, residual: Floats) -> bool:
        # A tolerance below the round-off is met or missed by luck, and the luck here is not OpenSees'.
        if len(self.norms) > 2 and self._has_stalled(increment, residual) and self._unbalance.is_round_off(residual):
            return True
        cause = f"no convergence in {len(self.norms)} iterations: {self.name} ended {self._ending()}"
        if self.most_unbalance is not None and self.norms[-1] <= self.tolerance:
            cause = f"after {len(self.norms)} iterations the elements still do not carry the loads"
        if self.print_flag not in _GO_ON_ANYWAY:
            self._ran_out = True
            if self._criterion is not None:
                self._criterion[_RAN_OUT] = 1
            raise NotConverged(cause)
        self.say(f"{cause}; going on, as print flag {self.print_flag} asks")
        return True

    def _report(self, value: float, passed: bool, increment: Floats, residual: Floats) -> None:
        if self.print_flag in (_EACH_ITERATION, _WITH_VECTORS) or (self.print_flag == _EACH_STEP and passed):
            sizes = f"increment {self._norm(increment):.6g}, unbalance {self._norm(residual):.6g}"
            self.say(f"{self.name}: iteration {len(self.norms)}, norm {value:.6g} (max {self.tolerance:g}); {sizes}")
        if self.print_flag == _WITH_VECTORS:
            for name, vector in (("increment", increment), ("unbalance", residual)):
                self.say(f"  {name}: {' '.join(f'{entry:.6g}' for entry in vector)}")


def _last_norms(norms: list[float], tolerance: float) -> str:
    return f"{', '.join(f'{norm:.3g}' for norm in norms[-3:])}, against {tolerance:g}"


@dataclass(eq=False, repr=False)
class DisplacementAndUnbalance(ConvergenceTest):
    """It judges the unbalanced forces too, and asks for both tolerances or for `either`."""

    unbalance_tolerance: float = 0.0
    either: bool = False
    unbalances: list[float] = field(default_factory=list)

    def start(self, residual: Floats) -> None:
        super().start(residual)
        self.unbalances = []

    def _is_met(self, value: float, residual: Floats) -> bool:
        self.unbalances.append(self._norm(residual))
        met = value <= self.tolerance, self.unbalances[-1] <= self.unbalance_tolerance
        return any(met) if self.either else all(met)

    def _ending(self) -> str:
        return f"{super()._ending()}, with unbalances of {_last_norms(self.unbalances, self.unbalance_tolerance)}"

    def padded_norms(self) -> list[float]:
        return self._padded(self.norms) + self._padded(self.unbalances)


class Settled(ConvergenceTest):
    """For `analyze` with no test of the script's own: it holds in any units, and refines a linear solution."""

    def __init__(self) -> None:
        super().__init__("the relative displacement increment", "displacement", 1e-10, 30, norm_type=0)
        self.most_unbalance = 1e-7

    def _norm(self, vector: Floats) -> float:
        size = np.abs(self._structure.displacement.trial).max(initial=0.0)
        return super()._norm(vector) / float(size or 1.0)
