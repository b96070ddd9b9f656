"""Concrete with linear tension softening: Concrete02.

From Yassin (1994), Nonlinear analysis of prestressed concrete structures under monotonic and cyclic loads, chapter 2.
Compression is negative. Every reloading line in compression points at one focus, R, on the initial tangent.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from typing import Any

from interpreter.compiled import kernel
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.concrete.compression import compressive
from interpreter.materials.uniaxial.point_law import LEFT_OUT, NO_STEP, CompiledMaterial, State

CONCRETE_WITH_NO_TENSION = Difference(
    "A `Concrete02` material with lambda = 0 and fpcu = 0",
    "has no tension before the first compression",
    "gives it tension from the start",
    "give it a small fpcu",
)
CONCRETE02_LAMBDA_OF_1 = Difference(
    "A `Concrete02` material with lambda = 1",
    "gives no stress except on the envelope in compression",
    "unloads and reloads with the initial modulus",
    "give a lambda of 0.999",
)

# The tangent of crushed or open concrete. OpenSees has this in place of 0, and a section's matrix stays regular.
SPENT = 1e-10
# As a share of the strain at the peak. A focus this near the origin makes too small a jump to matter.
_NEAR_ORIGIN = 0.01


@declared(
    "uniaxialMaterial Concrete02",
    example="uniaxialMaterial Concrete02 9 -30e3 -0.002 -6e3 -0.005 0.1 3e3 1.5e6",
    json_keys={"fpc": "fc", "epsc0": "epsc", "fpcu": "fcu", "epsU": "epscu", "lambda": "ratio"},
)
class Concrete02(CompiledMaterial):
    """Concrete with the envelope of Concrete01 in compression, and with a tensile strength.

    After the tensile strength ft, the stress falls with the slope Ets. Unloading and reloading in compression form
    loops. lambda is the reloading slope at epsU, divided by the initial modulus 2 fpc / epsc0.

    If the last three values are left out, lambda is 0.1, ft is 0.1 |fpc| and Ets is 0.1 fpc / epsc0.
    """

    fpc: float
    epsc0: float
    fpcu: float
    epsU: float
    lambda_: float = 0.1
    ft: float = LEFT_OUT
    Ets: float = LEFT_OUT

    # The reloading line has no stress at the plastic strain. The widest opening is measured from there.
    state = "min_strain", "plastic_strain", "reloading_slope", "widest_opening"

    def check(self, builder: Builder) -> None:
        self.fpc, self.epsc0, self.fpcu, self.epsU = compressive(self.fpc, self.epsc0, self.fpcu, self.epsU)
        if self.ft is LEFT_OUT:
            self.ft = 0.1 * abs(self.fpc)
        if self.Ets is LEFT_OUT:
            self.Ets = 0.1 * abs(self.fpc / self.epsc0)
        if self.lambda_ == 1:
            builder.differs(CONCRETE02_LAMBDA_OF_1)
        elif self.focus < _NEAR_ORIGIN * self.epsc0 and self.epsU:  # the law takes the focus to be in tension
            least = self.fpcu / (self.Ec * self.epsU)
            builder.warn(
                f"with a lambda of {self.lambda_:g}, this Concrete02 loses its compression at once, or jumps into"
                f" tension, if it unloads from a strain just past {self.focus:.3g}."
                f" Give a lambda between fpcu / (epsU × 2 fpc / epsc0) = {least:.3g} and 1, or a smaller fpcu."
            )

    def differences(self) -> Iterator[Difference]:
        if self.ft and not (self.lambda_ or self.fpcu):
            yield CONCRETE_WITH_NO_TENSION

    @property
    def Ec(self) -> float:
        return 2 * self.fpc / self.epsc0

    @property
    def focus(self) -> float:
        """The strain of R. At a lambda of 1 it is at infinity, and one that is far away serves."""
        ratio = 1 - 1e-12 if self.lambda_ == 1 else self.lambda_
        return (self.fpcu - ratio * self.Ec * self.epsU) / (self.Ec * (1 - ratio))

    def json(self) -> dict[str, Any]:
        return super().json() | {"Ec": self.Ec}

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.Ec, "reloading_slope": self.Ec}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        # Each part is worked out and then chosen from, which takes half the vector instructions of nested branches.
        step, is_further = strain - last.strain, strain < last.min_strain
        envelope, envelope_tangent = _compression(strain, self)
        if is_further:
            slope = (envelope - self.Ec * self.focus) / (strain - self.focus)
            trial.min_strain, trial.reloading_slope = strain, slope
            trial.plastic_strain = strain - envelope / slope if slope != 0 else -inf
        opening, slope, widest = strain - last.plastic_strain, last.reloading_slope, last.widest_opening
        # Elastic, between the reloading line and the unloading line, which has half its slope.
        stress, tangent = last.stress + self.Ec * step, self.Ec
        if stress <= slope * opening:
            stress, tangent = slope * opening, slope
        if stress >= slope * opening / 2:
            stress, tangent = slope * opening / 2, slope / 2
        pull, pull_tangent = _tension(max(opening, widest), self.Ec, self.ft, self.Ets)
        if opening <= widest < inf:
            pull_tangent = pull / widest
            pull = pull_tangent * opening
        if opening > 0:
            stress, tangent = pull, pull_tangent
        if is_further:
            stress, tangent = envelope, envelope_tangent
        else:
            trial.widest_opening = max(opening, widest)
        if abs(step) < NO_STEP:
            trial.strain, stress, tangent = last.strain, last.stress, last.tangent
        trial.stress, trial.tangent = stress, tangent


@kernel
def _compression(strain: float, law: State) -> tuple[float, float]:
    eta, descent = strain / law.epsc0, (law.fpcu - law.fpc) / (law.epsU - law.epsc0)
    stress, tangent = law.fpcu, SPENT
    if strain > law.epsU:
        stress, tangent = law.fpc + descent * (strain - law.epsc0), descent
    if strain >= law.epsc0:
        stress, tangent = law.fpc * eta * (2 - eta), law.Ec * (1 - eta)
    return stress, tangent


@kernel
def _tension(opening: float, Ec: float, ft: float, Ets: float) -> tuple[float, float]:
    stress, tangent = 0.0, SPENT
    if opening <= ft * (1 / Ets + 1 / Ec):
        stress, tangent = ft - Ets * (opening - ft / Ec), -Ets
    if opening <= ft / Ec:
        stress, tangent = Ec * opening, Ec
    return stress, tangent
