"""A steel hinge whose strength and stiffness fall with the energy that it dissipates: Bilin.

The model is that of Ibarra, Medina and Krawinkler (2005), as Lignos and Krawinkler (2011) modified it. The stress moves
elastically between two envelopes, each of a hardening line, a falling line past the cap, and a residual plateau.

The law is written once, for a step towards the side `ahead`, in strains and stresses that are positive on that side.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from typing import Any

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

BILIN = Difference(
    "A `Bilin` hinge near its residual strength, in a long step, or with an exponent c other than 1",
    "has a stress that can vanish, jump, or recover after fracture",
    "follows the papers. A fifth of random histories differ by over 1% of the peak",
    "use its successor, `IMKBilin`",
)

# The tangent where the stress is constant. OpenSees has this in place of 0.
FLAT = 1e-7
# Unloading keeps at least this share of the member's stiffness.
SOFTEST = 0.1

# What `print -JSON` calls each argument, in their order.
_JSON_KEYS = (
    *("Ke0", "AsPos", "AsNeg", "My_pos", "My_neg", "LamdaS", "LamdaD", "LamdaA", "LamdaK", "Cs", "Cd", "Ca", "Ck"),
    *("Thetap_pos", "Thetap_neg", "Thetapc_pos", "Thetapc_neg", "KPos", "KNeg", "Thetau_pos", "Thetau_neg"),
    *("PDPlus", "PDNeg", "nFactor"),
)


@declared(
    "uniaxialMaterial Bilin",
    example="uniaxialMaterial Bilin 9 2e6 0.01 0.01 1e4 -1e4 2 2 0 2 1 1 1 1 0.03 0.03 0.2 0.2 0.4 0.4 0.4 0.4 1 1",
)
class Bilin(CompiledMaterial):
    """A steel hinge that hardens, softens past a cap, and deteriorates under cycles (Ibarra, Medina and Krawinkler).

    It yields at My, hardens at as × K0 for a rotation theta_p, falls at a slope that would reach zero in theta_pc more,
    keeps Res × My, and breaks at theta_u. My_Neg is negative. Lamda × My_Plus is the energy that exhausts the yield
    strength (S), the cap (C) or the unloading stiffness (K), and 0 turns that mode off; c is its exponent, and D scales
    the loss of strength on one side. Lamda_A and c_A have no effect. nFactor makes the spring 1 + nFactor times as
    stiff as K0, and adjusts its other slopes for an elastic member in series.
    """

    K0: float
    as_Plus: float
    as_Neg: float
    My_Plus: float
    My_Neg: float
    Lamda_S: float
    Lamda_C: float
    Lamda_A: float
    Lamda_K: float
    c_S: float
    c_C: float
    c_A: float
    c_K: float
    theta_p_Plus: float
    theta_p_Neg: float
    theta_pc_Plus: float
    theta_pc_Neg: float
    Res_Pos: float
    Res_Neg: float
    theta_u_Plus: float
    theta_u_Neg: float
    D_Plus: float
    D_Neg: float
    nFactor: float = 0.0

    # As in OpenSees, a step that both unloads and yields again has the slope of yielding, but a stress that is fixed.
    has_exact_tangent = False
    state = (
        "heading",
        "energy",
        "energy_before",  # the work done up to this excursion
        "armed",  # the next change of the stress's sign may end the excursion
        "flowing",  # the stress is on an envelope
        "flow_from",  # the strain at which it met that
        "broken",
        "unloading_left",  # this and the next two are the shares that deterioration has left
        ("strength_left", 2),
        ("cap_left", 2),
        ("peaks", 2),
    )

    def check(self, builder: Builder) -> None:
        require(self, "positive", "K0", "My_Plus", "theta_pc_Plus", "theta_pc_Neg")
        require(self, "positive", "theta_u_Plus", "theta_u_Neg")
        require(self, "negative", "My_Neg")
        require(self, "at least 0 and below 1", "as_Plus", "as_Neg")
        require(self, "0 or more", "theta_p_Plus", "theta_p_Neg", "nFactor")
        require(self, "0 or more", "Lamda_S", "Lamda_C", "Lamda_K", "c_S", "c_C", "c_K")
        require(self, "from 0 to 1", "Res_Pos", "Res_Neg")
        require(self, "0 or more", "D_Plus", "D_Neg")

    def differences(self) -> Iterator[Difference]:
        yield BILIN

    def json(self) -> dict[str, Any]:
        return {"type": self.class_name, **dict(zip(_JSON_KEYS, self.arguments().values(), strict=True))}

    @property
    def stiffness(self) -> float:
        """Of the spring. K0 is that of the member."""
        return self.K0 * (1 + self.nFactor)

    @property
    def yield_strength(self) -> Sides:
        return self.My_Plus, -self.My_Neg

    @property
    def hardening_ratio(self) -> Sides:
        return self.as_Plus, self.as_Neg

    @property
    def residual_ratio(self) -> Sides:
        return self.Res_Pos, self.Res_Neg

    @property
    def ultimate_strain(self) -> Sides:
        return self.theta_u_Plus, self.theta_u_Neg

    @property
    def deterioration_rate(self) -> Sides:
        return self.D_Plus, self.D_Neg

    @property
    def softening_ratio(self) -> Sides:
        return self._falling_line(0)[0], self._falling_line(1)[0]

    @property
    def intercept(self) -> Sides:
        return self._falling_line(0)[1], self._falling_line(1)[1]

    def _falling_line(self, side: int) -> tuple[float, float]:
        """The member's slope past the cap over K0, and the line's stress at zero strain."""
        plastic, post_cap = ((self.theta_p_Plus, self.theta_pc_Plus), (self.theta_p_Neg, self.theta_pc_Neg))[side]
        fy, hardening = self.yield_strength[side], _spring_slope(self, self.hardening_ratio[side])
        cap_strain, cap_stress = fy / self.stiffness + plastic, fy + hardening * plastic
        ratio = -cap_stress / post_cap / self.K0
        return ratio, cap_stress - _spring_slope(self, ratio) * cap_strain

    def initial_state(self) -> dict[str, float | Sides]:
        intact = dict.fromkeys(("unloading_left", "strength_left", "cap_left"), 1.0)
        peaks = self.My_Plus / self.stiffness, -self.My_Neg / self.stiffness
        return {"tangent": self.stiffness, "flow_from": -inf, "peaks": peaks, **intact}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step = strain - last.strain
        if step == 0:
            return
        sign, ahead, behind = (1.0, 0, 1) if step > 0 else (-1.0, 1, 0)
        eps, old_eps, old_stress = sign * strain, sign * last.strain, sign * last.stress
        trial.heading = sign
        if last.broken or eps >= self.ultimate_strain[ahead]:
            trial.stress, trial.tangent, trial.broken = 0.0, FLAT, 1.0
            return

        reverses = last.heading == -sign
        unloading = _spring_slope(self, last.unloading_left)
        if reverses and old_stress < 0 and last.flowing and -eps > last.flow_from:
            dissipated = last.energy - old_stress**2 / (2 * unloading)
            # Unloading deteriorates both sides at each reversal, and so has twice the capacity.
            loss = _loss(2 * self.Lamda_K * self.My_Plus, self.c_K, dissipated - last.energy_before, dissipated)
            trial.unloading_left = max(last.unloading_left * (1 - loss), SOFTEST)
            unloading = _spring_slope(self, trial.unloading_left)

        elastic_stress = old_stress + unloading * abs(step)
        branches = _branches(self, ahead, last.strength_left[ahead], last.cap_left[ahead])
        stress, tangent = _envelope(branches, eps)
        flows = elastic_stress > stress
        if not flows:
            stress, tangent = elastic_stress, unloading
        elif reverses or not last.flowing:
            first = last.flow_from == -inf
            trial.flow_from = 0.0 if first else eps - (elastic_stress - stress) / (unloading - tangent)
        trial.flowing, trial.armed = flows, flows or last.armed != 0
        trial.energy += (old_stress + stress) * abs(step) / 2
        trial.peaks[ahead] = max(eps, last.peaks[ahead])

        yield_strain_behind = last.strength_left[behind] * (self.yield_strength[behind] / self.stiffness)
        if old_stress < 0 and last.peaks[behind] > yield_strain_behind:
            if stress > 0 and trial.armed:
                total, share = trial.energy, self.deterioration_rate[ahead]
                excursion = total - last.energy_before
                trial.strength_left[ahead] *= 1 - share * _loss(self.Lamda_S * self.My_Plus, self.c_S, excursion, total)
                trial.cap_left[ahead] *= 1 - share * _loss(self.Lamda_C * self.My_Plus, self.c_C, excursion, total)
                trial.energy_before = total
                # Once both sides have passed their yield strains, elastic excursions count too.
                trial.armed = trial.peaks[ahead] > self.yield_strength[ahead] / self.stiffness
                branches = _branches(self, ahead, trial.strength_left[ahead], trial.cap_left[ahead])
            # In OpenSees a step that both unloads and yields again ends at the stress at which it yields.
            start, hardening, cap_strain = branches[:3]
            meets = old_eps + (start + hardening * old_eps - old_stress) / (unloading - hardening)
            if old_eps < meets < min(eps, cap_strain):
                stress, tangent = start + hardening * meets, hardening
        trial.stress, trial.tangent = sign * stress, tangent or FLAT


@kernel
def _spring_slope(hinge: Bilin, ratio: float) -> float:
    """The slope that gives the member this ratio, in series with its elastic part (Ibarra and Krawinkler 2005)."""
    return hinge.stiffness * ratio / (1 + hinge.nFactor * (1 - ratio))


@kernel
def _loss(capacity: float, exponent: float, excursion: float, total: float) -> float:
    """The papers' beta: the share that an excursion takes, by its energy over the capacity that is left."""
    # The energy is counted at the ends of steps, so that of an elastic excursion may be a little below zero.
    if capacity == 0 or (excursion < 0 and exponent != 1):
        return 0.0
    return float(min((excursion / (capacity - total)) ** exponent, 1.0)) if total < capacity else 1.0


@kernel
def _branches(hinge: Bilin, side: int, strength: float, cap: float) -> tuple[float, float, float, float, float]:
    """The hardening line's stress at zero strain and its slope, the cap's strain, the slope past it, the residual."""
    elastic, fy = hinge.stiffness, hinge.yield_strength[side]
    softening_ratio, residual_ratio = hinge.softening_ratio[side], hinge.residual_ratio[side]
    first_softening = _spring_slope(hinge, softening_ratio)
    intercept, residual = cap * hinge.intercept[side], residual_ratio * fy
    yields_at = max(strength * fy, residual)
    left = (yields_at - residual) / (fy - residual) if residual < fy else 1.0
    hardening = _spring_slope(hinge, strength * hinge.hardening_ratio[side]) if left else 0.0
    softening = _spring_slope(hinge, left * softening_ratio)
    # A falling line that has come inside the yield point takes the yield and residual strengths down with it.
    if intercept / (1 - first_softening / elastic) < yields_at:
        yields_at = intercept / (1 - first_softening / elastic)
        residual = residual_ratio * yields_at
    start = yields_at * (1 - hardening / elastic)
    return start, hardening, (intercept - start) / (hardening - first_softening), softening, residual


@kernel
def _envelope(branches: tuple[float, float, float, float, float], eps: float) -> tuple[float, float]:
    start, hardening, cap_strain, softening, residual = branches
    if eps <= cap_strain:
        return start + hardening * eps, hardening
    stress = start + hardening * cap_strain + softening * (eps - cap_strain)
    return (stress, softening) if stress > residual else (residual, FLAT)
