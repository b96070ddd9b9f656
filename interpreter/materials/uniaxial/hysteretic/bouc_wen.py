"""Smooth hysteresis that degrades with the energy dissipated: BoucWen.

The law is Baber and Noori's (1985), stepped by the backward Euler rule as in Haukaas and Der Kiureghian (2004):

    stress = alpha k0 strain + (1 - alpha) k0 z
    dz / d strain = (A - |z|^n (gamma + beta sign(z d strain)) nu) / eta
    A = A0 - deltaA e,  nu = 1 + deltaNu e,  eta = 1 + deltaEta e,  de = (1 - alpha) k0 z d strain
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import MaterialBatch
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, CompiledBatch, CompiledMaterial

Z, ENERGY = 3, 4
ALPHA, K0, EXPONENT, GAMMA, BETA, A0, DELTA_A, DELTA_NU, DELTA_ETA, TOLERANCE, ITERATIONS = range(11)

# With a loose tolerance the answer depends on the first guess. This one gives OpenSees' answers.
_FIRST_GUESS = 0.01


@kernel
def _residual(p: Floats, last: Floats, step: float, z: float) -> tuple[float, float, float]:
    """How far z is from the backward Euler rule, and the derivatives of that by z and by the strain."""
    k = (1 - p[ALPHA]) * p[K0]
    energy = last[ENERGY] + k * z * step
    nu, eta = 1 + p[DELTA_NU] * energy, 1 + p[DELTA_ETA] * energy
    softening = abs(z) ** p[EXPONENT] * (p[GAMMA] + (p[BETA] if z * step > 0 else -p[BETA]))
    slope = (p[A0] - p[DELTA_A] * energy - softening * nu) / eta
    by_energy = -(p[DELTA_A] + softening * p[DELTA_NU] + slope * p[DELTA_ETA]) / eta
    by_z = -p[EXPONENT] * softening / z * nu / eta if z != 0 else 0.0
    return z - last[Z] - slope * step, 1 - step * (by_z + by_energy * k * step), -slope - step * by_energy * k * z


@kernel
def _nearest_root(p: Floats, last: Floats, step: float) -> float:
    """The first z that meets the rule on the way from the committed one, by bisection. nan if there is none."""
    near = far = float(last[Z])
    start = _residual(p, last, step, near)[0]
    if start == 0:
        return near
    reach = -start / 1024
    for _ in range(200):
        far = last[Z] + reach
        if _residual(p, last, step, far)[0] * start <= 0:
            break
        near, reach = far, 1.25 * reach
    else:
        return math.nan
    for _ in range(60):
        middle = (near + far) / 2
        if _residual(p, last, step, middle)[0] * start > 0:
            near = middle
        else:
            far = middle
    return float(far)


@kernel
def _solve(p: Floats, last: Floats, step: float) -> float:
    """z at the end of a step."""
    z = _FIRST_GUESS
    for _ in range(int(p[ITERATIONS])):
        residual, by_z, _by_strain = _residual(p, last, step, z)
        z -= residual / by_z
        if abs(residual / by_z) <= p[TOLERANCE]:
            # A long step can have false roots, at which z moves against the strain: there the residual falls with z.
            if by_z > 0:
                return z
            break
    return _nearest_root(p, last, step)


@kernel
def bouc_wen(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    for n in range(len(strain)):
        p, last = parameters[which[n]], committed[n]
        elastic, k = p[ALPHA] * p[K0], (1 - p[ALPHA]) * p[K0]
        step = strain[n] - last[STRAIN]
        z = _solve(p, last, step) if step != 0 else last[Z]
        _, by_z, by_strain = _residual(p, last, step, z)
        trial[n, STRAIN], trial[n, STRESS] = strain[n], elastic * strain[n] + k * z
        # As in OpenSees, a step of nothing has the tangent of unloading, and k0 at rest whatever A0 is.
        trial[n, TANGENT] = elastic - k * by_strain / by_z if z != 0 else p[K0]
        trial[n, Z], trial[n, ENERGY] = z, last[ENERGY] + k * z * step


@dataclass(eq=False)
class BoucWen(CompiledMaterial):
    alpha: float
    modulus: float
    exponent: float
    gamma: float
    beta: float
    amplitude: float
    # deltaA, deltaNu and deltaEta.
    degradation: tuple[float, float, float]
    tolerance: float
    iterations: int

    law = bouc_wen

    def parameters(self) -> Sequence[float]:
        shape = self.exponent, self.gamma, self.beta, self.amplitude
        return self.alpha, self.modulus, *shape, *self.degradation, self.tolerance, self.iterations

    def initial_state(self) -> Sequence[float]:
        return 0.0, 0.0, self.modulus, 0.0, 0.0

    @classmethod
    def gather(cls, materials: Sequence[BoucWen], which: Ints, rows: Rows) -> MaterialBatch:
        batch = CompiledBatch(materials, which, rows)
        slopes = [m.modulus * (m.alpha + (1 - m.alpha) * m.amplitude) for m in materials]
        batch.initial_tangent = np.array(slopes)[which]
        return batch
