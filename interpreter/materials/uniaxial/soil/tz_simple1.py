"""The friction of soil along a pile's shaft: TzSimple1."""

from __future__ import annotations

from math import copysign

from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import NO_STEP, State
from interpreter.materials.uniaxial.soil.soil_spring import (
    MOST_ITERATIONS,
    STATE,
    TOLERANCE,
    Backbone,
    Soil,
    SoilSpring,
    approach,
    respond,
)

BACKBONES = {1: Backbone(0.70791, 0.5, 1.5, 0.0), 2: Backbone(2.0504, 0.6, 0.85, 0.0)}
LEAST_STIFFNESS = 1e-4


@declared("uniaxialMaterial TzSimple1", example="uniaxialMaterial TzSimple1 9 1 400 0.01")
class TzSimple1(SoilSpring):
    """A t-z spring, for the friction on the shaft of a pile.

    Its force approaches tult, and is half of tult at the slip z50. A tzType of 1 follows Reese and O'Neill's curve for
    drilled shafts, and 2 follows Mosher's curve for sand. c is a dashpot for the waves that travel away from the pile.
    """

    tzType: Soil
    tult: Positive
    z50: Positive
    c: NotNegative = 0.0

    state = STATE

    @property
    def scales(self) -> tuple[float, float, float]:
        return self.tult, self.z50, self.c

    @property
    def backbone(self) -> Backbone:
        return BACKBONES[self.tzType]

    def initial_state(self) -> dict[str, float]:
        return self.at_rest(self.backbone.reach / self.backbone.exponent)

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step = (strain - last.strain) / self.z50
        if abs(step) < NO_STEP:
            trial.strain = last.strain
        else:
            far_stiffness, reach, exponent, _ = self.backbone
            heading = trial.yielding = copysign(1.0, step)
            if heading != last.yielding:
                trial.start_force, trial.travel = last.force, 0.0
            # The curve is concave, so Newton's method closes in from below.
            slip = slope = 0.0
            for _ in range(MOST_ITERATIONS):
                trial.force, slope = approach(heading, trial.start_force, trial.travel + slip, reach, exponent)
                correction = (abs(step) - slip - heading * (trial.force - last.force) / far_stiffness) / (
                    1 + slope / far_stiffness
                )
                slip += correction
                if abs(correction) < TOLERANCE * (1 + slip):
                    trial.force += heading * slope * correction
                    break
            trial.travel += slip
            trial.stiffness = 1 / (1 / far_stiffness + 1 / max(slope, LEAST_STIFFNESS))
        respond(self, last, trial, rate)
