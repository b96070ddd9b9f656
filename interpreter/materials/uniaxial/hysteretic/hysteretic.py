"""A peak-oriented spring with pinching and damage: Hysteretic.

Reloading aims at the furthest point reached on that side (Clough and Johnston 1966), by way of a pinching point.
Damage moves that target outwards, and unloading grows softer with ductility (Takeda, Sozen and Nielsen 1970).

The law is written once, for a step towards the side `ahead`, in strains and stresses that are positive on that side.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from typing import TypeAlias

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, CompiledMaterial

# PEAK and RELEASE have a column for each side, positive first. A release is where reloading towards that side starts.
HEADING, ENERGY, PEAK, RELEASE, COLUMNS = 3, 4, 5, 7, 9
# The parameters of the positive side, then those of the negative side, and then those of both.
E1, S1, E2, S2, E3, S3, K1, K2, K3, STEEPEST, SIDE = range(11)
PINCH_X, PINCH_Y, DUCTILITY_DAMAGE, ENERGY_DAMAGE, BETA, CAPACITY = range(2 * SIDE, 2 * SIDE + 6)
# The tangent where the stress is constant, over the initial one. OpenSees has this in place of 0.
FLAT = 1e-9
# Damage compounds at each reversal. This limit on the target's strain keeps it from overflowing.
FURTHEST = 1e16
# A smaller change of strain is round-off, and changes nothing.
NO_STEP = 2.0**-52

# Three points (strain, stress), away from the origin and positive.
Backbone: TypeAlias = tuple[tuple[float, float], tuple[float, float], tuple[float, float]]


@kernel
def _envelope(p: Floats, m: int, at: int, eps: float) -> tuple[float, float]:
    if eps <= p[m, at + E1]:
        return p[m, at + K1] * eps, p[m, at + K1]
    if eps <= p[m, at + E2]:
        return p[m, at + S1] + p[m, at + K2] * (eps - p[m, at + E1]), p[m, at + K2]
    if eps <= p[m, at + E3] or p[m, at + K3] > 0:
        return p[m, at + S2] + p[m, at + K3] * (eps - p[m, at + E2]), p[m, at + K3]
    return p[m, at + S3], FLAT * p[m, at + K1]


@kernel
def _exhausted_at(p: Floats, m: int, at: int, peak: float) -> float:
    """The strain at which the softening branch that holds `peak` loses all its strength, if it ever does."""
    if p[m, at + E1] < peak <= p[m, at + E2] and p[m, at + K2] < 0:
        eps = p[m, at + E1] - p[m, at + S1] / p[m, at + K2]
    elif peak > p[m, at + E2] and p[m, at + K3] < 0:
        eps = p[m, at + E2] - p[m, at + S2] / p[m, at + K3]
    else:
        return inf
    return inf if _envelope(p, m, at, eps)[0] > 0 else eps


@kernel
def _unloading_slope(p: Floats, m: int, at: int, peak: float) -> float:
    return float(p[m, at + STEEPEST] / max((peak / p[m, at + E1]) ** p[m, BETA], 1.0))


@kernel
def hysteretic(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    p = parameters
    for n in range(len(strain)):
        for column in range(COLUMNS):
            trial[n, column] = committed[n, column]
        m, step = which[n], strain[n] - committed[n, STRAIN]
        if abs(step) < NO_STEP:
            continue
        beyond = strain[n] >= committed[n, PEAK] or -strain[n] >= committed[n, PEAK + 1]
        forwards = strain[n] >= committed[n, PEAK] if beyond else step > 0
        sign, ahead, behind = (1.0, 0, 1) if forwards else (-1.0, 1, 0)
        front, back = SIDE * ahead, SIDE * behind
        eps, old_eps, old_stress = sign * strain[n], sign * committed[n, STRAIN], sign * committed[n, STRESS]
        if beyond:
            peak = eps
            stress, tangent = _envelope(p, m, front, eps)
        else:
            peak, peak_behind = committed[n, PEAK + ahead], committed[n, PEAK + behind]
            elastic, unloading = _unloading_slope(p, m, front, peak), _unloading_slope(p, m, back, peak_behind)
            if committed[n, HEADING] == -sign and old_stress <= 0:
                trial[n, RELEASE + ahead] = old_eps - old_stress / unloading
                ductility = peak_behind / p[m, back + E1]
                if ductility > 1:
                    dissipated = committed[n, ENERGY] - old_stress**2 / (2 * unloading)
                    peak *= (
                        1 + p[m, DUCTILITY_DAMAGE] * (ductility - 1) + p[m, ENERGY_DAMAGE] * dissipated / p[m, CAPACITY]
                    )
            peak = min(max(peak, p[m, front + E1]), FURTHEST)
            target = _envelope(p, m, front, peak)[0]
            unloaded = trial[n, RELEASE + ahead]
            release = max(unloaded, -_exhausted_at(p, m, back, peak_behind))
            pinch_stress = p[m, PINCH_Y] * target
            # With PINCH_X at 1, the pinching point is on the line that unloads from the target.
            pinch = release + p[m, PINCH_X] * (peak - (target - pinch_stress) / elastic - release)
            if eps < unloaded:
                stress, tangent = old_stress + unloading * (eps - old_eps), unloading
                if stress >= 0:
                    stress, tangent = 0.0, FLAT * p[m, back + K1]
            elif eps < pinch and eps <= release:
                stress, tangent = 0.0, FLAT * p[m, front + K1]
            else:
                if eps < pinch:
                    tangent = pinch_stress / (pinch - release)
                    stress = tangent * (eps - release)
                else:
                    tangent = (target - pinch_stress) / (peak - pinch)
                    stress = pinch_stress + tangent * (eps - pinch)
                if old_stress + elastic * (eps - old_eps) < stress:
                    stress, tangent = old_stress + elastic * (eps - old_eps), elastic
        trial[n, STRAIN], trial[n, STRESS], trial[n, TANGENT] = strain[n], sign * stress, tangent
        trial[n, HEADING], trial[n, PEAK + ahead] = sign, peak
        trial[n, ENERGY] += (old_stress + stress) * (eps - old_eps) / 2


def _segments(backbone: Backbone) -> list[tuple[float, float]]:
    """The slope of each, and the area under it."""
    pairs = zip(((0.0, 0.0), *backbone[:2]), backbone, strict=True)
    return [((s1 - s0) / (e1 - e0), (s1 + s0) * (e1 - e0) / 2) for (e0, s0), (e1, s1) in pairs]


@dataclass(eq=False)
class Hysteretic(CompiledMaterial):
    tension: Backbone
    compression: Backbone
    pinch_strain: float
    pinch_stress: float
    ductility_damage: float
    energy_damage: float
    unloading_exponent: float

    law = hysteretic

    def parameters(self) -> Sequence[float]:
        row, capacity = [], 0.0
        for backbone in self.tension, self.compression:
            slopes, areas = zip(*_segments(backbone), strict=True)
            row += [*(value for point in backbone for value in point), *slopes, max(slopes)]
            capacity += sum(areas)
        damage = self.ductility_damage, self.energy_damage
        return *row, self.pinch_strain, self.pinch_stress, *damage, self.unloading_exponent, capacity

    def initial_state(self) -> Sequence[float]:
        return 0.0, 0.0, _segments(self.tension)[0][0], *[0.0] * (COLUMNS - 3)
