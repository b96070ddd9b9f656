"""The earlier form of the peak-oriented hinge: ModIMKPeakOriented."""

from __future__ import annotations

from collections.abc import Iterator
from math import isnan, nan
from typing import ClassVar

from dsl.errors import not_supported
from interpreter.compiled import kernel
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.hysteretic.imk.backbone import backbone
from interpreter.materials.uniaxial.hysteretic.imk.earlier_hinge import (
    EarlierHinge,
    end_excursion,
    loss,
    unloading_loss,
    yield_and_residual,
)
from interpreter.materials.uniaxial.hysteretic.imk.reloading import along, is_above_path, pinch_point
from interpreter.materials.uniaxial.hysteretic.ranges import require
from interpreter.materials.uniaxial.point_law import Sides, State

_EITHER = "A `ModIMKPeakOriented` or `ModIMKPinching` hinge"
SPENT_CAPACITY = Difference(
    f"{_EITHER} that has nearly spent an energy capacity, Lamda × My",
    "can lose or regain strength in a jump",
    "follows the papers, which can differ by over 1% of the peak",
    "use its successor, `IMKPeakOriented` or `IMKPinching`",
)
NO_CAP_CAPACITY = Difference(
    f"{_EITHER} with a LamdaC of 0",
    "loses all its strength when the stress first changes sign after yielding",
    "turns that mode of deterioration off, as OpenSees' manual says",
    "give a large LamdaC",
)
MOD_IMK_EXPONENT = Difference(
    f"{_EITHER} with an exponent c other than 1",
    "can forget after a small cycle that it has yielded, and unload along its envelope",
    "keeps its loops",
    "give c = 1",
)

# The tangent where the stress is constant. OpenSees has this in place of 0.
FLAT = 1e-7


@declared(
    "uniaxialMaterial ModIMKPeakOriented",
    example="uniaxialMaterial ModIMKPeakOriented 9 2e6 0.01 0.01 1e4 -1e4"
    " 2 2 2 2 1 1 1 1 0.03 0.03 0.2 0.2 0.4 0.4 0.4 0.4 1 1",
)
class ModIMKPeakOriented(EarlierHinge):
    """The earlier form of IMKPeakOriented: a hinge that reloads towards its peak, and deteriorates in cycles.

    Its elastic stiffness is K0, and it yields at the moment My. It then hardens with the slope as × K0 over a rotation
    thetaP, up to its peak, which is called the cap. After the cap the moment falls, at a slope that would reach zero
    after a further rotation thetaPc. It keeps the residual moment Res × My, and breaks at the rotation thetaU. These
    arguments have one value for each direction of bending. MyNeg is negative.

    There are four modes of deterioration: of the yield strength (S), the cap (C), the reloading stiffness (A) and the
    unloading stiffness (K). For the first three, Lamda × MyPlus is the energy that the hinge can dissipate. For K, it
    is half of that energy. c is the exponent of each mode, and a Lamda of 0 turns the mode off. DPlus and DNeg scale
    the loss of strength in each direction. nFactor must be 0.
    """

    json_names: ClassVar[tuple[str, ...]] = (
        *("Ke0", "AlfaPos", "AlfaNeg", "My_pos", "My_neg", "Ls", "Ld", "La", "Lk", "Cs", "Cd", "Ca", "Ck"),
        *("ThetaPpos", "ThetaPneg", "ThetaPCpos", "ThetaPCneg", "ResfacPos", "ResfacNeg", "FracDispPos"),
        *("FracDispNeg", "DPos", "DNeg", "nFactor"),
    )
    state = (
        "heading",
        "energy",
        "energy_before",  # the work done up to this excursion
        "flowing",  # the stress is on the reloading path or the envelope
        "at_peak",  # it is on the envelope
        "yielded",
        "broken",
        "unloaded_at",  # the strain at which the stress last changed sign
        "unloading_left",  # this and the next two are the shares that deterioration has left
        ("strength_left", 2),
        ("cap_left", 2),
        ("peaks", 2),  # the strains that reloading aims at
        ("turn_strain", 2),  # where each side last began to unload
        ("turn_stress", 2),
    )

    def check(self, builder: Builder) -> None:
        super().check(builder)
        require(self, "0 or more", "Lamda_A", "c_A")
        require(self, "between -1 and 1", "as_Plus", "as_Neg")
        if self.nFactor:
            remedy = "Leave it out, and give the spring's own stiffness and slopes."
            raise not_supported(f"{self.type_name} with an nFactor other than 0", remedy)

    def differences(self) -> Iterator[Difference]:
        modes = (self.Lamda_S, self.c_S), (self.Lamda_C, self.c_C), (self.Lamda_A, self.c_A), (self.Lamda_K, self.c_K)
        if any(capacity for capacity, _ in modes):
            yield SPENT_CAPACITY
        if self.Lamda_C == 0:
            yield NO_CAP_CAPACITY
        if any(capacity and exponent != 1 for capacity, exponent in modes):
            yield MOD_IMK_EXPONENT

    @property
    def pinching(self) -> tuple[float, float, float]:
        """The shares of the slope on each side, and of the permanent strain, up to the pinch. NaN if it has none."""
        return nan, nan, nan

    def initial_state(self) -> dict[str, float | Sides]:
        state = super().initial_state()
        return state | {"turn_strain": state["peaks"], "turn_stress": self.yield_strength}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step = strain - last.strain
        if step == 0:
            return
        sign, ahead, behind = (1.0, 0, 1) if step > 0 else (-1.0, 1, 0)
        eps, old_eps, old_stress = sign * strain, sign * last.strain, sign * last.stress
        trial.heading = sign
        # The hinge also breaks if deterioration has moved the peak ahead that far.
        if last.broken or max(eps, last.peaks[ahead]) >= self.ultimate_strain[ahead]:
            trial.stress, trial.tangent, trial.broken = 0.0, FLAT, 1.0
            return

        reverses = last.heading == -sign and last.yielded != 0
        if reverses:
            trial.unloading_left *= 1 - unloading_loss(self, last)
            if trial.unloading_left <= 0:
                trial.stress, trial.tangent, trial.broken = 0.0, FLAT, 1.0
                return
        tangent = self.K0 * trial.unloading_left
        stress = old_stress + tangent * abs(step)
        # OpenSees forgets a turn on the reloading path, if the same step changes the stress's sign.
        if reverses and old_stress < 0 and (stress < 0 or last.at_peak):
            trial.turn_strain[behind], trial.turn_stress[behind] = -old_eps, -old_stress
        crosses = old_stress <= 0 and stress > 0 and last.yielded != 0
        if crosses:
            trial.unloaded_at = sign * (old_eps - old_stress / tangent)

        trial.at_peak, trial.flowing = eps >= last.peaks[ahead], crosses
        if trial.at_peak:
            stress, tangent = _envelope(self, trial, ahead, eps)
            trial.peaks[ahead], trial.flowing, trial.yielded = eps, 1.0, 1.0
        elif stress > 0 and last.yielded and sign * trial.unloaded_at < eps:
            bound, slope = _reloading(self, trial, ahead, sign * trial.unloaded_at, eps)
            if bound < stress or (last.flowing and not reverses):
                stress, tangent, trial.flowing = bound, slope, 1.0
        trial.stress, trial.tangent = sign * stress, tangent or FLAT
        trial.energy += (old_stress + stress) * abs(step) / 2
        if crosses:
            excursion = trial.energy - last.energy_before
            trial.peaks[ahead] *= 1 + loss(self.Lamda_A * self.My_Plus, self.c_A, excursion, trial.energy)
            end_excursion(self, trial, ahead)


@kernel
def _reloading(
    hinge: ModIMKPeakOriented, trial: State, side: int, unloaded_at: float, eps: float
) -> tuple[float, float]:
    start, peak = (unloaded_at, 0.0), trial.peaks[side]
    target = peak, min(_envelope(hinge, trial, side, peak)[0], hinge.K0 * peak)
    if not isnan(hinge.pinching[2]):
        corner = pinch_point(start, target, hinge.K0 * trial.unloading_left, hinge.pinching[2], hinge.pinching[side])
    else:
        turn = trial.turn_strain[side], trial.turn_stress[side]
        corner = turn if turn[1] <= target[1] and is_above_path(turn, start, target) else start
    return along(start, corner, target, eps)


@kernel
def _envelope(hinge: ModIMKPeakOriented, trial: State, side: int, eps: float) -> tuple[float, float]:
    left, intercept = trial.strength_left[side], trial.cap_left[side] * hinge.intercept[side]
    if left == 0:
        return 0.0, 0.0
    strength, residual = yield_and_residual(hinge, side, left * hinge.yield_strength[side], intercept)
    slope = left * hinge.hardening_ratio[side] * hinge.K0
    hardening, falling = (strength * (1 - slope / hinge.K0), slope), (intercept, hinge.softening_ratio[side] * hinge.K0)
    return backbone(hardening, falling, residual, eps)
