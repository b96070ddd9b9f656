"""A spring in series with a power-law dashpot: ViscousDamper.

From Akcelyan, Lignos and Hikino (2018), Soil Dynamics and Earthquake Engineering 106. The force follows
F' = K (v - sign(F) |F / C|^(1 / alpha)), with the velocity v linear over a step. The pair of Dormand and Prince (1980)
integrates it, in substeps that are halved until its two estimates agree.

As in OpenSees the tangent and the viscosity are 0, so iterations take the force as a load.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import copysign

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, VISCOSITY, CompiledMaterial

# The pins are loose between the two strains.
RATE, SLACK_FROM, SLACK_TO = range(VISCOSITY + 1, VISCOSITY + 4)
STIFFNESS, COEFFICIENT, INVERSE_EXPONENT, GAP, RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE, LEAST_SUBSTEP = range(7)


@kernel
def _stretch_rate(force: float, v: float, C: float, power: float) -> float:
    """Of the spring: what the dashpot leaves of the velocity."""
    return v - copysign(abs(force / C) ** power, force)


@kernel
def _dormand_prince(F: float, v: float, dv: float, Kh: float, C: float, power: float) -> tuple[float, float]:
    """The force after a substep h in which the velocity grows by dv, and an estimate of its error."""
    k1 = Kh * _stretch_rate(F, v, C, power)
    k2 = Kh * _stretch_rate(F + k1 / 5, v + dv / 5, C, power)
    k3 = Kh * _stretch_rate(F + 3 / 40 * k1 + 9 / 40 * k2, v + 3 / 10 * dv, C, power)
    k4 = Kh * _stretch_rate(F + 44 / 45 * k1 - 56 / 15 * k2 + 32 / 9 * k3, v + 4 / 5 * dv, C, power)
    stage = F + 19372 / 6561 * k1 - 25360 / 2187 * k2 + 64448 / 6561 * k3 - 212 / 729 * k4
    k5 = Kh * _stretch_rate(stage, v + 8 / 9 * dv, C, power)
    stage = F + 9017 / 3168 * k1 - 355 / 33 * k2 + 46732 / 5247 * k3 + 49 / 176 * k4 - 5103 / 18656 * k5
    k6 = Kh * _stretch_rate(stage, v + dv, C, power)
    force = F + 35 / 384 * k1 + 500 / 1113 * k3 + 125 / 192 * k4 - 2187 / 6784 * k5 + 11 / 84 * k6
    k7 = Kh * _stretch_rate(force, v + dv, C, power)
    error = 71 / 57600 * k1 - 71 / 16695 * k3 + 71 / 1920 * k4 - 17253 / 339200 * k5 + 22 / 525 * k6 - k7 / 40
    return force, abs(error)


@kernel
def maxwell(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    p = parameters
    for n in range(len(strain)):
        m, old_force, old_rate = which[n], committed[n, STRESS], committed[n, RATE]
        force, done, substep, change = old_force, 0.0, 1.0, rate[n] - old_rate
        while dt > 0 and done < 1:
            v, Kh = old_rate + done * change, p[m, STIFFNESS] * substep * dt
            new, error = _dormand_prince(force, v, substep * change, Kh, p[m, COEFFICIENT], p[m, INVERSE_EXPONENT])
            agree = error < p[m, RELATIVE_TOLERANCE] * abs(new) or error <= p[m, ABSOLUTE_TOLERANCE]
            if agree or substep <= p[m, LEAST_SUBSTEP]:
                force, done = new, done + substep
            else:
                substep /= 2
        lower, upper, gap = committed[n, SLACK_FROM], committed[n, SLACK_TO], p[m, GAP]
        if gap > 0 and force * old_force < 0:
            # OpenSees measures this fraction of the step back from its end, and not on from its start.
            loose = strain[n] - (strain[n] - committed[n, STRAIN]) * old_force / (old_force - force)
            lower, upper = (loose - gap, loose) if old_force > 0 else (loose, loose + gap)
            if abs(strain[n] - loose) < gap:
                force = 0.0
        elif old_force == 0 and lower < strain[n] < upper:
            force = 0.0
        trial[n, STRAIN], trial[n, STRESS], trial[n, TANGENT] = strain[n], force, 0.0
        trial[n, RATE], trial[n, SLACK_FROM], trial[n, SLACK_TO] = rate[n], lower, upper


@dataclass(eq=False)
class Maxwell(CompiledMaterial):
    stiffness: float
    coefficient: float
    exponent: float
    gap: float
    relative_tolerance: float
    absolute_tolerance: float
    most_halvings: int

    law = maxwell
    feels_rate = integrates_over_time = True

    def parameters(self) -> Sequence[float]:
        accuracy = self.relative_tolerance, self.absolute_tolerance, 0.5**self.most_halvings
        return self.stiffness, self.coefficient, 1 / self.exponent, self.gap, *accuracy

    def initial_state(self) -> Sequence[float]:
        return [0.0] * (SLACK_TO + 1)
