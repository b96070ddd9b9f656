"""Concrete with linear tension softening: Concrete02.

From Yassin (1994), Nonlinear analysis of prestressed concrete structures under monotonic and cyclic loads, chapter 2.
Compression is negative. Every reloading line in compression points at one focus, R, on the initial tangent.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, CompiledMaterial

# The reloading line has a slope, and no stress at the plastic strain. The widest opening is measured from there.
LEAST_STRAIN, PLASTIC_STRAIN, RELOADING_SLOPE, WIDEST_OPENING = range(3, 7)
STRENGTH, PEAK_STRAIN, CRUSHING_STRENGTH, CRUSHING_STRAIN, MODULUS, FOCUS_STRAIN, TENSILE_STRENGTH, SOFTENING = range(8)
# A smaller change of strain is round-off, and changes nothing.
NO_STEP = 2.0**-52
# The tangent of crushed or open concrete. OpenSees has this in place of 0, and a section's matrix stays regular.
SPENT = 1e-10


@kernel
def _tension(opening: float, E0: float, ft: float, softening: float) -> tuple[float, float]:
    if opening <= ft / E0:
        return E0 * opening, E0
    if opening <= ft * (1 / softening + 1 / E0):
        return ft - softening * (opening - ft / E0), -softening
    return 0.0, SPENT


@kernel
def yassin(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    for n in range(len(strain)):
        m, eps = which[n], strain[n]
        least, plastic, slope = committed[n, LEAST_STRAIN], committed[n, PLASTIC_STRAIN], committed[n, RELOADING_SLOPE]
        widest, E0, step = committed[n, WIDEST_OPENING], parameters[m, MODULUS], eps - committed[n, STRAIN]
        if abs(step) < NO_STEP:
            eps, stress, tangent = committed[n, STRAIN], committed[n, STRESS], committed[n, TANGENT]
        elif eps < least:
            fc, eps0 = parameters[m, STRENGTH], parameters[m, PEAK_STRAIN]
            fu, epsu = parameters[m, CRUSHING_STRENGTH], parameters[m, CRUSHING_STRAIN]
            if eps >= eps0:
                eta = eps / eps0
                stress, tangent = fc * eta * (2 - eta), E0 * (1 - eta)
            elif eps > epsu:
                tangent = (fu - fc) / (epsu - eps0)
                stress = fc + tangent * (eps - eps0)
            else:
                stress, tangent = fu, SPENT
            focus = parameters[m, FOCUS_STRAIN]
            least, slope = eps, (stress - E0 * focus) / (eps - focus)
            plastic = eps - stress / slope if slope != 0 else -inf
        elif eps <= plastic:
            # Elastic, between the reloading line and the unloading line, which has half its slope.
            stress, tangent = committed[n, STRESS] + E0 * step, E0
            reloading = slope * (eps - plastic)
            if stress <= reloading:
                stress, tangent = reloading, slope
            if stress >= reloading / 2:
                stress, tangent = reloading / 2, slope / 2
        else:
            opening = eps - plastic
            stress, tangent = _tension(
                max(opening, widest), E0, parameters[m, TENSILE_STRENGTH], parameters[m, SOFTENING]
            )
            if opening <= widest < inf:
                tangent = stress / widest
                stress = tangent * opening
            else:
                widest = opening
        trial[n, STRAIN], trial[n, STRESS], trial[n, TANGENT] = eps, stress, tangent
        trial[n, LEAST_STRAIN], trial[n, PLASTIC_STRAIN], trial[n, RELOADING_SLOPE] = least, plastic, slope
        trial[n, WIDEST_OPENING] = widest


@dataclass(eq=False)
class Yassin(CompiledMaterial):
    """The first four values are negative. `slope_ratio` is the reloading slope at crushing, over the modulus."""

    strength: float
    peak_strain: float
    crushing_strength: float
    crushing_strain: float
    slope_ratio: float
    tensile_strength: float
    softening_modulus: float

    law = yassin

    @property
    def modulus(self) -> float:
        return 2 * self.strength / self.peak_strain

    def parameters(self) -> Sequence[float]:
        # At a ratio of 1 the focus is at infinity, and one that is far away serves.
        E0, ratio = self.modulus, 1 - 1e-12 if self.slope_ratio == 1 else self.slope_ratio
        focus = (self.crushing_strength - ratio * E0 * self.crushing_strain) / (E0 * (1 - ratio))
        envelope = self.strength, self.peak_strain, self.crushing_strength, self.crushing_strain
        return *envelope, E0, focus, self.tensile_strength, self.softening_modulus

    def initial_state(self) -> Sequence[float]:
        return 0.0, 0.0, self.modulus, 0.0, 0.0, self.modulus, 0.0
