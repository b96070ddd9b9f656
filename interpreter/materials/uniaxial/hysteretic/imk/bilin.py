"""A steel hinge whose strength and stiffness fall with the energy that it dissipates: Bilin.

The stress moves elastically between two envelopes, each of a hardening line, a falling line past the cap, and a
residual plateau.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import inf

from interpreter.compiled import kernel
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.hysteretic.imk.earlier_hinge import (
    EarlierHinge,
    end_excursion,
    spring_slope,
    unloading_loss,
    yield_and_residual,
)
from interpreter.materials.uniaxial.hysteretic.ranges import require
from interpreter.materials.uniaxial.point_law import Sides, State

BILIN = Difference(
    "A `Bilin` hinge whose cap has worn away, that passes its cap in a long step, that turns back just after its"
    " stress first changes sign, or that has an exponent c other than 1",
    "has a stress that can vanish, jump, or recover after fracture",
    "follows the papers, which can differ by over 1% of the peak",
    "use its successor, `IMKBilin`",
)

# The tangent where the stress is constant. OpenSees has this in place of 0.
FLAT = 1e-7
# Unloading keeps at least this share of the member's stiffness.
SOFTEST = 0.1
# The slopes before and past the cap, over the stiffness, of a side that is worn down to its residual strength.
WORN_HARDENING, WORN_SOFTENING = 1e-4, -1e-6


@declared(
    "uniaxialMaterial Bilin",
    example="uniaxialMaterial Bilin 9 2e6 0.01 0.01 1e4 -1e4 2 2 0 2 1 1 1 1 0.03 0.03 0.2 0.2 0.4 0.4 0.4 0.4 1 1",
)
class Bilin(EarlierHinge):
    """A steel hinge that hardens, softens after its peak, and deteriorates in cycles (Ibarra, Medina and Krawinkler).

    Its elastic stiffness is K0, and it yields at the moment My. It then hardens with the slope as × K0 over a rotation
    thetaP, up to its peak, which is called the cap. After the cap the moment falls, at a slope that would reach zero
    after a further rotation thetaPc. It keeps the residual moment Res × My, and breaks at the rotation thetaU. These
    arguments have one value for each direction of bending. MyNeg is negative.

    There are three modes of deterioration: of the yield strength (S), of the cap (C) and of the unloading stiffness
    (K). For each mode, Lamda × MyPlus is the energy that the hinge can dissipate, and c is the exponent. A Lamda of 0
    turns that mode off. DPlus and DNeg scale the loss of strength in each direction. LamdaA and cA have no effect.

    nFactor makes the spring 1 + nFactor times as stiff as K0. Its other slopes are then adjusted for an elastic member
    in series with it.
    """

    json_names = (
        *("Ke0", "AsPos", "AsNeg", "My_pos", "My_neg", "LamdaS", "LamdaD", "LamdaA", "LamdaK", "Cs", "Cd", "Ca", "Ck"),
        *("Thetap_pos", "Thetap_neg", "Thetapc_pos", "Thetapc_neg", "KPos", "KNeg", "Thetau_pos", "Thetau_neg"),
        *("PDPlus", "PDNeg", "nFactor"),
    )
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
        super().check(builder)
        require(self, "at least 0 and below 1", "as_Plus", "as_Neg")

    def differences(self) -> Iterator[Difference]:
        yield BILIN

    def initial_state(self) -> dict[str, float | Sides]:
        return super().initial_state() | {"flow_from": -inf}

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
        # Deterioration ends once either side is worn.
        wears = not (_is_worn(self, 0, last.strength_left[0]) or _is_worn(self, 1, last.strength_left[1]))
        if wears and reverses and old_stress < 0 and last.flowing and -eps > last.flow_from:
            trial.unloading_left = max(last.unloading_left * (1 - unloading_loss(self, last)), SOFTEST)
        unloading = spring_slope(self, trial.unloading_left)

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
        if wears and last.armed and old_stress < 0 and last.peaks[behind] > yield_strain_behind:
            if stress > 0:
                end_excursion(self, trial, ahead)
                # Once both sides have passed their yield strains, elastic excursions count too.
                trial.armed = flows or trial.peaks[ahead] > self.yield_strength[ahead] / self.stiffness
                branches = _branches(self, ahead, trial.strength_left[ahead], trial.cap_left[ahead])
            # In OpenSees a step that both unloads and yields again ends at the stress at which it yields.
            start, hardening, cap_strain = branches[:3]
            meets = old_eps + (start + hardening * old_eps - old_stress) / (unloading - hardening)
            if old_eps < meets < min(eps, cap_strain):
                stress, tangent = start + hardening * meets, hardening
        trial.stress, trial.tangent = sign * stress, tangent or FLAT


@kernel
def _is_worn(hinge: Bilin, side: int, strength: float) -> bool:
    return strength < hinge.residual_ratio[side]


@kernel
def _branches(hinge: Bilin, side: int, strength: float, cap: float) -> tuple[float, float, float, float, float]:
    """The hardening line's stress at zero strain and its slope, the cap's strain, the slope past it, the residual."""
    elastic, fy, residual_ratio = hinge.stiffness, hinge.yield_strength[side], hinge.residual_ratio[side]
    if _is_worn(hinge, side, strength):
        # As in OpenSees, the falling line then starts from the residual strength, and so yielding is a little below it.
        yields_at = intercept = residual_ratio * fy
        hardening, softening = WORN_HARDENING * elastic, WORN_SOFTENING * elastic
    else:
        yields_at, intercept = strength * fy, cap * hinge.intercept[side]
        left = (strength - residual_ratio) / (1 - residual_ratio) if residual_ratio < 1 else 1.0
        hardening = spring_slope(hinge, strength * hinge.hardening_ratio[side])
        softening = spring_slope(hinge, left * hinge.softening_ratio[side])
    yields_at, residual = yield_and_residual(hinge, side, yields_at, intercept)
    start = yields_at * (1 - hardening / elastic)
    cap_strain = (intercept - start) / (hardening - spring_slope(hinge, hinge.softening_ratio[side]))
    return start, hardening, cap_strain, softening, residual


@kernel
def _envelope(branches: tuple[float, float, float, float, float], eps: float) -> tuple[float, float]:
    start, hardening, cap_strain, softening, residual = branches
    if eps <= cap_strain:
        return start + hardening * eps, hardening
    stress = start + hardening * cap_strain + softening * (eps - cap_strain)
    return (stress, softening) if stress > residual else (residual, FLAT)
