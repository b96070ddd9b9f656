"""The later form of the deteriorating steel hinge: IMKBilin.

The model is that of Ibarra, Medina and Krawinkler (2005), as Lignos and Krawinkler (2011) modified it. The stress moves
elastically between two envelopes, each the lower of a hardening and a falling line, above a residual strength.

The law is written once, for a step towards the side `ahead`, in strains and stresses that are positive on that side.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import numpy as np

from interpreter.arrays import Floats
from interpreter.compiled import kernel
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.hysteretic.ranges import require
from interpreter.materials.uniaxial.point_law import (
    CompiledMaterial,
    Sides,
    State,
)

IMK_EXPONENT = Difference(
    "An `IMKBilin` hinge with an exponent c other than 1",
    "can give NaN after elastic cycles if c is no whole number, and differs by up to 0.03% if it is",
    "stays finite",
    "give c = 1",
)

# The tangent where the stress is constant. OpenSees has this in place of 0.
FLAT = 1e-6
# A worn hinge unloads with this share of its first stiffness.
WORN_STIFFNESS = 0.5
# Over a smaller share of the yield strain, the secant would be round-off.
SHORTEST_SECANT = 1e-9


@declared(
    "uniaxialMaterial IMKBilin",
    example="uniaxialMaterial IMKBilin 9 2e6 0.03 0.2 0.4 1e4 1.1 0.4 0.03 0.2 0.4 1e4 1.1 0.4 2 2 2 1 1 1 1 1",
    class_name="IMKPeakOriented",  # OpenSees prints the name of this other hinge
)
class IMKBilin(CompiledMaterial):
    """The later form of Bilin: a steel hinge that hardens, softens past a cap, and deteriorates under cycles.

    It yields at Fy, hardens to FmaxFy × Fy in a deformation dp, falls at a slope that would reach zero in dpc more,
    keeps FresFy × Fy, and breaks at du. Both sides are given in positive numbers. Lamda × Fy_pos is the energy that
    exhausts the yield strength (S), the cap (C) or the unloading stiffness (K), and a large Lamda turns that mode off;
    c is its exponent, and D scales the loss of strength on one side.
    """

    Ke: float
    dp_pos: float
    dpc_pos: float
    du_pos: float
    Fy_pos: float
    FmaxFy_pos: float
    FresFy_pos: float
    dp_neg: float
    dpc_neg: float
    du_neg: float
    Fy_neg: float
    FmaxFy_neg: float
    FresFy_neg: float
    Lamda_S: float
    Lamda_C: float
    Lamda_K: float
    c_S: float
    c_C: float
    c_K: float
    D_pos: float
    D_neg: float

    # As in OpenSees, it is the secant of the step.
    has_exact_tangent = False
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

    def check(self, builder: Builder) -> None:
        require(self, "positive", "Ke", "dp_pos", "dpc_pos", "du_pos", "Fy_pos")
        require(self, "positive", "FmaxFy_pos", "FmaxFy_neg", "c_S", "c_C", "c_K")
        require(self, "other than 0", "dp_neg", "dpc_neg", "du_neg", "Fy_neg")
        require(self, "0 or more", "Lamda_S", "Lamda_C", "Lamda_K")
        require(self, "from 0 to 1", "FresFy_pos", "FresFy_neg")
        require(self, "0 or more", "D_pos", "D_neg")
        negative_side = self.dp_neg, self.dpc_neg, self.du_neg, self.Fy_neg
        self.dp_neg, self.dpc_neg, self.du_neg, self.Fy_neg = map(abs, negative_side)

    def differences(self) -> Iterator[Difference]:
        modes = (self.Lamda_S, self.c_S), (self.Lamda_C, self.c_C), (self.Lamda_K, self.c_K)
        if any(capacity and exponent != 1 for capacity, exponent in modes):
            yield IMK_EXPONENT

    def json(self) -> dict[str, Any]:
        return {"type": self.class_name, **{each.name: getattr(self, each.name) for each in fields(self)}}

    @property
    def yield_strength(self) -> Sides:
        return self.Fy_pos, self.Fy_neg

    @property
    def residual_strength(self) -> Sides:
        return self.FresFy_pos * self.Fy_pos, self.FresFy_neg * self.Fy_neg

    @property
    def first_softening(self) -> Sides:
        return -self.FmaxFy_pos * self.Fy_pos / self.dpc_pos, -self.FmaxFy_neg * self.Fy_neg / self.dpc_neg

    @property
    def ultimate_strain(self) -> Sides:
        return self.du_pos, self.du_neg

    @property
    def deterioration_rate(self) -> Sides:
        return self.D_pos, self.D_neg

    def initial_state(self) -> dict[str, float | Floats]:
        fy, softening = np.array([self.yield_strength, self.first_softening])
        cap_ratio, plastic_strain = np.array([(self.FmaxFy_pos, self.FmaxFy_neg), (self.dp_pos, self.dp_neg)])
        yield_strain, hardening = fy / self.Ke, (cap_ratio - 1) * fy / plastic_strain
        return {
            "tangent": self.Ke,
            "unloading_slope": self.Ke,
            "strength": fy,
            "start": fy - hardening * yield_strain,
            "hardening": hardening,
            "intercept": cap_ratio * fy - softening * (yield_strain + plastic_strain),
            "softening": softening,
        }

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
                loss = _loss(self.Lamda_K * self.Fy_pos, self.c_K, dissipated - last.energy_before, dissipated)
                trial.unloading_slope *= 1 - loss
                if loss == 1:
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
        # OpenSees' tangent is the secant of the step, and its damping and eigenvalues follow from that.
        if stress != old_stress and abs(step) > SHORTEST_SECANT * self.Fy_pos / self.Ke:
            tangent = (stress - old_stress) / abs(step)
        trial.stress, trial.tangent = sign * stress, tangent
        trial.heading, trial.flowing, trial.yielded = sign, flows, flows or last.yielded != 0
        trial.energy += (old_stress + stress) * abs(step) / 2


@kernel
def _loss(capacity: float, exponent: float, excursion: float, total: float) -> float:
    """The papers' beta: the share that an excursion takes, by its energy over the capacity that is left."""
    ratio = excursion / (capacity - total)
    return float(min(ratio**exponent, 1.0)) if ratio > 0 else 0.0


@kernel
def _begin_excursion(hinge: IMKBilin, trial: State, ahead: int, unloaded_at: float) -> None:
    """Weaken the side ahead by the energy of the excursion that ends, with no stress, at the strain `unloaded_at`."""
    total, share, residual = trial.energy, hinge.deterioration_rate[ahead], hinge.residual_strength[ahead]
    excursion = max(total - trial.energy_before, 0.0)
    strength_loss = _loss(hinge.Lamda_S * hinge.Fy_pos, hinge.c_S, excursion, total)
    cap_loss = _loss(hinge.Lamda_C * hinge.Fy_pos, hinge.c_C, excursion, total)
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
    hardening, softening = trial.hardening[ahead], trial.softening[ahead]
    rising, falling = trial.start[ahead] + hardening * eps, trial.intercept[ahead] + softening * eps
    if trial.broken[1 - ahead] or min(rising, falling) <= residual:
        return residual, FLAT
    return (rising, hardening) if rising < falling else (falling, softening)
