"""The later form of the deteriorating steel hinge: IMKBilin.

The stress moves elastically between two envelopes, each the lower of a hardening and a falling line, above a residual
strength.
"""

from __future__ import annotations

import numpy as np

from interpreter.arrays import Floats
from interpreter.compiled import kernel
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.hysteretic.imk.backbone import backbone
from interpreter.materials.uniaxial.hysteretic.imk.later_hinge import FLAT, LaterHinge, loss, secant
from interpreter.materials.uniaxial.point_law import Sides, State

# A worn hinge unloads with this share of its first stiffness.
WORN_STIFFNESS = 0.5


@declared(
    "uniaxialMaterial IMKBilin",
    example="uniaxialMaterial IMKBilin 9 2e6 0.03 0.2 0.4 1e4 1.1 0.4 0.03 0.2 0.4 1e4 1.1 0.4 2 2 2 1 1 1 1 1",
    class_name="IMKPeakOriented",  # OpenSees prints the name of this other hinge
)
class IMKBilin(LaterHinge):
    """The later form of Bilin: a steel hinge that hardens, softens after its peak, and deteriorates in cycles.

    Its elastic stiffness is Ke, and it yields at Fy. It then hardens over a deformation dp, up to the peak FmaxFy × Fy,
    which is called the cap. After the cap the force falls, at a slope that would reach zero after a further deformation
    dpc. It keeps the residual force FresFy × Fy, and breaks at the deformation du. Give positive numbers for both
    directions, Pos and Neg.

    There are three modes of deterioration: of the yield strength (S), of the cap (C) and of the unloading stiffness
    (K). For each mode, Lamda × FyPos is the energy that the hinge can dissipate, and c is the exponent. A large Lamda
    turns that mode off. DPos and DNeg scale the loss of strength in each direction.
    """

    Lamda_S: float
    Lamda_C: float
    Lamda_K: float
    c_S: float
    c_C: float
    c_K: float
    D_pos: float
    D_neg: float

    state = (
        "heading",
        "energy",
        "energy_before",  # the work done up to this excursion
        "unloading_slope",
        "flowing",  # the stress is on an envelope
        "yielded",
        "worn",  # it has flowed at the residual strength, or a side has broken
        "exhausted",  # an energy capacity is spent
        ("strength", 2),
        ("start", 2),  # the hardening line's stress at zero strain
        ("hardening", 2),
        ("intercept", 2),  # the falling line's stress at zero strain
        ("softening", 2),
        ("broken", 2),
    )

    @property
    def deterioration_rate(self) -> Sides:
        return self.D_pos, self.D_neg

    def initial_state(self) -> dict[str, float | Floats]:
        state = super().initial_state()
        start = state["strength"] * (1 - state["hardening"] / self.Ke)
        return state | {"start": start, "softening": np.array(self.first_softening)}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step = strain - last.strain
        if step == 0:
            return
        sign, ahead = (1.0, 0) if step > 0 else (-1.0, 1)
        eps, old_eps, old_stress = sign * strain, sign * last.strain, sign * last.stress

        unloads = last.heading == -sign and old_stress <= 0
        if unloads:
            if last.flowing and old_stress < 0:
                dissipated = last.energy - old_stress**2 / (2 * last.unloading_slope)
                share = loss(self.Lamda_K * self.Fy_pos, self.c_K, dissipated - last.energy_before, dissipated)
                trial.unloading_slope *= 1 - share
                if share == 1:
                    trial.exhausted = 1.0
            if trial.worn:
                trial.unloading_slope = WORN_STIFFNESS * self.Ke
        elastic_stress = old_stress + trial.unloading_slope * abs(step)
        if (unloads or old_stress < 0) and elastic_stress > 0 and last.yielded:
            _begin_excursion(self, trial, ahead, old_eps - old_stress / trial.unloading_slope)
        breaks, residual = eps >= self.ultimate_strain[ahead], self.residual_strength[ahead]
        if breaks:
            trial.broken[ahead] = trial.worn = 1.0

        stress, tangent = _envelope(trial, ahead, residual, eps)
        flows = elastic_stress > stress
        if trial.exhausted or breaks:
            stress, tangent, flows = 0.0, FLAT, True
        elif not flows:
            stress, tangent = elastic_stress, trial.unloading_slope
        elif stress == residual:
            trial.worn = 1.0
        trial.stress, trial.tangent = sign * stress, secant(self, stress - old_stress, abs(step), tangent)
        trial.heading, trial.flowing, trial.yielded = sign, flows, flows or last.yielded != 0
        trial.energy += (old_stress + stress) * abs(step) / 2


@kernel
def _begin_excursion(hinge: IMKBilin, trial: State, ahead: int, unloaded_at: float) -> None:
    """Weaken the side ahead by the energy of the excursion that ends, with no stress, at the strain `unloaded_at`."""
    total, share, residual = trial.energy, hinge.deterioration_rate[ahead], hinge.residual_strength[ahead]
    excursion = max(total - trial.energy_before, 0.0)
    strength_loss = loss(hinge.Lamda_S * hinge.Fy_pos, hinge.c_S, excursion, total)
    cap_loss = loss(hinge.Lamda_C * hinge.Fy_pos, hinge.c_C, excursion, total)
    if max(strength_loss, cap_loss) == 1:
        trial.exhausted = 1.0
    strength = trial.strength[ahead] * (1 - share * strength_loss)
    hardening = trial.hardening[ahead] * (1 - share * strength_loss)
    intercept = trial.intercept[ahead] * (1 - share * cap_loss)
    left = (strength - residual) / (hinge.yield_strength[ahead] - residual) if strength > residual else 0.0
    softening, start = left * hinge.first_softening[ahead], strength * (1 - hardening / hinge.Ke)
    # Reloading that would yield below the residual strength yields at it, and aims at the cap from there.
    reloaded_at = unloaded_at + residual / trial.unloading_slope
    if start + hardening * reloaded_at < residual and hardening > softening:
        cap_strain = (intercept - start) / (hardening - softening)
        hardening = (start + hardening * cap_strain - residual) / (cap_strain - reloaded_at)
        start = residual - hardening * reloaded_at
    trial.strength[ahead], trial.start[ahead], trial.hardening[ahead] = strength, start, hardening
    trial.intercept[ahead], trial.softening[ahead], trial.energy_before = intercept, softening, total


@kernel
def _envelope(trial: State, ahead: int, residual: float, eps: float) -> tuple[float, float]:
    if trial.broken[ahead]:
        return 0.0, FLAT
    hardening, falling = (trial.start[ahead], trial.hardening[ahead]), (trial.intercept[ahead], trial.softening[ahead])
    stress, slope = backbone(hardening, falling, residual, eps)
    return (residual, FLAT) if trial.broken[1 - ahead] or stress <= residual else (stress, slope)
