"""When a step's iterations may stop."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from interpreter.arrays import Floats
from interpreter.errors import NotConverged
from interpreter.solver.equations.equilibrium import Equilibrium
from interpreter.solver.equations.newton_loop import DISPLACEMENT, ENERGY, UNBALANCE, Criterion

Measure = Literal["displacement", "unbalance", "energy", "none"]
# OpenSees' print flags.
_EACH_ITERATION, _EACH_STEP, _WITH_VECTORS, _GO_ON_ANYWAY = 1, 2, 4, (5, 6)
_ROUND_OFF, _MAGNIFIED_ROUND_OFF = 1e-13, 1e-9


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
    # Those of the last step.
    norms: list[float] = field(default_factory=list)
    first_unbalance: float = 0.0
    ran_out: bool = False
    residual: Floats = field(default_factory=lambda: np.zeros(0))
    # If set, the unbalance too must be within this share of the loads.
    most_unbalance: float | None = None

    @property
    def is_binding(self) -> bool:
        """Not so if the script has asked to go on, converged or not."""
        return self.measure != "none" and self.print_flag not in _GO_ON_ANYWAY

    @cached_property
    def criterion(self) -> Criterion | None:
        """Its measure, tolerance and limit, if an iteration that fails is no more to it than one norm."""
        measure = {"displacement": DISPLACEMENT, "unbalance": UNBALANCE, "energy": ENERGY}.get(self.measure)
        is_plain = type(self) is ConvergenceTest and self.norm_type == 2 and not self.relative
        if measure is None or not is_plain or self.print_flag in (_EACH_ITERATION, _WITH_VECTORS):
            return None
        return measure, self.tolerance, max(self.most_iterations, 1)

    def reset(self, equilibrium: Equilibrium) -> None:
        self.norms, self.ran_out = [], False
        self._structure, self._unbalance = equilibrium.structure, equilibrium.unbalance

    def start(self, equilibrium: Equilibrium, residual: Floats) -> None:
        self.reset(equilibrium)
        self.first_unbalance = self._norm(residual) if self.relative and self.measure == "unbalance" else 0.0

    def _norm(self, vector: Floats) -> float:
        if self.norm_type == 2:
            return math.sqrt(vector.dot(vector))
        return float(np.linalg.norm(vector, self.norm_type if self.norm_type > 0 else np.inf)) if len(vector) else 0.0

    def passes(self, increment: Floats, residual: Floats) -> bool:
        """Judge an iteration by its increment and the residual that is left. Raises when there is no hope."""
        if self.measure == "displacement":
            value = self._norm(increment)
        else:
            value = self._norm(residual) if self.measure == "unbalance" else abs(float(increment.dot(residual))) / 2
        self.norms.append(value)
        return self.passes_by_last_norm(increment, residual)

    def passes_by_last_norm(self, increment: Floats, residual: Floats) -> bool:
        norms = self.norms
        value = norms[-1]
        if not math.isfinite(value):
            # Scripts compare testNorms with a tolerance, which Tcl refuses to do with NaN.
            norms[-1] = sys.float_info.max
            raise NotConverged(f"the iterations diverged after {len(norms)}")
        if self.relative:
            reference = sum(norms) if self.relative == "total" else self.first_unbalance or norms[0]
            value = value / reference if reference else 0.0
        exhausted = len(norms) >= self.most_iterations
        passed = exhausted if self.measure == "none" else self._is_met(value, residual)
        if self.print_flag:
            self._report(value, passed, increment, residual)
        self.residual = residual
        if passed and (self.most_unbalance is None or self._is_balanced(self.most_unbalance, residual)):
            return True
        if len(norms) > 2 and self._structure.linear and self._unbalance.is_round_off(residual):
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
        return norms + [0.0] * (min(self.most_iterations, 10_000) - len(norms))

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
            self.ran_out = True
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

    def start(self, equilibrium: Equilibrium, residual: Floats) -> None:
        super().start(equilibrium, residual)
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
