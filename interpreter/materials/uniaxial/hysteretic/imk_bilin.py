"""The later form of the deteriorating steel hinge: IMKBilin.

The model is that of Ibarra, Medina and Krawinkler (2005), as Lignos and Krawinkler (2011) modified it. The stress moves
elastically between two envelopes, each the lower of a hardening and a falling line, above a residual strength.

The law is written once, for a step towards the side `ahead`, in strains and stresses that are positive on that side.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, CompiledMaterial

# ENERGY_BEFORE is the work done up to this excursion. FLOWING: the stress is on an envelope.
# WORN: it has flowed at the residual strength, or a side has broken. EXHAUSTED: an energy capacity is spent.
HEADING, ENERGY, ENERGY_BEFORE, UNLOADING, FLOWING, YIELDED, WORN, EXHAUSTED = range(3, 11)
# These have a column for each side, positive first. START and INTERCEPT are the two lines' stresses at zero strain.
STRENGTH, START, HARDENING, INTERCEPT, SOFTENING, BROKEN, COLUMNS = range(11, 25, 2)
# The parameters of the positive side, then those of the negative side, and then those of both.
YIELD, FIRST_SOFTENING, RESIDUAL, ULTIMATE, RATE, SIDE = range(6)
# Each mode of deterioration has an energy capacity, and then its exponent.
ELASTIC = 2 * SIDE
STRENGTH_MODE, CAP_MODE, UNLOADING_MODE = range(ELASTIC + 1, ELASTIC + 7, 2)
# The tangent where the stress is constant. OpenSees has this in place of 0.
FLAT = 1e-6
# A worn hinge unloads with this share of its first stiffness.
WORN_STIFFNESS = 0.5
# Over a smaller share of the yield strain, the secant would be round-off.
SHORTEST_SECANT = 1e-9


@kernel
def _loss(p: Floats, m: int, mode: int, excursion: float, total: float) -> float:
    """The papers' beta: the share that an excursion takes, by its energy over the capacity that is left."""
    ratio = excursion / (p[m, mode] - total)
    return float(min(ratio ** p[m, mode + 1], 1.0)) if ratio > 0 else 0.0


@kernel
def _begin_excursion(p: Floats, m: int, state: Floats, n: int, ahead: int, unloaded_at: float) -> None:
    """Weaken the side ahead by the energy of the excursion that ends, with no stress, at the strain `unloaded_at`."""
    at, total = SIDE * ahead, state[n, ENERGY]
    excursion, residual = max(total - state[n, ENERGY_BEFORE], 0.0), p[m, at + RESIDUAL]
    strength_loss, cap_loss = _loss(p, m, STRENGTH_MODE, excursion, total), _loss(p, m, CAP_MODE, excursion, total)
    if max(strength_loss, cap_loss) == 1:
        state[n, EXHAUSTED] = 1.0
    strength = state[n, STRENGTH + ahead] * (1 - p[m, at + RATE] * strength_loss)
    hardening = state[n, HARDENING + ahead] * (1 - p[m, at + RATE] * strength_loss)
    intercept = state[n, INTERCEPT + ahead] * (1 - p[m, at + RATE] * cap_loss)
    left = (strength - residual) / (p[m, at + YIELD] - residual) if strength > residual else 0.0
    softening, start = left * p[m, at + FIRST_SOFTENING], strength * (1 - hardening / p[m, ELASTIC])
    # Reloading that would yield below the residual strength yields at it, and aims at the cap from there.
    reloaded_at = unloaded_at + residual / state[n, UNLOADING]
    if start + hardening * reloaded_at < residual and hardening > softening:
        cap_strain = (intercept - start) / (hardening - softening)
        hardening = (start + hardening * cap_strain - residual) / (cap_strain - reloaded_at)
        start = residual - hardening * reloaded_at
    state[n, STRENGTH + ahead], state[n, START + ahead], state[n, HARDENING + ahead] = strength, start, hardening
    state[n, INTERCEPT + ahead], state[n, SOFTENING + ahead], state[n, ENERGY_BEFORE] = intercept, softening, total


@kernel
def _envelope(state: Floats, n: int, ahead: int, residual: float, eps: float) -> tuple[float, float]:
    if state[n, BROKEN + ahead]:
        return 0.0, FLAT
    rising = state[n, START + ahead] + state[n, HARDENING + ahead] * eps
    falling = state[n, INTERCEPT + ahead] + state[n, SOFTENING + ahead] * eps
    if state[n, BROKEN + 1 - ahead] or min(rising, falling) <= residual:
        return residual, FLAT
    return (rising, state[n, HARDENING + ahead]) if rising < falling else (falling, state[n, SOFTENING + ahead])


@kernel
def imk_bilin(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    p = parameters
    for n in range(len(strain)):
        for column in range(COLUMNS):
            trial[n, column] = committed[n, column]
        m, step = which[n], strain[n] - committed[n, STRAIN]
        if step == 0:
            continue
        sign, ahead = (1.0, 0) if step > 0 else (-1.0, 1)
        front = SIDE * ahead
        eps, old_eps, old_stress = sign * strain[n], sign * committed[n, STRAIN], sign * committed[n, STRESS]

        unloads = committed[n, HEADING] == -sign and old_stress <= 0
        if unloads:
            if committed[n, FLOWING] and old_stress < 0:
                dissipated = committed[n, ENERGY] - old_stress**2 / (2 * committed[n, UNLOADING])
                loss = _loss(p, m, UNLOADING_MODE, dissipated - committed[n, ENERGY_BEFORE], dissipated)
                trial[n, UNLOADING] *= 1 - loss
                if loss == 1:
                    trial[n, EXHAUSTED] = 1.0
            if trial[n, WORN]:
                trial[n, UNLOADING] = WORN_STIFFNESS * p[m, ELASTIC]
        elastic_stress = old_stress + trial[n, UNLOADING] * abs(step)
        if (unloads or old_stress < 0) and elastic_stress > 0 and committed[n, YIELDED]:
            _begin_excursion(p, m, trial, n, ahead, old_eps - old_stress / trial[n, UNLOADING])
        if eps >= p[m, front + ULTIMATE]:
            trial[n, BROKEN + ahead] = trial[n, WORN] = 1.0

        stress, tangent = _envelope(trial, n, ahead, p[m, front + RESIDUAL], eps)
        flows = elastic_stress > stress
        if trial[n, EXHAUSTED] or eps >= p[m, front + ULTIMATE]:
            stress, tangent, flows = 0.0, FLAT, True
        elif not flows:
            stress, tangent = elastic_stress, trial[n, UNLOADING]
        elif stress == p[m, front + RESIDUAL]:
            trial[n, WORN] = 1.0
        # OpenSees' tangent is the secant of the step, and its damping and eigenvalues follow from that.
        if stress != old_stress and abs(step) > SHORTEST_SECANT * p[m, YIELD] / p[m, ELASTIC]:
            tangent = (stress - old_stress) / abs(step)
        trial[n, STRAIN], trial[n, STRESS], trial[n, TANGENT] = strain[n], sign * stress, tangent
        trial[n, HEADING], trial[n, FLOWING], trial[n, YIELDED] = sign, flows, flows or committed[n, YIELDED] != 0
        trial[n, ENERGY] += (old_stress + stress) * abs(step) / 2


@dataclass(frozen=True)
class ImkSide:
    """One side's envelope, in positive numbers. The ratios are of the yield strength."""

    plastic_strain: float
    post_cap_strain: float
    ultimate_strain: float
    yield_strength: float
    cap_ratio: float
    residual_ratio: float
    deterioration_rate: float

    @property
    def hardening(self) -> float:
        return (self.cap_ratio - 1) * self.yield_strength / self.plastic_strain

    @property
    def softening(self) -> float:
        return -self.cap_ratio * self.yield_strength / self.post_cap_strain


@dataclass(eq=False)
class ImkBilin(CompiledMaterial):
    stiffness: float
    sides: tuple[ImkSide, ImkSide]
    # Lambda and the exponent c, for each mode of deterioration.
    strength: tuple[float, float]
    cap: tuple[float, float]
    unloading: tuple[float, float]

    law = imk_bilin

    def parameters(self) -> Sequence[float]:
        row: list[float] = []
        for side in self.sides:
            fy = side.yield_strength
            row += [fy, side.softening, side.residual_ratio * fy, side.ultimate_strain, side.deterioration_rate]
        row.append(self.stiffness)
        for capacity, exponent in self.strength, self.cap, self.unloading:
            row += [capacity * self.sides[0].yield_strength, exponent]
        return row

    def initial_state(self) -> Sequence[float]:
        state = [0.0] * COLUMNS
        state[TANGENT] = state[UNLOADING] = self.stiffness
        for at, side in enumerate(self.sides):
            fy, yield_strain = side.yield_strength, side.yield_strength / self.stiffness
            state[STRENGTH + at], state[START + at] = fy, fy - side.hardening * yield_strain
            state[HARDENING + at], state[SOFTENING + at] = side.hardening, side.softening
            state[INTERCEPT + at] = side.cap_ratio * fy - side.softening * (yield_strain + side.plastic_strain)
        return state
