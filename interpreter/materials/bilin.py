"""A steel hinge whose strength and stiffness fall with the energy that it dissipates: Bilin.

The model is that of Ibarra, Medina and Krawinkler (2005), as Lignos and Krawinkler (2011) modified it. The stress moves
elastically between two envelopes, each of a hardening line, a falling line past the cap, and a residual plateau.

The law is written once, for a step towards the side `ahead`, in strains and stresses that are positive on that side.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.compiled import STRAIN, STRESS, TANGENT, CompiledMaterial

# ARMED: the next change of the stress's sign may end an excursion. FLOW_FROM: where the present plastic flow began.
HEADING, ENERGY, ENERGY_BEFORE, UNLOADING, ARMED, FLOWING, FLOW_FROM = range(3, 10)
# These have a column for each side, positive first. STRENGTH and CAP are the shares that deterioration has left.
STRENGTH, CAP, PEAK, COLUMNS = 10, 12, 14, 16
# The parameters of the positive side, then those of the negative side, and then those of both.
YIELD, HARDENING, SOFTENING, INTERCEPT, RESIDUAL, ULTIMATE, RATE, SIDE = range(8)
# Each mode of deterioration has an energy capacity, and then its exponent.
ELASTIC, STRENGTH_MODE, CAP_MODE, UNLOADING_MODE = 2 * SIDE, 2 * SIDE + 1, 2 * SIDE + 3, 2 * SIDE + 5
# The tangent where the stress is constant. OpenSees has this in place of 0.
FLAT = 1e-7


@kernel
def _loss(p: Floats, m: int, mode: int, excursion: float, total: float) -> float:
    """The papers' beta: the share that an excursion takes, by its energy over the capacity that is left."""
    capacity, exponent = p[m, mode], p[m, mode + 1]
    if capacity == 0 or (excursion < 0 and exponent != 1):
        return 0.0
    return float(min((excursion / (capacity - total)) ** exponent, 1.0)) if total < capacity else 1.0


@kernel
def _hardening_line(p: Floats, m: int, at: int, strength: float) -> tuple[float, float]:
    """Its stress at zero strain, and its slope."""
    slope = strength * p[m, at + HARDENING]
    return strength * p[m, at + YIELD] * (1 - slope / p[m, ELASTIC]), slope


@kernel
def _envelope(p: Floats, m: int, at: int, strength: float, cap: float, eps: float) -> tuple[float, float]:
    if eps >= p[m, at + ULTIMATE]:
        return 0.0, FLAT
    start, hardening = _hardening_line(p, m, at, strength)
    cap_strain = (cap * p[m, at + INTERCEPT] - start) / (hardening + p[m, at + SOFTENING])
    if eps <= cap_strain:
        return start + hardening * eps, hardening
    fy, residual = p[m, at + YIELD], p[m, at + RESIDUAL]
    softening = p[m, at + SOFTENING] * (strength * fy - residual) / (fy - residual)
    stress = start + hardening * cap_strain - softening * (eps - cap_strain)
    return (stress, -softening) if stress > residual else (residual, FLAT)


@kernel
def bilin(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    p = parameters
    for n in range(len(strain)):
        for column in range(COLUMNS):
            trial[n, column] = committed[n, column]
        m, step = which[n], strain[n] - committed[n, STRAIN]
        if step == 0:
            continue
        sign, ahead, behind = (1.0, 0, 1) if step > 0 else (-1.0, 1, 0)
        front, back = SIDE * ahead, SIDE * behind
        eps, old_eps, old_stress = sign * strain[n], sign * committed[n, STRAIN], sign * committed[n, STRESS]
        reverses = committed[n, HEADING] == -sign
        if reverses and old_stress < 0 and committed[n, FLOWING] and -eps > committed[n, FLOW_FROM]:
            dissipated = committed[n, ENERGY] - old_stress**2 / (2 * committed[n, UNLOADING])
            trial[n, UNLOADING] *= 1 - _loss(p, m, UNLOADING_MODE, dissipated - committed[n, ENERGY_BEFORE], dissipated)
        elastic = old_stress + trial[n, UNLOADING] * abs(step)
        stress, tangent = _envelope(p, m, front, trial[n, STRENGTH + ahead], trial[n, CAP + ahead], eps)
        flows = elastic > stress
        if not flows:
            stress, tangent = elastic, trial[n, UNLOADING]
        elif reverses or not committed[n, FLOWING]:
            start, hardening = _hardening_line(p, m, front, trial[n, STRENGTH + ahead])
            trial[n, ARMED] = 1.0
            trial[n, FLOW_FROM] = old_eps + (start + hardening * old_eps - old_stress) / (
                trial[n, UNLOADING] - hardening
            )
        trial[n, ENERGY] += (old_stress + stress) * abs(step) / 2
        trial[n, PEAK + ahead] = max(eps, committed[n, PEAK + ahead])
        yielded_behind = trial[n, PEAK + behind] > trial[n, STRENGTH + behind] * (p[m, back + YIELD] / p[m, ELASTIC])
        if old_stress < 0 < stress and trial[n, ARMED] and yielded_behind:
            total, share = trial[n, ENERGY], p[m, front + RATE]
            excursion = total - committed[n, ENERGY_BEFORE]
            trial[n, STRENGTH + ahead] *= 1 - share * _loss(p, m, STRENGTH_MODE, excursion, total)
            trial[n, CAP + ahead] *= 1 - share * _loss(p, m, CAP_MODE, excursion, total)
            trial[n, ENERGY_BEFORE] = total
            trial[n, ARMED] = trial[n, PEAK + ahead] > p[m, front + YIELD] / p[m, ELASTIC]
        trial[n, STRAIN], trial[n, STRESS], trial[n, TANGENT] = strain[n], sign * stress, tangent
        trial[n, HEADING], trial[n, FLOWING] = sign, flows


@dataclass(frozen=True)
class BilinSide:
    """One side's envelope, in positive numbers. The ratios are of the member's stiffness and of the yield strength."""

    hardening_ratio: float
    yield_strength: float
    plastic_rotation: float
    post_cap_rotation: float
    residual_ratio: float
    ultimate_rotation: float
    deterioration_rate: float


@dataclass(eq=False)
class Bilin(CompiledMaterial):
    member_stiffness: float
    sides: tuple[BilinSide, BilinSide]
    # Lambda and the exponent c, for each mode of deterioration.
    strength: tuple[float, float]
    cap: tuple[float, float]
    unloading: tuple[float, float]
    stiffening: float = 0.0

    law = bilin

    @property
    def stiffness(self) -> float:
        return self.member_stiffness * (1 + self.stiffening)

    def _spring_slope(self, ratio: float) -> float:
        """The slope that gives the member this ratio, in series with its elastic part (Ibarra and Krawinkler 2005)."""
        return self.stiffness * ratio / (1 + self.stiffening * (1 - ratio))

    def parameters(self) -> Sequence[float]:
        row: list[float] = []
        for side in self.sides:
            fy, hardening = side.yield_strength, self._spring_slope(side.hardening_ratio)
            cap_strain, cap_stress = fy / self.stiffness + side.plastic_rotation, fy + hardening * side.plastic_rotation
            softening = -self._spring_slope(-cap_stress / (side.post_cap_rotation * self.member_stiffness))
            row += [fy, hardening, softening, cap_stress + softening * cap_strain, side.residual_ratio * fy]
            row += [side.ultimate_rotation, side.deterioration_rate]
        row.append(self.stiffness)
        # Unloading deteriorates both sides at each reversal, and so has twice the capacity.
        for (capacity, exponent), factor in (self.strength, 1), (self.cap, 1), (self.unloading, 2):
            row += [factor * capacity * self.sides[0].yield_strength, exponent]
        return row

    def initial_state(self) -> Sequence[float]:
        state = [0.0] * COLUMNS
        state[TANGENT] = state[UNLOADING] = self.stiffness
        state[STRENGTH:PEAK] = [1.0] * 4
        state[PEAK : PEAK + 2] = [side.yield_strength / self.stiffness for side in self.sides]
        return state
