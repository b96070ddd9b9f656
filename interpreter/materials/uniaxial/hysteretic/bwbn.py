"""Smooth hysteresis that pinches as it dissipates energy: BWBN.

Bouc and Wen's law, with the pinching function h of Foliente (1995), stepped by the backward Euler rule:

    stress = alpha ko strain + (1 - alpha) ko z,  de = (1 - alpha) ko z d strain
    dz / d strain = h (Ao - |z|^n (gamma + beta sign(z d strain)))
    h = 1 - zeta1 exp(-((z sign(d strain) - q zu) / zeta2)^2),  zu = (beta + gamma)^(-1 / n)
    zeta1 = zetas (1 - exp(-p e)),  zeta2 = (Shi + deltaShi e) (lambda + zeta1)
"""

from __future__ import annotations

import math
from collections.abc import Iterator

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.arguments import Count, NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.base import Stepping
from interpreter.materials.uniaxial.hysteretic.ranges import require
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State

UNSOLVED_STEP = Difference(
    "A `BWBN` material in a step that is long compared with the width of its pinch, or with a loose tol",
    "can stop before it reaches the solution, or find a distant solution",
    "finds the nearest solution, to round-off",
    "take smaller steps, with a tol of 1e-8",
)
BWBN_TANGENT = Difference(
    "A `BWBN` material under `algorithm Linear` or `ExpressNewton`",
    "has an approximate tangent",
    "has the exact one",
    "use `algorithm Newton`",
)

# The first stride of the search for z, as a share of its limit zu. Each further stride is twice as long.
_STRIDE = 1 / 64


@declared(
    "uniaxialMaterial BWBN", example="uniaxialMaterial BWBN 9 0.05 1000 1 40 60 1 0.1 0.8 0.5 0.003 0.001 0.5 1e-8 50"
)
class BWBN(CompiledMaterial):
    """A material with smooth loops as in BoucWen, and with pinching that grows as it dissipates energy.

    The pinching removes at most the fraction zetas of the stiffness, and p sets how fast it grows. It is centred on the
    fraction q of the strength. Shi, deltaShi and lambda set its width. tol and maxIter have no effect, because each
    step is solved to round-off.
    """

    alpha: float
    ko: float
    n: Positive
    gamma: float
    beta: float
    Ao: Positive
    q: float
    zetas: float
    p: NotNegative
    Shi: float
    deltaShi: float
    lambda_: float
    tol: NotNegative
    maxIter: Count

    state = "z", "energy"

    def check(self, builder: Builder) -> None:
        require(self, "from 0 to 1", "zetas")
        if self.beta + self.gamma <= 0:
            raise TclError(
                f"BWBN's gamma + beta must be positive, not {self.beta + self.gamma:g}",
                "It yields at a strain of (Ao / (gamma + beta))^(1/n).",
            )

    def differences(self) -> Iterator[Difference]:
        yield UNSOLVED_STEP

    def differences_in(self, stepping: Stepping) -> Iterator[Difference]:
        if stepping.trusts_tangent:
            yield BWBN_TANGENT

    @property
    def zu(self) -> float:
        return float((self.beta + self.gamma) ** (-1 / self.n))

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.ko * (self.alpha + (1 - self.alpha) * self.Ao)}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step, k = strain - last.strain, (1 - self.alpha) * self.ko
        if step == 0:
            return
        z = _solve(self, last, step)
        _, by_z, by_strain = _residual(self, last, step, z)
        trial.stress = self.alpha * self.ko * strain + k * z
        trial.tangent = self.alpha * self.ko - k * by_strain / by_z
        trial.z, trial.energy = z, last.energy + k * z * step


@kernel
def _pinching(spring: BWBN, z: float, energy: float) -> tuple[float, float, float]:
    """h for a z that is positive ahead, and its derivatives by that z and by the energy."""
    unpinched = math.exp(-spring.p * energy)
    zeta1, growth = spring.zetas * (1 - unpinched), spring.zetas * spring.p * unpinched
    spread = spring.Shi + spring.deltaShi * energy
    zeta2, widening = spread * (spring.lambda_ + zeta1), spring.deltaShi * (spring.lambda_ + zeta1) + spread * growth
    if zeta2 == 0:
        return 1.0, 0.0, 0.0
    x = (z - spring.q * spring.zu) / zeta2
    bell = math.exp(-x * x)
    by_z = 2 * zeta1 * bell * x / zeta2
    return 1 - zeta1 * bell, by_z, -growth * bell - by_z * x * widening


@kernel
def _residual(spring: BWBN, last: State, step: float, z: float) -> tuple[float, float, float]:
    """How far z is from the backward Euler rule, and the derivatives of that by z and by the strain."""
    k, sign = (1 - spring.alpha) * spring.ko, math.copysign(1.0, step)
    h, h_by_z, h_by_energy = _pinching(spring, sign * z, last.energy + k * z * step)
    softening = abs(z) ** spring.n * (spring.gamma + (spring.beta if sign * z > 0 else -spring.beta))
    plain, plain_by_z = spring.Ao - softening, -spring.n * softening / z if z != 0 else 0.0
    by_z = h * plain_by_z + plain * (sign * h_by_z + h_by_energy * k * step)
    return z - last.z - h * plain * step, 1 - step * by_z, -plain * (h + step * h_by_energy * k * z)


@kernel
def _solve(spring: BWBN, last: State, step: float) -> float:
    """The first z that meets the rule on the way from the committed one. nan if there is none.

    Newton's method alone could leap over a narrow pinch, so its strides are limited until it has passed a root, and it
    then stays between the last points on either side.
    """
    z = short = float(last.z)
    past, stride, start = math.nan, _STRIDE * spring.zu, 0.0
    for _ in range(200):
        residual, by_z, _by_strain = _residual(spring, last, step, z)
        start = residual if start == 0 else start
        change = -residual / by_z
        if residual == 0 or abs(change) <= 1e-12 * spring.zu:
            return z + change if residual != 0 else z
        short, past = (z, past) if (residual > 0) == (start > 0) else (short, z)
        if math.isnan(past):
            z, stride = z - math.copysign(min(abs(change), stride) if by_z > 0 else stride, start), 2 * stride
        elif min(short, past) < z + change < max(short, past):
            z += change
        else:
            z = (short + past) / 2
    return math.nan if math.isnan(past) else z
