"""The complete cyclic concrete of Chang and Mander (1994): ConcreteCM.

Towards each side there is one route to the envelope, of smooth stretches. A reversal either lays a new route, or starts
an inner curve that leads back to one. The law is written once, for a step towards the side `ahead`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY
from math import sqrt
from typing import Annotated, Any

from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive, bounded, read_integer
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.concrete.chang_mander import (
    COMPRESSION,
    TENSION,
    Envelope,
    Point,
    is_too_sharp,
    on_envelope,
    on_transition,
    opposite_strain,
    set_unloading,
    transition_exponent,
)
from interpreter.materials.uniaxial.concrete.compression import compressive
from interpreter.materials.uniaxial.point_law import NO_STEP, CompiledMaterial, State

HEALED_CRACK = Difference(
    "A `ConcreteCM` that has cracked right through, and whose crack closes in part and opens again",
    "can give it back its tensile strength, with a jump in the stress",
    "leaves it cracked",
    "give xcrp a large value, such as 10000",
)
POSITIVE_STRENGTH = Difference(
    "A `ConcreteCM` with a positive fpcc or epcc",
    "gives tension under a compressive strain",
    "takes both as negative",
    "write them with minus signs",
)
SHAPE_OF_ONE = Difference(
    "A `ConcreteCM` with an rc or rt of exactly 1",
    "uses a base-10 logarithm in Tsai's curve, which then rises above the strength",
    "uses the natural logarithm, which is the limit of the curve",
    "use 1.001",
)

ZeroOrOne = Annotated[int, bounded(read_integer, lambda number: number in (0, 1), "0 or 1")]

# The stretches that a point can be on. A route is named after its first.
ENVELOPE = 0
UNLOADING = 1  # from the farthest point behind, to no stress
CROSSING = 2  # from there to the farthest strain ahead, at a stress that the cycle has lowered
RELOADING = 3  # to the same point, after unloading in part
CLOSING = 4  # to the same point, from an open crack
REJOINING = 5  # from there to the envelope
OPEN = 6
INNER = 7

# A cycle loses no stress until the strain has reached these shares of that at the peak.
UNDAMAGED_TENSION, UNDAMAGED_COMPRESSION = 0.5, 0.1
# No member is stretched this far.
UNREACHED_STRAIN = 0.2


@declared(
    "uniaxialMaterial ConcreteCM",
    example="uniaxialMaterial ConcreteCM 9 -30e3 -0.002 27e6 7 1.035 2e3 0.0001 1.2 10000",
    json_keys={"GapClose": "Gap"},
)
class ConcreteCM(CompiledMaterial):
    """Chang and Mander's concrete, with smooth cycles in compression and tension. Its cracks close gradually.

    The envelopes are Tsai's curves, with the modulus Ec. In compression, the peak is fpcc at the strain epcc, and the
    shape factor is rc. In tension, the peak is ft at the strain et, and the shape factor is rt. Beyond the strains xcrn
    × epcc and xcrp × et, the envelopes are straight lines. An xcrp of 10000 gives tension stiffening.

    If mon is 1, the stress stays on the envelopes. With -GapClose 1, cracks close more gradually.
    """

    fpcc: float
    epcc: float
    Ec: Positive
    rc: Positive
    xcrn: Positive
    ft: NotNegative
    et: NotNegative
    rt: Positive
    xcrp: Positive
    mon: ZeroOrOne = 0
    _: KW_ONLY
    GapClose: ZeroOrOne = 0

    state = (
        "heading",
        "stretch",
        "cracked",
        "tension_origin",  # compression moves the envelope of tension
        "turn_strain",  # this and the next are the start of an inner curve
        "turn_stress",
        ("aim", 2),  # the strain at which an inner curve meets the route
        ("route", 2),
        ("route_strain", 2),  # this and the next are the start of reloading or closing
        ("route_stress", 2),
        ("farthest_strain", 2),
        ("farthest_stress", 2),
        ("secant", 2),
        ("plastic_strain", 2),
        ("plastic_slope", 2),
    )

    def check(self, builder: Builder) -> None:
        compressive(self.fpcc, self.epcc, 0.0, 0.0)

    def differences(self) -> Iterator[Difference]:
        if self.fpcc > 0 or self.epcc > 0:
            yield POSITIVE_STRENGTH
        if 1 in (self.rc, self.rt):
            yield SHAPE_OF_ONE

    def differences_in_cycles(self) -> Iterator[Difference]:
        if not self.mon and 0 < self.tension.last_x * self.et < UNREACHED_STRAIN:
            yield HEALED_CRACK

    def words(self) -> Iterable[Any]:
        """OpenSees takes mon or -GapClose, but not both."""
        constants = self.fpcc, self.epcc, self.Ec, self.rc, self.xcrn, self.ft, self.et, self.rt, self.xcrp
        return self.type_name, *constants, *((1,) if self.mon else ("-GapClose", 1) if self.GapClose else ())

    @property
    def compression(self) -> Envelope:
        return Envelope.through(-abs(self.fpcc), -abs(self.epcc), self.Ec, self.rc, self.xcrn)

    @property
    def tension(self) -> Envelope:
        return Envelope.through(self.ft if self.et else 0.0, self.et, self.Ec, self.rt, self.xcrp)

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.Ec, "cracked": self.tension.strength == 0}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step = strain - last.strain
        if abs(step) < NO_STEP:
            trial.strain = last.strain
            return
        if self.mon:
            trial.stress, trial.tangent = _on_envelope(self, trial, TENSION if strain > 0 else COMPRESSION, strain)
            return
        ahead, trial.heading = (TENSION, 1.0) if step > 0 else (COMPRESSION, -1.0)
        if trial.heading == -last.heading:
            _reverse(self, last, trial, ahead)
        is_inner = trial.stretch == INNER and trial.heading * (strain - trial.aim[ahead]) < 0
        stretch, stress, tangent = _on_route(self, trial, ahead, trial.aim[ahead] if is_inner else strain)
        if is_inner:
            turn = trial.turn_strain, trial.turn_stress, self.Ec
            stress, tangent = on_transition(turn, (trial.aim[ahead], stress, tangent), strain)
        elif stretch == ENVELOPE and ahead == TENSION and stress == 0:
            trial.stretch, trial.cracked = OPEN, 1.0
        else:
            trial.stretch = stretch
        trial.stress, trial.tangent = stress, tangent


@kernel
def _on_envelope(concrete: State, state: State, side: int, strain: float) -> tuple[float, float]:
    if side == TENSION:
        return on_envelope(concrete.tension, strain - state.tension_origin)
    return on_envelope(concrete.compression, strain)


@kernel
def _excursion(concrete: State, state: State, side: int) -> float:
    """The farthest strain on that side, as a multiple of that at its peak."""
    if side == TENSION:
        return float(abs(state.farthest_strain[side] - state.tension_origin) / concrete.tension[1])
    return float(state.farthest_strain[side] / concrete.compression[1])


@kernel
def _set_unloadings(concrete: State, state: State) -> None:
    set_unloading(state, COMPRESSION, concrete.compression, _excursion(concrete, state, COMPRESSION), 0.0)
    # Tension is lost before the strain is back at the one that compression left.
    reach = state.farthest_strain[TENSION] - state.plastic_strain[COMPRESSION]
    least_secant = abs(state.farthest_stress[TENSION] / reach) if reach != 0 else 0.0
    set_unloading(state, TENSION, concrete.tension, _excursion(concrete, state, TENSION), least_secant)
    state.plastic_slope[TENSION] *= concrete.GapClose


@kernel
def _shift_tension(concrete: State, state: State) -> None:
    """Compression damages tension as the same excursion would, and moves its envelope to follow the plastic strain."""
    x, crushing = _excursion(concrete, state, TENSION), _excursion(concrete, state, COMPRESSION)
    elongation = max(x, crushing) * concrete.tension[1]
    if x < crushing:
        state.tension_origin, state.farthest_strain[TENSION] = 0.0, elongation
        state.farthest_stress[TENSION] = on_envelope(concrete.tension, elongation)[0]
    _set_unloadings(concrete, state)
    mean_slope = (state.secant[TENSION] + state.plastic_slope[COMPRESSION]) / 2
    state.farthest_strain[TENSION] = state.plastic_strain[COMPRESSION] + state.farthest_stress[TENSION] / mean_slope
    state.tension_origin = state.farthest_strain[TENSION] - elongation


@kernel
def _reverse(concrete: State, last: State, trial: State, ahead: int) -> None:
    behind, left = 1 - ahead, last.stretch
    if left in (ENVELOPE, REJOINING):
        trial.route[TENSION] = trial.route[COMPRESSION] = UNLOADING
        trial.farthest_strain[behind], trial.farthest_stress[behind] = last.strain, last.stress
        if behind == TENSION:
            trial.farthest_stress[behind] = _on_envelope(concrete, trial, behind, last.strain)[0]
        elif not trial.cracked:
            _shift_tension(concrete, trial)
        _set_unloadings(concrete, trial)
    elif left in (UNLOADING, OPEN):
        trial.route[ahead] = RELOADING if left == UNLOADING else CLOSING
        trial.route_strain[ahead], trial.route_stress[ahead] = last.strain, last.stress
        if left == OPEN:
            trial.farthest_stress[ahead] = _on_envelope(concrete, trial, ahead, trial.farthest_strain[ahead])[0]
            _set_unloadings(concrete, trial)
    else:
        trial.stretch, trial.turn_strain, trial.turn_stress = INNER, last.strain, last.stress
        if left != INNER:
            trial.aim[behind] = last.strain
        if left == RELOADING:
            trial.aim[ahead] = trial.route_strain[behind]
            trial.route[ahead] = UNLOADING
        elif left == CROSSING:
            trial.aim[ahead] = opposite_strain(trial, ahead, last.strain)
            trial.route[TENSION] = trial.route[COMPRESSION] = UNLOADING
        elif left == CLOSING:
            trial.aim[ahead] = last.strain - last.stress / trial.secant[behind]
            trial.route[ahead] = OPEN


@kernel
def _return_point(
    concrete: State, state: State, side: int, from_strain: float, from_stress: float
) -> tuple[Point, float]:
    """The point at the farthest strain after unloading as far as another, and the strain that rejoins the envelope."""
    strain, stress, x = state.farthest_strain[side], state.farthest_stress[side], _excursion(concrete, state, side)
    if stress == 0:
        return (strain, 0.0, concrete.Ec if x == 0 else 0.0), strain
    if side == TENSION:
        loss, overshoot = 0.15 if x >= UNDAMAGED_TENSION else 0.0, 0.22 * (strain - state.tension_origin)
    else:
        loss, overshoot = 0.09 * sqrt(x) if x >= UNDAMAGED_COMPRESSION else 0.0, strain / (1.15 + 2.75 * x)
    unloaded = (strain - from_strain) / (strain - state.plastic_strain[side])
    stress *= 1 - loss * unloaded
    slope = min(concrete.Ec, (stress - from_stress) / (strain - from_strain))
    return (strain, stress, slope), strain + overshoot * unloaded


@kernel
def _on_route(concrete: State, state: State, ahead: int, strain: float) -> tuple[float, float, float]:
    """The stretch, stress and tangent at a strain on the route towards that side."""
    behind, heading, stretch = 1 - ahead, state.heading, state.route[ahead]
    start = state.route_strain[ahead], state.route_stress[ahead], concrete.Ec if stretch == RELOADING else 0.0
    if stretch == UNLOADING:
        start = state.plastic_strain[behind], 0.0, state.plastic_slope[behind]
        if heading * (strain - start[0]) <= 0:
            farthest = state.farthest_strain[behind], state.farthest_stress[behind], concrete.Ec
            stress, tangent = on_transition(farthest, start, strain)
            return stretch, stress, tangent
        stretch = OPEN if state.cracked else CROSSING
    if stretch == OPEN:
        return stretch, 0.0, 0.0
    if stretch != ENVELOPE:
        unloaded_to = (start[0], start[1]) if stretch == RELOADING else (state.plastic_strain[ahead], 0.0)
        end, rejoining_strain = _return_point(concrete, state, ahead, unloaded_to[0], unloaded_to[1])
        if heading * (strain - end[0]) <= 0:
            if stretch == CROSSING and ahead == COMPRESSION and _closes_abruptly(concrete, state, start, end, strain):
                closure = strain - state.plastic_strain[ahead]
                return (stretch, end[2] * closure, end[2]) if closure < 0 else (stretch, 0.0, 0.0)
            stress, tangent = on_transition(start, end, strain)
            return stretch, stress, tangent
        if heading * (strain - rejoining_strain) <= 0:
            stress, tangent = _on_envelope(concrete, state, ahead, rejoining_strain)
            stress, tangent = on_transition(end, (rejoining_strain, stress, tangent), strain)
            return float(REJOINING), stress, tangent
    stress, tangent = _on_envelope(concrete, state, ahead, strain)
    return float(ENVELOPE), stress, tangent


@kernel
def _closes_abruptly(concrete: State, state: State, start: Point, end: Point, strain: float) -> bool:
    """In concrete that has hardly been compressed, a crack that has no smooth curve bears nothing until it is shut."""
    if _excursion(concrete, state, COMPRESSION) >= UNDAMAGED_COMPRESSION:
        return False
    exponent = transition_exponent(start, end)
    return exponent <= 0 or is_too_sharp(exponent, strain - start[0])
