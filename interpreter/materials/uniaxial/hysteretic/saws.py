"""A wood shear wall: SAWS.

The ten-parameter spring of Folz and Filiatrault (2001), from the CUREE-Caltech Woodframe Project. It unloads to one of
two pinching lines, slips along it, and reloads on a line that meets the envelope a little beyond the earlier peak.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from math import exp, inf

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.base import Stepping
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State

FIRST_LOOPS = Difference(
    "A `SAWS` material near the origin in its first loops, especially in a long step",
    "can repeat the last force, or leave a branch early or late",
    "follows the loop",
    "take steps that are small compared with FI / S0",
)
SAWS_TANGENT = Difference(
    "A `SAWS` material under `algorithm Linear` or `ExpressNewton`",
    "has a tangent on the curved envelope that is slightly too steep",
    "has the exact one",
    "use `algorithm Newton`",
)

# The branches. It unloads from the envelope or the reloading line, and crosses between the pinching lines.
_UNDAMAGED, _ENVELOPE, _RELOADING, _UNLOADING, _PINCHING, _CROSSING, _BROKEN = range(7)
# It has no loops until it has gone this many times as far as the pinching line's meeting with the envelope.
_UNDAMAGED_REACH = 1.05
# OpenSees has this in place of 0, in any units.
_BROKEN_SLOPE = 1e-8


@declared(
    "uniaxialMaterial SAWS",
    aliases=("SAWSMaterial",),
    example="uniaxialMaterial SAWS 9 17.5 3.1 0.052 2300 0.06 -0.07 1.15 0.045 0.8 1.1",
    class_name="SAWSMaterial",
)
class SAWS(CompiledMaterial):
    """A wood shear wall, with pinched loops.

    At the displacement d, its force is (F0 + R1 S0 d)(1 - exp(-S0 d / F0)). The force is greatest at d = DU, and then
    falls with the slope R2 × S0. The wall breaks where this falling line reaches 0, or meets the lower pinching line.

    It unloads with the slope R3 × S0, and slips with the slope R4 × S0 through the force FI. It reloads towards beta
    times its earlier peak. A greater alpha makes the reloading softer.
    """

    F0: Positive
    FI: Positive
    DU: Positive
    S0: Positive
    R1: NotNegative
    R2: float
    R3: Positive
    R4: NotNegative
    alpha: NotNegative
    beta: Positive

    # `heading` is the side that the branch leads to, or that it unloads from. An elastic line starts at the `turn`.
    state = "branch", "left_branch", "heading", "turn_strain", "turn_stress", ("peaks", 2)

    def check(self, builder: Builder) -> None:
        if self.R2 > 0:
            raise TclError(f"SAWS's R2 must be negative, not {self.R2:g}", "R2 × S0 is the slope after the peak.")
        if self.FI + self.R4 * self.S0 * self.DU >= self.FU:
            raise TclError(
                f"SAWS's pinching line, FI + R4 × S0 × d, is above the envelope's peak force of {self.FU:g} at DU",
                "Give a smaller FI or R4. FI is below F0.",
            )

    def differences_in_cycles(self) -> Iterator[Difference]:
        yield FIRST_LOOPS

    def differences_in(self, stepping: Stepping) -> Iterator[Difference]:
        if stepping.trusts_tangent:
            yield SAWS_TANGENT

    def _rising_force(self, d: float) -> float:
        return (self.F0 + self.R1 * self.S0 * d) * (1 - exp(-self.S0 * d / self.F0))

    @property
    def FU(self) -> float:
        return self._rising_force(self.DU)

    @cached_property
    def first_meeting(self) -> float:
        """Of the pinching line and the envelope."""
        low, high = 0.0, self.DU
        for _ in range(60):
            d = (low + high) / 2
            low, high = (d, high) if self._rising_force(d) < self.FI + self.R4 * self.S0 * d else (low, d)
        return high

    @property
    def breaks_at(self) -> float:
        falling = -self.R2 * self.S0
        at_origin, closing = self.FU + falling * self.DU, falling + self.R4 * self.S0
        return min(at_origin / falling if falling else inf, (at_origin + self.FI) / closing if closing else inf)

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.S0}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        if strain == last.strain:
            return
        if abs(strain) >= self.breaks_at or last.branch == _BROKEN:
            trial.branch, trial.stress, trial.tangent = _BROKEN, _BROKEN_SLOPE * strain, _BROKEN_SLOPE
            return
        if last.branch == _UNDAMAGED:
            trial.heading = 1.0 if strain >= 0 else -1.0
            if abs(strain) > _UNDAMAGED_REACH * self.first_meeting:
                trial.branch = _ENVELOPE
        elif last.heading * (strain - last.strain) < 0 and last.branch != _UNLOADING and last.branch != _CROSSING:
            if last.branch == _ENVELOPE:
                trial.peaks[0 if last.heading > 0 else 1] = abs(last.strain)
            trial.branch, trial.left_branch = _CROSSING if last.branch == _PINCHING else _UNLOADING, last.branch
            trial.turn_strain, trial.turn_stress = last.strain, last.stress
        if trial.branch == _UNLOADING or trial.branch == _CROSSING:
            _follow_elastic_line(self, last, trial)
        if trial.branch != _UNLOADING and trial.branch != _CROSSING:
            stress, trial.tangent = _load(self, trial, trial.heading * strain)
            trial.stress = trial.heading * stress


@kernel
def _envelope(wall: SAWS, d: float) -> tuple[float, float]:
    if d > wall.DU:
        return wall.FU + wall.R2 * wall.S0 * (d - wall.DU), wall.R2 * wall.S0
    asymptote, decay = wall.F0 + wall.R1 * wall.S0 * d, exp(-wall.S0 * d / wall.F0)
    return asymptote * (1 - decay), wall.S0 * (wall.R1 * (1 - decay) + asymptote * decay / wall.F0)


@kernel
def _follow_elastic_line(wall: SAWS, last: State, trial: State) -> None:
    """Or change to the branch that lies beyond its end."""
    sign, strain = trial.heading, trial.strain
    trial.stress, trial.tangent = (
        trial.turn_stress + wall.R3 * wall.S0 * (strain - trial.turn_strain),
        wall.R3 * wall.S0,
    )
    above_middle = sign * (trial.stress - wall.R4 * wall.S0 * strain)
    if trial.branch == _CROSSING:
        if above_middle > wall.FI:
            trial.branch = _PINCHING
    elif sign * strain > sign * trial.turn_strain:
        # As in OpenSees, the line overshoots the envelope for one step.
        if trial.left_branch == _RELOADING or sign * strain > sign * last.strain > sign * trial.turn_strain:
            trial.branch = trial.left_branch
        return
    if above_middle < -wall.FI:
        trial.branch, trial.heading = _PINCHING, -sign


@kernel
def _load(wall: SAWS, trial: State, d: float) -> tuple[float, float]:
    """The force and slope at a deformation d ahead. The pinching line leads to the reloading line and envelope."""
    peak, slip = trial.peaks[0 if trial.heading > 0 else 1], wall.R4 * wall.S0
    if trial.branch == _PINCHING and d <= wall.first_meeting:
        return wall.FI + slip * d, slip
    if peak > 0 and (trial.branch == _PINCHING or trial.branch == _RELOADING):
        target = wall.beta * peak
        force = wall.FU if peak <= wall.DU < target else _envelope(wall, target)[0]
        slope = wall.S0 * (wall.F0 / (wall.S0 * target)) ** wall.alpha
        if trial.branch == _PINCHING and d <= (wall.FI - force + slope * target) / (slope - slip):
            return wall.FI + slip * d, slip
        if d <= target:
            trial.branch = _RELOADING
            return force + slope * (d - target), slope
    if trial.branch != _UNDAMAGED:
        trial.branch = _ENVELOPE
    return _envelope(wall, d)
