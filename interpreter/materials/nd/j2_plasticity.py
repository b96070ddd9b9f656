"""Von Mises plasticity with isotropic hardening: J2Plasticity.

A step is a radial return, with its consistent tangent, as in Simo and Hughes, Computational Inelasticity (1998).
"""

import math
from collections.abc import Iterator

from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.named_points import State
from interpreter.materials.nd.base import PLANE_STRESS, PLATE_FIBER, Use
from interpreter.materials.nd.point_law import CompiledNDMaterial

INITIAL_STIFFNESS_IN_PLANE_STRESS = Difference(
    "A `J2Plasticity` material in plane stress or a shell, with damping or `algorithm Linear` on the initial stiffness",
    "takes the initial stiffness of plane strain",
    "takes that of plane stress",
    "use the committed stiffness",
)
VISCOSITY_WITHIN_A_STEP = Difference(
    "A `J2Plasticity` material with eta, under `HHT`, `GeneralizedAlpha` or `CentralDifference`",
    "lets it flow for the wrong length of time, however small the steps are",
    "lets it flow for the whole step",
    "use `integrator Newmark`",
)

ROOT_TWO_THIRDS = math.sqrt(2 / 3)
# A point this near the yield surface is on it. Its tangent is then the plastic one, if it has ever flowed.
ON_SURFACE = 1e-10
# The tangent keeps this share, so that displacement control can follow a uniform flow with no hardening.
KEPT_STIFFNESS = 1e-8


@kernel
def _yield_stress(law: State, xi: float) -> tuple[float, float]:
    """And its slope, at an equivalent plastic strain. Softening ends at no strength."""
    to_come = (law.sigInf - law.sig0) * math.exp(-law.delta * xi)
    stress = law.sigInf - to_come + law.H * xi
    return (stress, law.delta * to_come + law.H) if stress >= 0 else (0.0, 0.0)


@kernel
def _flow(law: State, xi: float, norm: float, viscous: float) -> tuple[float, float]:
    """The norm of the step's plastic strain, and the resistance to more. Bisection guards Newton's method."""
    gamma, low, high, stiffness = 0.0, 0.0, norm / (2 * law.G), 0.0
    for _ in range(100):
        strength, slope = _yield_stress(law, xi + ROOT_TWO_THIRDS * gamma)
        excess = norm - (2 * law.G + viscous) * gamma - ROOT_TWO_THIRDS * strength
        stiffness = 2 * law.G + viscous + 2 / 3 * slope
        if abs(excess) <= 1e-15 * norm or (excess < 0 and gamma == 0):
            break
        low, high = (gamma, high) if excess > 0 else (low, gamma)
        gamma += excess / stiffness
        if not low <= gamma <= high:
            gamma = (low + high) / 2
    return gamma, stiffness


@declared("nDMaterial J2Plasticity", aliases=("J2",), example="nDMaterial J2Plasticity 9 167e6 77e6 250e3 400e3 30 1e6")
class J2Plasticity(CompiledNDMaterial):
    """Von Mises plasticity with isotropic hardening. K and G are the bulk and shear moduli.

    At an equivalent plastic strain x, the yield stress is sigInf + (sig0 - sigInf) exp(-delta x) + H x. The material
    has no density.

    eta is a viscosity: the deviatoric stress exceeds the yield surface by eta times the rate of plastic strain. In a
    static analysis that rate is measured in pseudo-time, and a step that does not advance the time has no rate.
    """

    K: Positive
    G: Positive
    sig0: NotNegative
    sigInf: NotNegative
    delta: float
    H: float
    eta: NotNegative = 0.0

    state = ("plastic_strain", 6), "equivalent_plastic_strain"

    def differences_in(self, use: Use) -> Iterator[Difference]:
        if use.formulation in (PLANE_STRESS, PLATE_FIBER) and use.relies_on_initial_stiffness:
            yield INITIAL_STIFFNESS_IN_PLANE_STRESS
        if self.eta and use.balances_early:
            yield VISCOSITY_WITHIN_A_STEP

    @kernel
    def law(self, last: State, trial: State, dt: float) -> None:
        G, xi, stress = self.G, last.equivalent_plastic_strain, trial.stress
        dilation, norm = trial.strain[0] + trial.strain[1] + trial.strain[2], 0.0
        # Until the end, `stress` is the deviator of an elastic step.
        for i in range(6):
            elastic = trial.strain[i] - last.plastic_strain[i]
            stress[i] = 2 * G * (elastic - dilation / 3) if i < 3 else G * elastic
            norm += stress[i] ** 2 * (1 if i < 3 else 2)
        norm = math.sqrt(norm)
        # The share of that deviator which is left, and the stiffness that is lost along it.
        theta, lost = 1.0, 0.0
        radius = ROOT_TWO_THIRDS * _yield_stress(self, xi)[0] * (1 - ON_SURFACE if xi else 1 + ON_SURFACE)
        if norm > radius and (dt > 0 or self.eta == 0):
            gamma, stiffness = _flow(self, xi, norm, self.eta / dt if self.eta else 0.0)
            theta = 1 - 2 * G * gamma / norm
            lost = 2 * G * (2 * G / stiffness * (1 - KEPT_STIFFNESS) - (1 - theta)) / norm**2
            trial.equivalent_plastic_strain = xi + ROOT_TWO_THIRDS * gamma
            for i in range(6):
                trial.plastic_strain[i] += gamma * stress[i] / norm * (1 if i < 3 else 2)
        for i in range(6):
            for j in range(6):
                volumetric = self.K - 2 / 3 * G * theta if i < 3 and j < 3 else 0.0
                trial.tangent[i, j] = volumetric - lost * stress[i] * stress[j]
            trial.tangent[i, i] += G * theta * (2 if i < 3 else 1)
        for i in range(6):
            stress[i] = theta * stress[i] + (self.K * dilation if i < 3 else 0.0)
