"""The backfill behind a bridge's abutment: HyperbolicGapMaterial.

The passive force at a penetration x is the hyperbola of Duncan and Mokwa (2001), x / (1 / Kmax + Rf x / Fult).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from interpreter.arrays import Ints
from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import MaterialBatch, Stepping
from interpreter.materials.uniaxial.gaps.signs import make_negative
from interpreter.materials.uniaxial.hysteretic.ranges import require
from interpreter.materials.uniaxial.point_law import CompiledBatch, CompiledMaterial, State

DISCARDED_PEAK = Difference(
    "A `HyperbolicGapMaterial` that reloads, after an iteration that overshot its furthest point",
    "can follow Kur past the hyperbola for a step",
    "counts only the converged strain",
    "take smaller steps",
)


@declared(
    "uniaxialMaterial HyperbolicGapMaterial",
    example="uniaxialMaterial HyperbolicGapMaterial 9 20300 20300 0.7 -326 -0.005",
)
class HyperbolicGapMaterial(CompiledMaterial):
    """A gap that closes in compression against soil, whose force follows a hyperbola.

    The hyperbola starts with the slope Kmax, and approaches the force Fult / Rf. Fult and gap are negative. The soil
    unloads and reloads with the slope Kur, so the gap widens as the soil yields.
    """

    Kmax: Positive
    Kur: Positive
    Rf: NotNegative
    Fult: float
    gap: float

    # The furthest point reached on the hyperbola.
    state = "peak_strain", "peak_stress"

    def check(self, builder: Builder) -> None:
        require(self, "other than 0", "Fult")
        make_negative(builder, self, "Fult", "gap")

    def differences_in(self, stepping: Stepping) -> Iterator[Difference]:
        if stepping.tries_again and stepping.may_turn_back:
            yield DISCARDED_PEAK

    def initial_state(self) -> dict[str, float]:
        return {"peak_strain": self.gap}

    @classmethod
    def gather(cls, materials: Sequence[HyperbolicGapMaterial], which: Ints, rows: Rows) -> MaterialBatch:
        batch = CompiledBatch(materials, which, rows)
        batch.initial_tangent = np.array([material.Kmax for material in materials])[which]
        return batch

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        if strain <= last.peak_strain:
            x = strain - self.gap
            flexibility = 1 / self.Kmax + self.Rf * x / self.Fult
            trial.stress, trial.tangent = x / flexibility, 1 / (self.Kmax * flexibility**2)
            trial.peak_strain, trial.peak_stress = strain, trial.stress
        else:
            stress = last.peak_stress + self.Kur * (strain - last.peak_strain)
            trial.stress, trial.tangent = (stress, self.Kur) if stress < 0 else (0.0, 0.0)
