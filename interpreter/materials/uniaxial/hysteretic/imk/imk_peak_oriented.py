"""The later form of the peak-oriented hinge: IMKPeakOriented."""

from __future__ import annotations

from math import nan

import numpy as np

from interpreter.arrays import Floats
from interpreter.compiled import kernel
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.hysteretic.imk.backbone import backbone
from interpreter.materials.uniaxial.hysteretic.imk.later_hinge import FLAT, LaterHinge, loss, secant
from interpreter.materials.uniaxial.hysteretic.imk.reloading import Point, along, is_above_path, pinch_point
from interpreter.materials.uniaxial.hysteretic.ranges import require
from interpreter.materials.uniaxial.point_law import Sides, State


@declared(
    "uniaxialMaterial IMKPeakOriented",
    example="uniaxialMaterial IMKPeakOriented 9 2e6 0.03 0.2 0.4 1e4 1.1 0.4 0.03 0.2 0.4 1e4 1.1 0.4"
    " 2 2 2 2 1 1 1 1 1 1",
)
class IMKPeakOriented(LaterHinge):
    """A hinge that softens after its peak, reloads towards its earlier peak, and deteriorates in cycles.

    Its elastic stiffness is Ke, and it yields at Fy. It then hardens over a deformation dp, up to the peak FmaxFy × Fy,
    which is called the cap. After the cap the force falls, at a slope that would reach zero after a further deformation
    dpc. It keeps the residual force FresFy × Fy, and breaks at the deformation du. Give positive numbers for both
    directions, Pos and Neg.

    There are four modes of deterioration: of the yield strength (S), the cap (C), the reloading stiffness (A) and the
    unloading stiffness (K). For each mode, Lamda × FyPos is the energy that the hinge can dissipate, and c is the
    exponent. A large Lamda turns that mode off. DPos and DNeg scale the first three losses in each direction.
    """

    Lamda_S: float
    Lamda_C: float
    Lamda_A: float
    Lamda_K: float
    c_S: float
    c_C: float
    c_A: float
    c_K: float
    D_pos: float
    D_neg: float

    state = (
        "heading",
        "energy",
        "energy_before",  # the work done up to this excursion
        "unloading_slope",
        "flowing",  # the stress is on the reloading path or the envelope
        "yielded",
        "broken",  # it has passed du, or an energy capacity is spent
        ("strength", 2),
        ("hardening", 2),
        ("intercept", 2),  # the falling line's stress at zero strain
        ("peak", 2),  # the strain that reloading aims at
        ("turn_strain", 2),  # where each side last began to unload
        ("turn_stress", 2),
        # The points of the reloading path, on the side that has the stress. One that is left out repeats the last.
        ("start", 2),
        ("pinch", 2),
        ("detour", 2),
        ("target", 2),
    )

    def check(self, builder: Builder) -> None:
        super().check(builder)
        require(self, "0 or more", "Lamda_A")
        require(self, "positive", "c_A")

    @property
    def deterioration_rate(self) -> Sides:
        return self.D_pos, self.D_neg

    @property
    def pinching(self) -> tuple[float, float]:
        """The shares of the permanent strain and of the slope, up to the pinch. NaN if it has none."""
        return nan, nan

    def initial_state(self) -> dict[str, float | Floats]:
        fy = np.array(self.yield_strength)
        return super().initial_state() | {"peak": fy / self.Ke, "turn_strain": fy / self.Ke, "turn_stress": fy}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step = strain - last.strain
        if step == 0:
            return
        sign, ahead = (1.0, 0) if step > 0 else (-1.0, 1)
        eps, old_eps, old_stress = sign * strain, sign * last.strain, sign * last.stress

        if last.flowing and last.heading == -sign:
            _turn_back(self, trial, 1 - ahead, (-old_eps, -old_stress))
        elastic_stress = old_stress + trial.unloading_slope * abs(step)
        crosses = old_stress <= 0 and elastic_stress > 0 and last.yielded != 0
        if crosses:
            _begin_excursion(self, trial, ahead, old_eps - old_stress / trial.unloading_slope)

        stress, tangent, flows = elastic_stress, trial.unloading_slope, False
        if elastic_stress > 0 and eps > trial.start[0]:
            bound, slope = _bound(self, trial, ahead, eps)
            flows = bound < elastic_stress or crosses or (last.yielded != 0 and old_eps < trial.target[0])
            if flows:
                stress, tangent = bound, slope
        if trial.broken or eps >= self.ultimate_strain[ahead]:
            stress, tangent, trial.broken = 0.0, 0.0, 1.0
        trial.stress, trial.tangent = sign * stress, secant(self, stress - old_stress, abs(step), tangent or FLAT)
        trial.heading, trial.flowing, trial.yielded = sign, flows, flows or last.yielded != 0
        trial.energy += (old_stress + stress) * abs(step) / 2


@kernel
def _point(pair: Floats) -> Point:
    return pair[0], pair[1]


@kernel
def _set_path(trial: State, start: Point, pinch: Point, detour: Point, target: Point) -> None:
    trial.start[0], trial.start[1] = start
    trial.pinch[0], trial.pinch[1] = pinch
    trial.detour[0], trial.detour[1] = detour
    trial.target[0], trial.target[1] = target


@kernel
def _turn_back(hinge: IMKPeakOriented, trial: State, side: int, turn: Point) -> None:
    """Begin to unload from a point on that side. If the stress keeps its sign, reloading goes on from there."""
    trial.turn_strain[side], trial.turn_stress[side] = turn
    trial.peak[side] = max(trial.peak[side], turn[0])
    pinch = _point(trial.pinch) if trial.pinch[0] > turn[0] else turn
    _set_path(trial, turn, pinch, pinch, _point(trial.target) if trial.target[0] > turn[0] else turn)
    dissipated = trial.energy - turn[1] ** 2 / (2 * trial.unloading_slope)
    share = loss(hinge.Lamda_K * hinge.Fy_pos, hinge.c_K, dissipated - trial.energy_before, dissipated)
    if share == 1:
        trial.broken = 1.0
    else:
        trial.unloading_slope *= 1 - share


@kernel
def _begin_excursion(hinge: IMKPeakOriented, trial: State, ahead: int, unloaded_at: float) -> None:
    """Weaken the side ahead by the energy of the excursion that ends at the strain `unloaded_at`, and aim at it."""
    total, share = trial.energy, hinge.deterioration_rate[ahead]
    excursion, trial.energy_before = max(total - trial.energy_before, 0.0), total
    strength_loss = loss(hinge.Lamda_S * hinge.Fy_pos, hinge.c_S, excursion, total)
    cap_loss = loss(hinge.Lamda_C * hinge.Fy_pos, hinge.c_C, excursion, total)
    reloading_loss = loss(hinge.Lamda_A * hinge.Fy_pos, hinge.c_A, excursion, total)
    if max(strength_loss, cap_loss, reloading_loss) == 1:
        trial.broken = 1.0
    trial.strength[ahead] *= 1 - share * strength_loss
    trial.hardening[ahead] *= 1 - share * strength_loss
    trial.intercept[ahead] *= 1 - share * cap_loss
    trial.peak[ahead] *= 1 + share * reloading_loss

    peak, start = trial.peak[ahead], (unloaded_at, 0.0)
    target = peak, max(_envelope(hinge, trial, ahead, peak)[0], hinge.residual_strength[ahead])
    pinch = pinch_point(start, target, trial.unloading_slope, hinge.pinching[0], hinge.pinching[1])
    turn = trial.turn_strain[ahead], trial.turn_stress[ahead]
    detour = turn if turn[1] < target[1] and is_above_path(turn, pinch, target) else pinch
    _set_path(trial, start, pinch, detour, target)


@kernel
def _bound(hinge: IMKPeakOriented, trial: State, ahead: int, eps: float) -> tuple[float, float]:
    """The stress and the slope on the reloading path, or on the envelope beyond it."""
    if eps >= trial.target[0]:
        return _envelope(hinge, trial, ahead, eps)
    if eps < trial.detour[0]:
        return along(_point(trial.start), _point(trial.pinch), _point(trial.detour), eps)
    return along(_point(trial.detour), _point(trial.detour), _point(trial.target), eps)


@kernel
def _envelope(hinge: IMKPeakOriented, trial: State, side: int, eps: float) -> tuple[float, float]:
    strength, slope = trial.strength[side], trial.hardening[side]
    hardening, falling = (
        (strength * (1 - slope / hinge.Ke), slope),
        (trial.intercept[side], hinge.first_softening[side]),
    )
    return backbone(hardening, falling, hinge.residual_strength[side], eps)
