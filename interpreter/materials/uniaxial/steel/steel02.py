"""The steel of Menegotto and Pinto (1973), with the isotropic hardening of Filippou, Popov and Bertero (1983).

Each branch is a curve from the last reversal, between two asymptotes: the elastic line, and a yield line.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, CompiledMaterial

# The branch: its sign (0 before any), where it starts, the strain from there to the asymptotes' corner, and its R.
# Then the extreme strains so far. These strains include that of the initial stress.
HEADING, START_STRAIN, START_STRESS, SPAN, SHARPNESS, LEAST, GREATEST = range(3, 10)
ROUND_OFF = 2.220446049250313e-16


@kernel
def menegotto_pinto(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    for n in range(len(strain)):
        for column in range(GREATEST + 1):
            trial[n, column] = committed[n, column]
        step, heading = strain[n] - committed[n, STRAIN], committed[n, HEADING]
        if step == 0 or (heading == 0 and abs(step) < 10 * ROUND_OFF):
            continue
        m = which[n]
        fy, E, b, prestrain = parameters[m, 0], parameters[m, 1], parameters[m, 2], parameters[m, 10]
        if heading == 0:
            trial[n, HEADING] = math.copysign(1.0, step)
            trial[n, SPAN] = math.copysign(fy / E, step)
        elif step * heading < 0:
            heading, yield_strain = -heading, fy / E
            start, start_stress = committed[n, STRAIN] + prestrain, committed[n, STRESS]
            if heading > 0:
                trial[n, LEAST] = min(committed[n, LEAST], start)
                furthest, gain, reach = committed[n, GREATEST], parameters[m, 8], parameters[m, 9]
            else:
                trial[n, GREATEST] = max(committed[n, GREATEST], start)
                furthest, gain, reach = committed[n, LEAST], parameters[m, 6], parameters[m, 7]
            strength = fy
            if gain != 0:
                strength *= 1 + gain * ((trial[n, GREATEST] - trial[n, LEAST]) / (2 * reach * yield_strain)) ** 0.8
            span = heading * yield_strain  # with b = 1 the asymptotes are parallel, and any span gives the same line
            if b != 1:
                span = (heading * strength * (1 - b) + b * E * start - start_stress) / (E * (1 - b))
            excursion = abs(furthest - start - span) / yield_strain
            R0, cR1, cR2 = parameters[m, 3], parameters[m, 4], parameters[m, 5]
            trial[n, SHARPNESS] = R0 * (1 - cR1 * excursion / (cR2 + excursion)) if excursion > 0 else R0
            trial[n, HEADING], trial[n, SPAN] = heading, span
            trial[n, START_STRAIN], trial[n, START_STRESS] = start, start_stress
        along, R = strain[n] + prestrain - trial[n, START_STRAIN], trial[n, SHARPNESS]
        # With x = along / span, the bend is 1 + |x|^R and the secant factor is its power -1/R.
        power = R * math.log(abs(along / trial[n, SPAN]))
        if power < -37:  # |x|^R is lost in the round-off of 1
            secant = slope = 1.0
        elif power > 37:
            secant, slope = abs(trial[n, SPAN] / along), 0.0
        else:
            bend = 1 + math.exp(power)
            secant = math.exp(-math.log(bend) / R)
            slope = secant / bend
        trial[n, STRAIN] = strain[n]
        trial[n, STRESS] = trial[n, START_STRESS] + E * along * (b + (1 - b) * secant)
        trial[n, TANGENT] = E * (b + (1 - b) * slope)


@dataclass(eq=False)
class Steel02(CompiledMaterial):
    yield_stress: float
    modulus: float
    hardening_ratio: float
    # R0, cR1 and cR2.
    transition: tuple[float, float, float]
    # a1 to a4.
    isotropic: tuple[float, float, float, float]
    initial_stress: float = 0.0

    law = menegotto_pinto

    @property
    def strain_offset(self) -> float:
        return self.initial_stress / self.modulus

    def parameters(self) -> Sequence[float]:
        prestrain = self.strain_offset
        return self.yield_stress, self.modulus, self.hardening_ratio, *self.transition, *self.isotropic, prestrain

    def initial_state(self) -> Sequence[float]:
        yield_strain = self.yield_stress / self.modulus
        branch = 0.0, 0.0, 0.0, yield_strain, self.transition[0]
        return 0.0, self.initial_stress, self.modulus, *branch, -yield_strain, yield_strain
