"""Smooth hysteresis that degrades with the energy dissipated: BoucWen.

The law is Baber and Noori's (1985), stepped by the backward Euler rule as in Haukaas and Der Kiureghian (2004):

    stress = alpha ko strain + (1 - alpha) ko z
    dz / d strain = (A - |z|^n (gamma + beta sign(z d strain)) nu) / eta
    A = Ao - deltaA e,  nu = 1 + deltaNu e,  eta = 1 + deltaEta e,  de = (1 - alpha) ko z d strain
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from interpreter.arrays import Ints
from interpreter.compiled import kernel
from interpreter.declaration.arguments import Count, NotNegative, Positive
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import MaterialBatch, Stepping
from interpreter.materials.uniaxial.point_law import CompiledBatch, CompiledMaterial, State

FALSE_ROOT = Difference(
    "A `BoucWen` material with gamma above beta, in a long step",
    "can find a false solution, in which the stress moves against the strain",
    "finds the true solution",
    "take smaller steps",
)
BOUC_WEN_TANGENT = Difference(
    "A `BoucWen` material under `algorithm Linear` or `ExpressNewton`",
    "starts each step from the tangent at rest",
    "starts from the last tangent",
    "use `algorithm Newton`",
)

# With a loose tolerance the answer depends on the first guess. This one gives OpenSees' answers.
_FIRST_GUESS = 0.01


@declared("uniaxialMaterial BoucWen", example="uniaxialMaterial BoucWen 9 0.05 1000 1 50 50 1 0 0 0")
class BoucWen(CompiledMaterial):
    """A material with smooth loops, whose slope falls from ko to alpha × ko as it yields.

    A greater n makes the change of slope sharper. It yields at a strain of (Ao / (gamma + beta))^(1/n). As it
    dissipates energy, deltaNu reduces its strength, deltaEta reduces its stiffness, and deltaA reduces both. If
    maxNumIter iterations do not solve a step, Kingpost solves it by bisection.
    """

    alpha: float
    ko: float
    n: Positive
    gamma: float
    beta: float
    Ao: float
    deltaA: float
    deltaNu: float
    deltaEta: float
    tolerance: NotNegative = 1e-8
    maxNumIter: Count = 20

    state = "z", "energy"

    def differences(self) -> Iterator[Difference]:
        if self.gamma > self.beta:
            yield FALSE_ROOT

    def differences_in(self, stepping: Stepping) -> Iterator[Difference]:
        if stepping.trusts_tangent:
            yield BOUC_WEN_TANGENT

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.ko}

    @classmethod
    def gather(cls, materials: Sequence[BoucWen], which: Ints, rows: Rows) -> MaterialBatch:
        batch = CompiledBatch(materials, which, rows)
        batch.initial_tangent = np.array([m.ko * (m.alpha + (1 - m.alpha) * m.Ao) for m in materials])[which]
        return batch

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        elastic, k = self.alpha * self.ko, (1 - self.alpha) * self.ko
        step = strain - last.strain
        z = _solve(self, last, step) if step != 0 else last.z
        _, by_z, by_strain = _residual(self, last, step, z)
        trial.stress = elastic * strain + k * z
        # As in OpenSees, a step of nothing has the tangent of unloading, and ko at rest whatever Ao is.
        trial.tangent = elastic - k * by_strain / by_z if z != 0 else self.ko
        trial.z, trial.energy = z, last.energy + k * z * step


@kernel
def _residual(spring: BoucWen, last: State, step: float, z: float) -> tuple[float, float, float]:
    """How far z is from the backward Euler rule, and the derivatives of that by z and by the strain."""
    k = (1 - spring.alpha) * spring.ko
    energy = last.energy + k * z * step
    nu, eta = 1 + spring.deltaNu * energy, 1 + spring.deltaEta * energy
    softening = abs(z) ** spring.n * (spring.gamma + (spring.beta if z * step > 0 else -spring.beta))
    slope = (spring.Ao - spring.deltaA * energy - softening * nu) / eta
    by_energy = -(spring.deltaA + softening * spring.deltaNu + slope * spring.deltaEta) / eta
    by_z = -spring.n * softening / z * nu / eta if z != 0 else 0.0
    return z - last.z - slope * step, 1 - step * (by_z + by_energy * k * step), -slope - step * by_energy * k * z


@kernel
def _nearest_root(spring: BoucWen, last: State, step: float) -> float:
    """The first z that meets the rule on the way from the committed one, by bisection. nan if there is none."""
    near = far = float(last.z)
    start = _residual(spring, last, step, near)[0]
    if start == 0:
        return near
    reach = -start / 1024
    for _ in range(200):
        far = last.z + reach
        if _residual(spring, last, step, far)[0] * start <= 0:
            break
        near, reach = far, 1.25 * reach
    else:
        return math.nan
    for _ in range(60):
        middle = (near + far) / 2
        if _residual(spring, last, step, middle)[0] * start > 0:
            near = middle
        else:
            far = middle
    return float(far)


@kernel
def _solve(spring: BoucWen, last: State, step: float) -> float:
    """z at the end of a step."""
    z = _FIRST_GUESS
    for _ in range(int(spring.maxNumIter)):
        residual, by_z, _by_strain = _residual(spring, last, step, z)
        z -= residual / by_z
        if abs(residual / by_z) <= spring.tolerance:
            # A long step can have false roots, at which z moves against the strain: there the residual falls with z.
            if by_z > 0:
                return z
            break
    return _nearest_root(spring, last, step)
