"""A dashpot whose stress is a power of the strain rate: Viscous."""

from __future__ import annotations

from functools import cached_property
from math import copysign
from typing import Literal

from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.materials.uniaxial.elastic.elastic import Elastic
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State


@declared("uniaxialMaterial Viscous", example="uniaxialMaterial Viscous 9 20 0.5")
class Viscous(CompiledMaterial):
    """A dashpot: its stress is C times the strain rate to the power alpha. It has no stiffness.

    At rates below minVel, the damping tangent is that at minVel.
    """

    C: float
    alpha: NotNegative
    minVel: Positive = 1e-11

    @property
    def is_linear(self) -> bool:
        return self.alpha == 1

    @property
    def dashpot(self) -> Literal["linear", "nonlinear"] | None:
        return self.equivalent.dashpot if self.is_linear else "nonlinear"

    @cached_property
    def equivalent(self) -> Uniaxial:
        """A linear model needs no compiler."""
        return Elastic(0.0, self.C) if self.is_linear else self

    def initial_state(self) -> dict[str, float]:
        return {"viscosity": self.alpha * self.C * self.minVel ** (self.alpha - 1)}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        speed = abs(rate)
        trial.stress = self.C * copysign(speed**self.alpha, rate) if speed > 0 else 0.0
        # For an alpha under 1, the true viscosity is infinite at rest.
        trial.viscosity = self.alpha * self.C * max(speed, self.minVel) ** (self.alpha - 1)
