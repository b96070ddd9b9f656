"""The concrete of Chang and Mander (1994), with the simpler cycles of Waugh (2009): Concrete07.

Cycles follow straight lines, return to the points at which they left the envelopes, and do not move the envelope of
tension. The law is written once, for a step towards the side `ahead`.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import isinf

from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.concrete.chang_mander import (
    COMPRESSION,
    TENSION,
    Envelope,
    Point,
    on_envelope,
    on_transition,
    opposite_strain,
    set_unloading,
    transition_exponent,
)
from interpreter.materials.uniaxial.concrete.compression import compressive
from interpreter.materials.uniaxial.point_law import NO_STEP, CompiledMaterial, State

CONCRETE07 = Difference(
    "A `Concrete07` with only slight tension between heavy compressions, or with a step that spans a whole unloading",
    "can jump in stress by more than ft, even to a tension as great as fc",
    "follows a straight line there. Cycles of growing size agree, but one random history in six differs by over 1%",
    "use `ConcreteCM`",
)
NO_DESCENT = Difference(
    "A `Concrete07` with an xp or xn of 1 or less",
    "can lose its tension before the peak",
    "follows each envelope as far as that strain, and then loses the stress",
    "give both values above 1",
)

# The stretches that a point can be on.
ENVELOPE = 0
UNLOADING = 1  # from the farthest point behind, to no stress
CROSSING = 2  # from there to the farthest point ahead
RELOADING = 3  # a chord to that point, after unloading in part
SHORTCUT = 4  # a chord from the crossing one way to the crossing the other way
OPEN = 5
CLOSING = 6  # from an open crack to the farthest compression
REOPENING = 7  # a chord from there to no stress
SPALLED = 8

# Concrete that has never been compressed heads for this strain, or once cracked, for this share of that at its peak.
LEAST_COMPRESSION, WEDGED_COMPRESSION = -2e-5, 0.05
# A crack that would close along a curve of a higher power closes along three lines. The first has a quarter
# of the slope of their chord.
SHARPEST_CLOSING = 100.0


@declared("uniaxialMaterial Concrete07", example="uniaxialMaterial Concrete07 9 -30e3 -0.002 26e6 3e3 0.0002 2 2.3 3.9")
class Concrete07(CompiledMaterial):
    """Chang and Mander's concrete, which unloads and reloads along straight lines. Its cracks close gradually.

    The envelopes are Tsai's curves, with the modulus Ec and the shape factor r. The peak in compression is fc at the
    strain ec, and both may have either sign. The peak in tension is ft at the strain et. Beyond the strains xn × ec and
    xp × et, the stress falls to zero along a straight line.
    """

    fc: float
    ec: float
    Ec: Positive
    ft: NotNegative
    et: NotNegative
    xp: Positive
    xn: Positive
    r: Positive

    state = (
        "heading",
        "stretch",
        "cracked",
        "closing_from",
        "turn_strain",  # this and the next three are a chord: its start, slope and end
        "turn_stress",
        "chord_slope",
        "aim",
        ("farthest_strain", 2),
        ("farthest_stress", 2),
        ("secant", 2),
        ("plastic_strain", 2),
        ("plastic_slope", 2),
    )

    def check(self, builder: Builder) -> None:
        self.fc, self.ec, _, _ = compressive(self.fc, self.ec, 0.0, 0.0)

    def differences_in_cycles(self) -> Iterator[Difference]:
        yield CONCRETE07

    def differences(self) -> Iterator[Difference]:
        if min(self.xp, self.xn) <= 1:
            yield NO_DESCENT

    def _envelope(self, strength: float, peak: float, critical_x: float) -> Envelope:
        """One that is not falling at its critical strain ends there."""
        envelope = Envelope.through(strength, peak, self.Ec, self.r, critical_x)
        return envelope._replace(last_x=critical_x) if isinf(envelope.last_x) else envelope

    @property
    def envelopes(self) -> tuple[Envelope, Envelope]:
        tension = self._envelope(self.ft if self.et else 0.0, self.et, self.xp)
        return tension, self._envelope(self.fc, self.ec, self.xn)

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.Ec, "cracked": self.ft * self.et == 0}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step = strain - last.strain
        if last.stretch == SPALLED:
            return
        if abs(step) < NO_STEP:
            trial.strain = last.strain
            return
        ahead, trial.heading = (TENSION, 1.0) if step > 0 else (COMPRESSION, -1.0)
        if last.heading == 0 and ahead == COMPRESSION:
            # Only the very first step damages tension, as the same excursion would.
            _reach(self, trial, TENSION, strain / self.ec * self.envelopes[TENSION][1])
        elif trial.heading == -last.heading:
            _reverse(self, last, trial, ahead)
        _pass_ends(trial, ahead, strain)
        if trial.stretch == ENVELOPE:
            stress, tangent = on_envelope(self.envelopes[ahead], strain)
            if stress == 0 and ahead == TENSION:
                trial.stretch, trial.cracked = OPEN, 1.0
            elif stress == 0:
                trial.stretch = SPALLED
        elif trial.stretch == UNLOADING:
            farthest = trial.farthest_strain[1 - ahead], trial.farthest_stress[1 - ahead], self.Ec
            stress, tangent = _on_three_lines(farthest, _unloaded(trial, 1 - ahead), strain, self.ft)
        elif trial.stretch == CROSSING:
            stress, tangent = _on_three_lines(_unloaded(trial, 1 - ahead), _farthest(trial, ahead), strain, self.ft)
        elif trial.stretch == CLOSING:
            stress, tangent = _on_closing(trial, strain)
        elif trial.stretch == OPEN:
            stress, tangent = 0.0, 0.0
        else:
            stress, tangent = trial.turn_stress + trial.chord_slope * (strain - trial.turn_strain), trial.chord_slope
        trial.stress, trial.tangent = stress, tangent


@kernel
def _farthest(state: State, side: int) -> Point:
    return state.farthest_strain[side], state.farthest_stress[side], state.secant[side]


@kernel
def _unloaded(state: State, side: int) -> Point:
    return state.plastic_strain[side], 0.0, state.plastic_slope[side]


@kernel
def _on_three_lines(start: Point, end: Point, strain: float, greatest_jump: float) -> tuple[float, float]:
    """Along the tangents at two points, with their corner cut off half way from each, or failing that, on the chord.

    A corner that lies before the start makes the stress jump there.
    """
    length = end[0] - start[0]
    if length == 0:
        return end[1], end[2]
    secant = (end[1] - start[1]) / length
    # As shares of the way.
    corner, covered = (secant - end[2]) / (start[2] - end[2]), (strain - start[0]) / length
    # How far the middle line is from the chord.
    rise = (start[2] - secant) * corner / 2 * length
    jump = 0.0 if corner >= 0 else rise if corner > -1 else (secant - end[2]) * length
    if start[2] == end[2] or corner > 1 or abs(jump) > greatest_jump:
        return start[1] + secant * (strain - start[0]), secant
    if covered < corner / 2:
        return start[1] + start[2] * (strain - start[0]), start[2]
    if covered < (1 + corner) / 2:
        return start[1] + rise + secant * (strain - start[0]), secant
    return end[1] + end[2] * (strain - end[0]), end[2]


@kernel
def _on_closing(state: State, strain: float) -> tuple[float, float]:
    start, end = (state.closing_from, 0.0, 0.0), _farthest(state, COMPRESSION)
    if transition_exponent(start, end) <= SHARPEST_CLOSING:
        return on_transition(start, end, strain)
    return _on_three_lines((start[0], 0.0, end[1] / (end[0] - start[0]) / 4), end, strain, 0.0)


@kernel
def _reach(concrete: State, state: State, side: int, strain: float) -> None:
    """Make the envelope's point at that strain the farthest on its side."""
    envelope = concrete.envelopes[side]
    stress = on_envelope(envelope, strain)[0]
    state.farthest_strain[side], state.farthest_stress[side] = strain, stress
    # Tension is lost before the strain is back at zero.
    set_unloading(state, side, envelope, strain / envelope[1], stress / strain if side == TENSION else 0.0)


@kernel
def _reverse(concrete: State, last: State, trial: State, ahead: int) -> None:
    """On a chord of reloading or reopening, a point simply goes back."""
    if last.stretch == ENVELOPE:
        trial.stretch = UNLOADING
        _reach(concrete, trial, 1 - ahead, last.strain)
        if trial.farthest_strain[COMPRESSION] == 0:
            _reach(concrete, trial, COMPRESSION, LEAST_COMPRESSION)
    elif last.stretch == OPEN:
        trial.stretch, trial.closing_from = CLOSING, last.strain
        if last.farthest_strain[COMPRESSION] == 0:
            _reach(concrete, trial, COMPRESSION, WEDGED_COMPRESSION * concrete.ec)
    elif last.stretch not in (RELOADING, REOPENING):
        if last.stretch == UNLOADING:
            trial.stretch, aim, stress = RELOADING, last.farthest_strain[ahead], last.farthest_stress[ahead]
        elif last.stretch == CLOSING:
            trial.stretch, aim, stress = REOPENING, last.strain - last.stress / last.secant[COMPRESSION], 0.0
        else:
            trial.stretch, aim = SHORTCUT, opposite_strain(last, ahead, last.strain)
            stress = _on_three_lines(_unloaded(last, 1 - ahead), _farthest(last, ahead), aim, concrete.ft)[0]
        trial.turn_strain, trial.turn_stress, trial.aim = last.strain, last.stress, aim
        trial.chord_slope = (stress - last.stress) / (aim - last.strain) if aim != last.strain else 0.0


@kernel
def _pass_ends(state: State, ahead: int, strain: float) -> None:
    """Go on from stretch to stretch, as far as the one that holds the strain."""
    heading = state.heading
    if state.stretch in (RELOADING, REOPENING, SHORTCUT):
        is_forward = heading * (state.aim - state.turn_strain) > 0
        if heading * (strain - (state.aim if is_forward else state.turn_strain)) > 0:
            if state.stretch == SHORTCUT:
                state.stretch = CROSSING
            elif state.stretch == REOPENING:
                state.stretch = OPEN if ahead == TENSION else CLOSING
            elif not is_forward:
                state.stretch = UNLOADING
    if state.stretch == UNLOADING and heading * (strain - state.plastic_strain[1 - ahead]) > 0:
        state.stretch = OPEN if state.cracked else CROSSING
    if heading * (strain - state.farthest_strain[ahead]) >= 0 and not (state.cracked and ahead == TENSION):
        state.stretch = ENVELOPE
