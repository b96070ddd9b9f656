"""Plasticity with linear isotropic and kinematic hardening (Simo and Hughes, Computational Inelasticity, ch. 1)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.base import Stepping
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State

DISCARDED_ITERATIONS = Difference(
    "A `Hardening` or `SelfCentering` material that yields",
    "can keep the state of an iteration that it discards, so coarse steps can differ by over 1%",
    "counts only the converged strain",
    "take smaller steps, or for Hardening with Hiso = 0 use `Steel01` with b = Hkin / (E + Hkin)",
)


@declared(
    "uniaxialMaterial Hardening",
    aliases=("Hardening2",),
    example="uniaxialMaterial Hardening 9 200e6 355e3 0 2e6",
    class_name="HardeningMaterial",
    json_keys={"sigmaY": "fy"},
)
class Hardening(CompiledMaterial):
    """An elastic-plastic material with linear hardening.

    It yields at the stress sigmaY. Hiso and Hkin are the moduli of isotropic and kinematic hardening. As in OpenSees,
    eta has no effect.
    """

    E: Positive
    sigmaY: NotNegative
    Hiso: float
    Hkin: float
    eta: float = 0.0

    # The middle of the elastic range of stress, and what hardening has added to its half width.
    state = "centre", "growth"

    def check(self, builder: Builder) -> None:
        if self.E + self.Hiso + self.Hkin <= 0:
            cause = f"uniaxialMaterial {self.tag}: E + Hiso + Hkin must be greater than 0"
            raise TclError(cause, "For a slope of b × E after yield, Hiso + Hkin is b × E / (1 - b).")
        if self.eta:
            remedy = "For viscosity, put it in Parallel with an Elastic material that has an eta."
            builder.warn(f"uniaxialMaterial Hardening ignores eta, as OpenSees does. {remedy}")

    def differences_in(self, stepping: Stepping) -> Iterator[Difference]:
        if stepping.tries_again:
            yield DISCARDED_ITERATIONS

    def words(self) -> Iterable[Any]:
        return self.type_name, self.E, self.sigmaY, self.Hiso, self.Hkin

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.E}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        E, step = self.E, strain - last.strain
        if step == 0:
            return
        stress, tangent = last.stress + E * step, E
        excess = abs(stress - last.centre) - self.sigmaY - last.growth
        if excess >= 0:
            slip = excess / (E + self.Hiso + self.Hkin)
            sign = 1.0 if stress > last.centre else -1.0
            stress -= sign * E * slip
            tangent = E * (self.Hiso + self.Hkin) / (E + self.Hiso + self.Hkin)
            trial.centre += sign * self.Hkin * slip
            trial.growth += self.Hiso * slip
        trial.stress, trial.tangent = stress, tangent
