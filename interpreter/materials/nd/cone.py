"""Plasticity on a cone about the hydrostatic axis, with a cutoff in tension. With no friction it is von Mises'.

The yield function is |s - back stress| + rho I1 - √(2/3) strength. A step is a return to the closest point, with its
consistent tangent. It has one unknown, the norm of its deviatoric plastic strain, since I1 follows from that.

A trial stress beyond both the cutoff and the cone is returned as OpenSees is seen to return it: it keeps its deviator,
and I1 slides to the cone. Both ways tend to one answer as steps shorten. But a slide errs by the overshoot over rho,
and can turn a pull into many times as much compression. So a long step goes to the closest point.
"""

import math

from interpreter.compiled import kernel
from interpreter.materials.named_points import State
from interpreter.materials.nd.j2_plasticity import KEPT_STIFFNESS, ON_SURFACE, ROOT_TWO_THIRDS
from interpreter.materials.nd.point_law import CompiledNDMaterial

# A short step overshoots the cone by at most this share of the strength.
_SHORT_STEP = 0.5


@kernel
def _radius(law: State, flow: float, elastic_i1: float, gamma: float) -> tuple[float, float, float, float, bool]:
    """The cone's radius and I1, each with its slope, after a plastic strain `gamma` more. And whether I1 is cut off."""
    i1, i1_slope, is_cut = elastic_i1 - 9 * law.K * law.rhoBar * gamma, -9 * law.K * law.rhoBar, False
    if law.rho > 0:
        cutoff = ROOT_TWO_THIRDS * law.sigmaY / law.rho * math.exp(-law.delta2 * law.rhoBar * (flow + gamma))
        if i1 > cutoff:
            i1, i1_slope, is_cut = cutoff, -law.delta2 * law.rhoBar * cutoff, True
    alpha = ROOT_TWO_THIRDS * (flow + gamma)
    to_come = law.saturation * math.exp(-law.delta1 * alpha)
    strength = law.sigmaY + law.Hiso * alpha + law.saturation - to_come
    slope = 2 / 3 * (law.Hiso + law.delta1 * to_come) - law.rho * i1_slope
    return ROOT_TWO_THIRDS * strength - law.rho * i1, slope, i1, i1_slope, is_cut


@kernel
def _flow(law: State, flow: float, elastic_i1: float, norm: float) -> float:
    """The norm of the step's deviatoric plastic strain. Bisection guards Newton's method."""
    stiffness = 2 * law.G + 2 / 3 * law.Hkin
    gamma, low, high = 0.0, 0.0, norm / stiffness
    for _ in range(100):
        radius, slope, _i1, _i1_slope, _is_cut = _radius(law, flow, elastic_i1, gamma)
        excess = norm - stiffness * gamma - radius
        if abs(excess) <= 1e-15 * (norm + law.rho * abs(elastic_i1)) or (excess < 0 and gamma == 0):
            break
        low, high = (gamma, high) if excess > 0 else (low, gamma)
        gamma += excess / (stiffness + slope)
        if not low <= gamma <= high:
            gamma = (low + high) / 2
    return gamma


class Cone(CompiledNDMaterial):
    """A type has the attributes K, G, sigmaY, rho, rhoBar, saturation, delta1, delta2, Hiso and Hkin."""

    # The deviator of the plastic strain has the shears of a tensor.
    state = ("plastic_deviator", 6), "plastic_dilation", "equivalent_plastic_strain"

    @kernel
    def law(self: State, last: State, trial: State, dt: float) -> None:
        K, G, flow, normal = self.K, self.G, last.equivalent_plastic_strain / ROOT_TWO_THIRDS, trial.stress
        dilation, norm = trial.strain[0] + trial.strain[1] + trial.strain[2], 0.0
        stiffness, elastic_i1 = 2 * G + 2 / 3 * self.Hkin, 3 * K * (dilation - last.plastic_dilation)
        for i in range(6):
            deviator = trial.strain[i] - dilation / 3 if i < 3 else trial.strain[i] / 2
            normal[i] = 2 * G * deviator - stiffness * last.plastic_deviator[i]
            norm += normal[i] ** 2 * (1 if i < 3 else 2)
        norm = math.sqrt(norm)
        radius, slope, i1, i1_slope, is_cut = _radius(self, flow, elastic_i1, 0.0)
        slid_i1 = i1 - (norm - radius) / self.rho if is_cut else elastic_i1
        slides = slid_i1 < elastic_i1 and norm - radius <= _SHORT_STEP * (radius + self.rho * i1)
        yields = not slides and norm > 0 and norm > radius * (1 - ON_SURFACE if flow else 1 + ON_SURFACE)
        gamma = _flow(self, flow, elastic_i1, norm) if yields else 0.0
        radius, slope, i1, i1_slope, is_cut = _radius(self, flow, elastic_i1, gamma)
        i1 = slid_i1 if slides else i1
        bulk = KEPT_STIFFNESS * K if is_cut else K
        # The share of a turn of the deviator that is lost, and d gamma for a unit excess over the surface.
        shrink = 2 * G * gamma / norm if yields else 0.0
        compliance = (1 - KEPT_STIFFNESS) / (stiffness + slope) if yields else 0.0
        for i in range(6):
            normal[i] = normal[i] / norm if (yields or slides) and norm > 0 else 0.0
        for i in range(6):
            relief = 2 * G * normal[i] - (i1_slope / 3 if i < 3 else 0.0)
            for j in range(6):
                excess = 2 * G * normal[j] + (3 * K * self.rho if j < 3 and not is_cut else 0.0)
                volumetric = bulk - 2 / 3 * G * (1 - shrink) if i < 3 and j < 3 else 0.0
                turning = 2 * G * shrink * normal[i] * normal[j]
                trial.tangent[i, j] = volumetric + turning - relief * compliance * excess
                if slides and i < 3:
                    trial.tangent[i, j] -= 2 * G * normal[j] / (3 * self.rho)
            trial.tangent[i, i] += G * (1 - shrink) * (2 if i < 3 else 1)
        trial.equivalent_plastic_strain += ROOT_TWO_THIRDS * gamma
        trial.plastic_dilation += (elastic_i1 - i1) / (3 * K)
        for i in range(6):
            trial.plastic_deviator[i] += gamma * normal[i]
            deviator = trial.strain[i] - dilation / 3 if i < 3 else trial.strain[i] / 2
            trial.stress[i] = 2 * G * (deviator - trial.plastic_deviator[i]) + (i1 / 3 if i < 3 else 0.0)
