"""Smooth loops between two polynomial bounds, after Vaiana, Sessa, Marmo and Rosati (2019): HystereticPoly.

The stress is a polynomial of the strain, plus a hysteretic part between two limits. On the way from one limit to the
other, that part's slope is (ka - kb) / x^alpha, where x is 1 plus the strain since the first limit.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.arguments import Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State

DISTANT_BOUNDS = Difference(
    "A `HystereticPoly` material whose alpha is so small that a branch is over 1e8 long",
    "loses its strain in round-off",
    "keeps all its digits",
    "give a greater delta",
)


@declared("uniaxialMaterial HystereticPoly", example="uniaxialMaterial HystereticPoly 9 200e6 10e6 300 -1e7 1e8")
class HystereticPoly(CompiledMaterial):
    """A material with smooth loops, such as those of a rubber bearing.

    After each reversal its stiffness falls from ka to kb. A greater alpha makes the loops thinner. At the strain u, the
    term beta1 u³ + beta2 u⁵ is added to the stress. A branch joins the bounding curve where their stiffnesses differ by
    less than delta.
    """

    ka: float
    kb: float
    alpha: Positive
    beta1: float
    beta2: float
    delta: Positive = 1e-20

    state = ("hysteretic_stress",)

    def check(self, builder: Builder) -> None:
        subject = f"uniaxialMaterial {self.tag}"
        if self.ka - self.kb <= self.delta:
            raise TclError(f"{subject}: ka must be greater than kb, by more than delta")
        if self.alpha == 1:
            raise TclError(f"{subject}: alpha cannot be 1", "Take a value beside it, such as 1.001.")
        if math.log(self.ka - self.kb) - math.log(self.delta) > 300 * self.alpha:
            raise TclError(f"{subject}: alpha is so small that the loops have no bounds", "Raise alpha or delta.")

    def differences(self) -> Iterator[Difference]:
        if self.end > 1e8:
            yield DISTANT_BOUNDS

    @property
    def end(self) -> float:
        """x at the second limit."""
        return math.exp((math.log(self.ka - self.kb) - math.log(self.delta)) / self.alpha)

    @property
    def limit(self) -> float:
        return float((self.ka - self.kb) / 2 * (self.end ** (1 - self.alpha) - 1) / (1 - self.alpha))

    def initial_state(self) -> dict[str, float]:
        middle = (1 + self.end ** (1 - self.alpha)) / 2
        return {"tangent": self.kb + (self.ka - self.kb) * middle ** (self.alpha / (self.alpha - 1))}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step, excess, power = strain - last.strain, self.ka - self.kb, 1 - self.alpha
        if step == 0:
            return
        sign = 1.0 if step > 0 else -1.0
        base = 1 + power * (sign * last.hysteretic_stress + self.limit) / excess
        x = base ** (1 / power) + abs(step) if base > 0 else self.end
        if x < self.end:
            # As a change, since with a small alpha x is so great that a step would be lost in its round-off.
            growth = math.expm1(power * math.log1p(abs(step) / base ** (1 / power)))
            trial.hysteretic_stress += sign * excess * base * growth / power
        else:
            x, trial.hysteretic_stress = self.end, sign * self.limit
        trial.stress = trial.hysteretic_stress + self.kb * strain + self.beta1 * strain**3 + self.beta2 * strain**5
        trial.tangent = excess / x**self.alpha + self.kb + 3 * self.beta1 * strain**2 + 5 * self.beta2 * strain**4
