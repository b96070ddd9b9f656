"""The bearing of soil under a pile's tip: QzSimple1."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.base import Stepping
from interpreter.materials.uniaxial.point_law import State
from interpreter.materials.uniaxial.soil.gapping_spring import GappingSpring, NearField, law_with
from interpreter.materials.uniaxial.soil.soil_spring import Backbone, Soil

LONG_STEP_OF_UPLIFT = Difference(
    "A `QzSimple1` that lifts off or lands in a step as long as Z50, or sometimes in a shorter one",
    "can leave the springs inside it out of balance, and give a force far from that of short steps",
    "balances them",
    "take shorter steps",
)

BACKBONES = {1: Backbone(0.525, 0.35, 1.2, 0.2), 2: Backbone(1.39, 12.3, 5.5, 0.3)}
CONTACT_STIFFNESS, UPLIFT_STIFFNESS = 1e3, 1e-6
MOST_SUCTION = 0.1


@kernel
def _closure(last: State, trial: State, near: float) -> tuple[float, float]:
    stiffness = UPLIFT_STIFFNESS if trial.gap > 0 else CONTACT_STIFFNESS
    return stiffness * trial.gap, stiffness


@declared("uniaxialMaterial QzSimple1", example="uniaxialMaterial QzSimple1 9 1 400 0.01 0.05 0")
class QzSimple1(GappingSpring):
    """A q-z spring, for the soil under the tip of a pile.

    Its compression approaches qult, and is about half of qult at the settlement Z50. Settlement is negative. A qzType
    of 1 follows Reese and O'Neill's curve for drilled shafts in clay, and 2 follows Vijayvergiya's curve for sand.

    In uplift the force approaches suction × qult, where suction is at most 0.1. c is a dashpot for the waves that
    travel away from the pile.
    """

    qzType: Soil
    qult: Positive
    Z50: Positive
    suction: NotNegative = 0.0
    c: NotNegative = 0.0

    law = law_with(_closure)

    def check(self, builder: Builder) -> None:
        if self.suction > MOST_SUCTION:
            builder.warn(f"QzSimple1's suction, {self.suction:g}, is taken as its greatest value, {MOST_SUCTION:g}")
            self.suction = MOST_SUCTION

    def differences_in_cycles(self) -> Iterator[Difference]:
        yield LONG_STEP_OF_UPLIFT

    def differences_in(self, stepping: Stepping) -> Iterator[Difference]:
        """A push that rocks a footing lifts its edge, though the push never turns back."""
        if not stepping.is_first_loading:
            yield LONG_STEP_OF_UPLIFT

    @property
    def scales(self) -> tuple[float, float, float]:
        return self.qult, self.Z50, self.c

    @property
    def backbone(self) -> Backbone:
        return BACKBONES[self.qzType]

    @property
    def near_field(self) -> NearField:
        # It may yield back while it is still in compression.
        return NearField(1e4, 1e-4, 0.7, -1.0)

    @property
    def drag(self) -> float:
        return self.suction

    def initial_state(self) -> dict[str, Any]:
        return self.shut(CONTACT_STIFFNESS)
