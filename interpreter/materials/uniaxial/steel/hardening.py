"""Plasticity with linear isotropic and kinematic hardening (Simo and Hughes, Computational Inelasticity, ch. 1)."""

from collections.abc import Sequence
from dataclasses import dataclass

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, CompiledMaterial

# The elastic range of stress.
CENTRE, RADIUS = 3, 4


@kernel
def linear_hardening(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    for n in range(len(strain)):
        m = which[n]
        E, isotropic, kinematic = parameters[m, 0], parameters[m, 1], parameters[m, 2]
        step = strain[n] - committed[n, STRAIN]
        stress, tangent = committed[n, STRESS] + E * step, E
        centre, radius = committed[n, CENTRE], committed[n, RADIUS]
        excess = abs(stress - centre) - radius
        if step == 0:
            tangent = committed[n, TANGENT]
        elif excess >= 0:
            slip = excess / (E + isotropic + kinematic)
            sign = 1.0 if stress > centre else -1.0
            stress -= sign * E * slip
            centre += sign * kinematic * slip
            radius += isotropic * slip
            tangent = E * (isotropic + kinematic) / (E + isotropic + kinematic)
        trial[n, STRAIN], trial[n, STRESS], trial[n, TANGENT] = strain[n], stress, tangent
        trial[n, CENTRE], trial[n, RADIUS] = centre, radius


@dataclass(eq=False)
class Hardening(CompiledMaterial):
    modulus: float
    yield_stress: float
    isotropic_modulus: float
    kinematic_modulus: float

    law = linear_hardening

    def parameters(self) -> Sequence[float]:
        return self.modulus, self.isotropic_modulus, self.kinematic_modulus

    def initial_state(self) -> Sequence[float]:
        return 0.0, 0.0, self.modulus, 0.0, self.yield_stress
