"""Concrete with a smooth envelope: Concrete04.

The envelope is that of Popovics (1973), as used by Mander, Priestley and Park (1988). Compression, which is negative,
unloads to the plastic strain of Karsan and Jirsa (1969). Tension decays exponentially, and unloads to the origin.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp, log

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, CompiledMaterial

LEAST_STRAIN, PLASTIC_STRAIN, UNLOADING_SLOPE, GREATEST_STRAIN, TENSION_SECANT = range(3, 8)
STRENGTH, PEAK_STRAIN, CRUSHING_STRAIN, MODULUS, EXPONENT, TENSILE_STRENGTH, RUPTURE_STRAIN, RESIDUAL = range(8)
# A smaller change of strain is round-off, and changes nothing.
NO_STEP = 2.0**-52


@kernel
def popovics(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    for n in range(len(strain)):
        m, eps, step = which[n], strain[n], strain[n] - committed[n, STRAIN]
        least, plastic, slope = committed[n, LEAST_STRAIN], committed[n, PLASTIC_STRAIN], committed[n, UNLOADING_SLOPE]
        greatest, secant, E0 = committed[n, GREATEST_STRAIN], committed[n, TENSION_SECANT], parameters[m, MODULUS]
        if abs(step) < NO_STEP:
            eps, stress, tangent = committed[n, STRAIN], committed[n, STRESS], committed[n, TANGENT]
        elif eps > 0 and parameters[m, TENSILE_STRENGTH] == 0:
            stress, tangent = 0.0, 0.0
        elif eps > 0 and eps >= greatest:
            ft, rupture = parameters[m, TENSILE_STRENGTH], parameters[m, RUPTURE_STRAIN]
            cracking = ft / E0
            if eps <= cracking:
                stress, tangent = E0 * eps, E0
            elif eps <= rupture and parameters[m, RESIDUAL] > 0:
                decay = log(parameters[m, RESIDUAL]) / (rupture - cracking)
                stress = ft * exp(decay * (eps - cracking))
                tangent = decay * stress
            else:
                stress, tangent = 0.0, 0.0
            greatest, secant = eps, stress / eps
        elif eps > 0 or (eps == 0 and step > 0):
            stress, tangent = secant * eps, secant
        elif eps > plastic:
            stress, tangent = 0.0, 0.0
        elif eps > least:
            stress, tangent = slope * (eps - plastic), slope
        else:
            fc, eps0, epsu = parameters[m, STRENGTH], parameters[m, PEAK_STRAIN], parameters[m, CRUSHING_STRAIN]
            eta, r = eps / eps0, parameters[m, EXPONENT]
            if eps >= epsu:
                ratio = r / (r - 1 + eta**r)
                stress, tangent = fc * eta * ratio, fc / eps0 * (r - 1) * ratio * (ratio - 1)
            else:
                stress, tangent = 0.0, 0.0
            eta = min(eta, epsu / eps0)
            least = eps
            plastic = eps0 * (eta * (0.145 * eta + 0.13) if eta < 2 else 0.707 * (eta - 2) + 0.834)
            # Unloading is never stiffer than first loading.
            if eps - plastic < stress / E0:
                slope = stress / (eps - plastic)
            else:
                slope, plastic = E0, eps - stress / E0
        trial[n, STRAIN], trial[n, STRESS], trial[n, TANGENT] = eps, stress, tangent
        trial[n, LEAST_STRAIN], trial[n, PLASTIC_STRAIN], trial[n, UNLOADING_SLOPE] = least, plastic, slope
        trial[n, GREATEST_STRAIN], trial[n, TENSION_SECANT] = greatest, secant


@dataclass(eq=False)
class Popovics(CompiledMaterial):
    """The first three values are negative. `residual` is the stress at rupture over the tensile strength."""

    strength: float
    peak_strain: float
    crushing_strain: float
    modulus: float
    tensile_strength: float
    rupture_strain: float
    residual: float

    law = popovics

    def parameters(self) -> Sequence[float]:
        exponent = self.modulus / (self.modulus - self.strength / self.peak_strain)
        compression = self.strength, self.peak_strain, self.crushing_strain, self.modulus, exponent
        return *compression, self.tensile_strength, self.rupture_strain, self.residual

    def initial_state(self) -> Sequence[float]:
        return 0.0, 0.0, self.modulus, 0.0, 0.0, self.modulus, 0.0, self.modulus
