"""The resistance of soil to a pile that moves sideways: PySimple1."""

from __future__ import annotations

from collections.abc import Iterator
from math import copysign, inf
from typing import Any

from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import State
from interpreter.materials.uniaxial.soil.gapping_spring import GappingSpring, NearField, law_with
from interpreter.materials.uniaxial.soil.soil_spring import Backbone, Soil

LONG_STEP_SIDEWAYS = Difference(
    "A `PySimple1` that moves by more than Y50 in one step, after a reversal",
    "can leave the springs inside it out of balance, and give a force far from that of short steps",
    "balances them",
    "take shorter steps",
)

BACKBONES = {1: Backbone(1 / 0.98, 10.0, 5.0, 0.35), 2: Backbone(0.542, 0.5, 2.0, 0.2)}
LEAST_STIFFNESS = 0.01
# The walls of the hole start this far from the pile, and spring back by this much after it has pushed them.
FIRST_WALL, REBOUND = 0.01, 1.5
# A wall pushes with this force on a pile that has reached it, and with half of that from 1 / SHARPNESS away.
WALL_FORCE, SHARPNESS = 1.8, 50.0


@kernel
def _closure(last: State, trial: State, near: float) -> tuple[float, float]:
    """Pushing one wall leaves the other behind."""
    trial.walls[0], trial.walls[1] = max(last.walls[0], -near - REBOUND), max(last.walls[1], near - REBOUND)
    to_positive = 1 + SHARPNESS * (trial.walls[0] - trial.gap)
    to_negative = 1 + SHARPNESS * (trial.walls[1] + trial.gap)
    if min(to_positive, to_negative) <= 0:
        return copysign(inf, trial.gap), 0.0
    stiffness = WALL_FORCE * SHARPNESS * (1 / to_positive**2 + 1 / to_negative**2)
    return WALL_FORCE * (1 / to_positive - 1 / to_negative), max(stiffness, LEAST_STIFFNESS)


@declared("uniaxialMaterial PySimple1", example="uniaxialMaterial PySimple1 9 1 400 0.01 0.3")
class PySimple1(GappingSpring):
    """A p-y spring, for the soil beside a pile.

    Its force approaches pult, and is about half of pult at the displacement Y50. A soilType of 1 follows Matlock's
    curve for soft clay, and 2 follows the API's curve for sand. Cycles open a gap, in which the drag force approaches
    Cd × pult. c is a dashpot for the waves that travel away from the pile.
    """

    soilType: Soil
    pult: Positive
    Y50: Positive
    Cd: NotNegative
    c: NotNegative = 0.0

    state = *GappingSpring.state, ("walls", 2)
    law = law_with(_closure)

    def differences_in_cycles(self) -> Iterator[Difference]:
        yield LONG_STEP_SIDEWAYS

    @property
    def scales(self) -> tuple[float, float, float]:
        return self.pult, self.Y50, self.c

    @property
    def backbone(self) -> Backbone:
        return BACKBONES[self.soilType]

    @property
    def near_field(self) -> NearField:
        return NearField(50.0, LEAST_STIFFNESS, 2 * self.backbone.first_yield, 0.25)

    @property
    def drag(self) -> float:
        return self.Cd

    def initial_state(self) -> dict[str, Any]:
        return {**self.shut(2 * WALL_FORCE * SHARPNESS / (1 + SHARPNESS * FIRST_WALL) ** 2), "walls": FIRST_WALL}
