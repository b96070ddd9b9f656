"""A steel hinge whose strength and stiffness fall with the energy that it dissipates: Bilin.

The model is that of Ibarra, Medina and Krawinkler (2005), as Lignos and Krawinkler (2011) modified it. The stress moves
elastically between two envelopes, each of a hardening line, a falling line past the cap, and a residual plateau.

The law is written once, for a step towards the side `ahead`, in strains and stresses that are positive on that side.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, CompiledMaterial

# ENERGY_BEFORE is the work done up to this excursion. ARMED: the next change of the stress's sign may end it.
# FLOWING: the stress is on an envelope, which it met at the strain FLOW_FROM.
HEADING, ENERGY, ENERGY_BEFORE, ARMED, FLOWING, FLOW_FROM, BROKEN = range(3, 10)
# The shares that deterioration has left. STRENGTH, CAP and PEAK have a column for each side, positive first.
UNLOADING, STRENGTH, CAP, PEAK, COLUMNS = 10, 11, 13, 15, 17
# The parameters of the positive side, then those of the negative side, and then those of both.
# HARDENING and SOFTENING are the member's ratios, and INTERCEPT is the falling line's stress at zero strain.
YIELD, HARDENING, SOFTENING, INTERCEPT, RESIDUAL, ULTIMATE, RATE, SIDE = range(8)
# Each mode of deterioration has an energy capacity, and then its exponent.
ELASTIC, STIFFENING = 2 * SIDE, 2 * SIDE + 1
STRENGTH_MODE, CAP_MODE, UNLOADING_MODE = range(2 * SIDE + 2, 2 * SIDE + 8, 2)
# The tangent where the stress is constant. OpenSees has this in place of 0.
FLAT = 1e-7
# Unloading keeps at least this share of the member's stiffness.
SOFTEST = 0.1


@kernel
def _spring_slope(elastic: float, stiffening: float, ratio: float) -> float:
    """The slope that gives the member this ratio, in series with its elastic part (Ibarra and Krawinkler 2005)."""
    return elastic * ratio / (1 + stiffening * (1 - ratio))


@kernel
def _loss(p: Floats, m: int, mode: int, excursion: float, total: float) -> float:
    """The papers' beta: the share that an excursion takes, by its energy over the capacity that is left."""
    capacity, exponent = p[m, mode], p[m, mode + 1]
    # The energy is counted at the ends of steps, so that of an elastic excursion may be a little below zero.
    if capacity == 0 or (excursion < 0 and exponent != 1):
        return 0.0
    return float(min((excursion / (capacity - total)) ** exponent, 1.0)) if total < capacity else 1.0


@kernel
def _branches(p: Floats, m: int, at: int, strength: float, cap: float) -> tuple[float, float, float, float, float]:
    """The hardening line's stress at zero strain and its slope, the cap's strain, the slope past it, the residual."""
    elastic, stiffening, fy = p[m, ELASTIC], p[m, STIFFENING], p[m, at + YIELD]
    first_softening = _spring_slope(elastic, stiffening, p[m, at + SOFTENING])
    intercept, residual = cap * p[m, at + INTERCEPT], p[m, at + RESIDUAL] * fy
    yields_at = max(strength * fy, residual)
    left = (yields_at - residual) / (fy - residual) if residual < fy else 1.0
    hardening = _spring_slope(elastic, stiffening, strength * p[m, at + HARDENING]) if left else 0.0
    softening = _spring_slope(elastic, stiffening, left * p[m, at + SOFTENING])
    # A falling line that has come inside the yield point takes the yield and residual strengths down with it.
    if intercept / (1 - first_softening / elastic) < yields_at:
        yields_at = intercept / (1 - first_softening / elastic)
        residual = p[m, at + RESIDUAL] * yields_at
    start = yields_at * (1 - hardening / elastic)
    return start, hardening, (intercept - start) / (hardening - first_softening), softening, residual


@kernel
def _envelope(branches: tuple[float, float, float, float, float], eps: float) -> tuple[float, float]:
    start, hardening, cap_strain, softening, residual = branches
    if eps <= cap_strain:
        return start + hardening * eps, hardening
    stress = start + hardening * cap_strain + softening * (eps - cap_strain)
    return (stress, softening) if stress > residual else (residual, FLAT)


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
        trial[n, STRAIN], trial[n, HEADING] = strain[n], sign
        if committed[n, BROKEN] or eps >= p[m, front + ULTIMATE]:
            trial[n, STRESS], trial[n, TANGENT], trial[n, BROKEN] = 0.0, FLAT, 1.0
            continue

        reverses = committed[n, HEADING] == -sign
        unloading = _spring_slope(p[m, ELASTIC], p[m, STIFFENING], committed[n, UNLOADING])
        if reverses and old_stress < 0 and committed[n, FLOWING] and -eps > committed[n, FLOW_FROM]:
            dissipated = committed[n, ENERGY] - old_stress**2 / (2 * unloading)
            loss = _loss(p, m, UNLOADING_MODE, dissipated - committed[n, ENERGY_BEFORE], dissipated)
            trial[n, UNLOADING] = max(committed[n, UNLOADING] * (1 - loss), SOFTEST)
            unloading = _spring_slope(p[m, ELASTIC], p[m, STIFFENING], trial[n, UNLOADING])

        elastic_stress = old_stress + unloading * abs(step)
        branches = _branches(p, m, front, committed[n, STRENGTH + ahead], committed[n, CAP + ahead])
        stress, tangent = _envelope(branches, eps)
        flows = elastic_stress > stress
        if not flows:
            stress, tangent = elastic_stress, unloading
        elif reverses or not committed[n, FLOWING]:
            first = committed[n, FLOW_FROM] == -inf
            trial[n, FLOW_FROM] = 0.0 if first else eps - (elastic_stress - stress) / (unloading - tangent)
        trial[n, FLOWING], trial[n, ARMED] = flows, flows or committed[n, ARMED] != 0
        trial[n, ENERGY] += (old_stress + stress) * abs(step) / 2
        trial[n, PEAK + ahead] = max(eps, committed[n, PEAK + ahead])

        yield_strain_behind = committed[n, STRENGTH + behind] * (p[m, back + YIELD] / p[m, ELASTIC])
        if old_stress < 0 and committed[n, PEAK + behind] > yield_strain_behind:
            if stress > 0 and trial[n, ARMED]:
                total, share = trial[n, ENERGY], p[m, front + RATE]
                excursion = total - committed[n, ENERGY_BEFORE]
                trial[n, STRENGTH + ahead] *= 1 - share * _loss(p, m, STRENGTH_MODE, excursion, total)
                trial[n, CAP + ahead] *= 1 - share * _loss(p, m, CAP_MODE, excursion, total)
                trial[n, ENERGY_BEFORE] = total
                # Once both sides have passed their yield strains, elastic excursions count too.
                trial[n, ARMED] = trial[n, PEAK + ahead] > p[m, front + YIELD] / p[m, ELASTIC]
                branches = _branches(p, m, front, trial[n, STRENGTH + ahead], trial[n, CAP + ahead])
            # In OpenSees a step that both unloads and yields again ends at the stress at which it yields.
            start, hardening, cap_strain = branches[:3]
            meets = old_eps + (start + hardening * old_eps - old_stress) / (unloading - hardening)
            if old_eps < meets < min(eps, cap_strain):
                stress, tangent = start + hardening * meets, hardening
        trial[n, STRESS], trial[n, TANGENT] = sign * stress, tangent or FLAT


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

    def parameters(self) -> Sequence[float]:
        row: list[float] = []
        elastic, stiffening = self.stiffness, self.stiffening
        for side in self.sides:
            fy, hardening = side.yield_strength, _spring_slope(elastic, stiffening, side.hardening_ratio)
            cap_strain, cap_stress = fy / elastic + side.plastic_rotation, fy + hardening * side.plastic_rotation
            softening_ratio = -cap_stress / side.post_cap_rotation / self.member_stiffness
            intercept = cap_stress - _spring_slope(elastic, stiffening, softening_ratio) * cap_strain
            row += [fy, side.hardening_ratio, softening_ratio, intercept, side.residual_ratio]
            row += [side.ultimate_rotation, side.deterioration_rate]
        row += [elastic, stiffening]
        # Unloading deteriorates both sides at each reversal, and so has twice the capacity.
        for (capacity, exponent), factor in (self.strength, 1), (self.cap, 1), (self.unloading, 2):
            row += [factor * capacity * self.sides[0].yield_strength, exponent]
        return row

    def initial_state(self) -> Sequence[float]:
        state = [0.0] * COLUMNS
        state[TANGENT], state[FLOW_FROM] = self.stiffness, -inf
        state[UNLOADING:PEAK] = [1.0] * (PEAK - UNLOADING)
        state[PEAK : PEAK + 2] = [side.yield_strength / self.stiffness for side in self.sides]
        return state
