"""Bilinear steel, with kinematic hardening and the isotropic hardening of Filippou, Popov and Bertero (1983)."""

from collections.abc import Sequence
from dataclasses import dataclass

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, CompiledMaterial

# The sign of the last move; the extreme strains of reversal; the growth of each yield line's distance from the origin.
HEADING, LEAST, GREATEST, TENSION_GROWTH, COMPRESSION_GROWTH = range(3, 8)
ROUND_OFF = 2.220446049250313e-16


@kernel
def bilinear_steel(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    for n in range(len(strain)):
        for column in range(COMPRESSION_GROWTH + 1):
            trial[n, column] = committed[n, column]
        last = committed[n, STRAIN]
        step = strain[n] - last
        if abs(step) <= ROUND_OFF:
            continue
        m = which[n]
        fy, E, b = parameters[m, 0], parameters[m, 1], parameters[m, 2]
        elastic = committed[n, STRESS] + E * step
        upper = b * E * strain[n] + (1 - b) * fy * (1 + committed[n, TENSION_GROWTH])
        lower = b * E * strain[n] - (1 - b) * fy * (1 + committed[n, COMPRESSION_GROWTH])
        stress = max(min(elastic, upper), lower)
        trial[n, STRAIN], trial[n, STRESS] = strain[n], stress
        trial[n, TANGENT] = E if abs(stress - elastic) < ROUND_OFF else b * E
        trial[n, HEADING] = 1.0 if step > 0 else -1.0
        # As in OpenSees, a reversal moves the yield line ahead only from the next step on.
        if step * committed[n, HEADING] < 0:
            if step < 0:
                trial[n, GREATEST] = max(committed[n, GREATEST], last)
                column, gain, reach = COMPRESSION_GROWTH, parameters[m, 3], parameters[m, 4]
            else:
                trial[n, LEAST] = min(committed[n, LEAST], last)
                column, gain, reach = TENSION_GROWTH, parameters[m, 5], parameters[m, 6]
            if gain != 0:
                trial[n, column] = gain * ((trial[n, GREATEST] - trial[n, LEAST]) * E / (2 * reach * fy)) ** 0.8


@dataclass(eq=False)
class Steel01(CompiledMaterial):
    yield_stress: float
    modulus: float
    hardening_ratio: float
    # a1 to a4.
    isotropic: tuple[float, float, float, float]

    law = bilinear_steel

    def parameters(self) -> Sequence[float]:
        return self.yield_stress, self.modulus, self.hardening_ratio, *self.isotropic

    def initial_state(self) -> Sequence[float]:
        return 0.0, 0.0, self.modulus, 0.0, 0.0, 0.0, 0.0, 0.0
