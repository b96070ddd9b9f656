"""Concrete without tension: Concrete01.

The envelope is that of Kent and Park (1971), as modified by Scott, Park and Priestley (1982). Unloading and reloading
follow one line, to the plastic strain of Karsan and Jirsa (1969). Compression is negative.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, CompiledMaterial

LEAST_STRAIN, PLASTIC_STRAIN, UNLOADING_SLOPE = range(3, 6)
STRENGTH, PEAK_STRAIN, CRUSHING_STRENGTH, CRUSHING_STRAIN, MODULUS = range(5)
# A smaller change of strain is round-off, and changes nothing.
NO_STEP = 2.0**-52


@kernel
def kent_park(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    for n in range(len(strain)):
        m, eps, step = which[n], strain[n], strain[n] - committed[n, STRAIN]
        least, plastic, slope = committed[n, LEAST_STRAIN], committed[n, PLASTIC_STRAIN], committed[n, UNLOADING_SLOPE]
        stress, tangent = committed[n, STRESS] + slope * step, slope
        if abs(step) < NO_STEP:
            eps, stress, tangent = committed[n, STRAIN], committed[n, STRESS], committed[n, TANGENT]
        elif eps > plastic or stress > 0:
            stress, tangent = 0.0, 0.0
        elif eps > least:
            stress = max(stress, slope * (eps - plastic)) if step < 0 else stress
        else:
            fc, eps0, E0 = parameters[m, STRENGTH], parameters[m, PEAK_STRAIN], parameters[m, MODULUS]
            fu, epsu = parameters[m, CRUSHING_STRENGTH], parameters[m, CRUSHING_STRAIN]
            eta = eps / eps0
            if eps > eps0:
                envelope, envelope_slope = fc * eta * (2 - eta), E0 * (1 - eta)
            elif eps > epsu:
                envelope_slope = (fu - fc) / (epsu - eps0)
                envelope = fc + envelope_slope * (eps - eps0)
            else:
                envelope, envelope_slope = fu, 0.0
            eta = min(eta, epsu / eps0)
            least = eps
            plastic = eps0 * (eta * (0.145 * eta + 0.13) if eta < 2 else 0.707 * (eta - 2) + 0.834)
            # Unloading is never stiffer than first loading.
            if eps - plastic < envelope / E0:
                slope = envelope / (eps - plastic)
            else:
                slope, plastic = E0, eps - envelope / E0
            # The stress lags behind an envelope that rises more steeply than the reloading line.
            stress, tangent = (envelope, envelope_slope) if envelope >= stress else (stress, slope)
        trial[n, STRAIN], trial[n, STRESS], trial[n, TANGENT] = eps, stress, tangent
        trial[n, LEAST_STRAIN], trial[n, PLASTIC_STRAIN], trial[n, UNLOADING_SLOPE] = least, plastic, slope


@dataclass(eq=False)
class KentPark(CompiledMaterial):
    """All four values are negative."""

    strength: float
    peak_strain: float
    crushing_strength: float
    crushing_strain: float

    law = kent_park

    @property
    def modulus(self) -> float:
        return 2 * self.strength / self.peak_strain

    def parameters(self) -> Sequence[float]:
        return self.strength, self.peak_strain, self.crushing_strength, self.crushing_strain, self.modulus

    def initial_state(self) -> Sequence[float]:
        return 0.0, 0.0, self.modulus, 0.0, 0.0, self.modulus
