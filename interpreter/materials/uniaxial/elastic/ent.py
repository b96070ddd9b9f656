"""Elastic in compression, with no tension or a bounded one: ENT."""

from __future__ import annotations

import math

from interpreter.compiled import kernel
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State


@declared(
    "uniaxialMaterial ENT",
    example="uniaxialMaterial ENT 9 30e6",
    class_name="ENTMaterial",
    json_keys={"A": "a", "B": "b"},
)
class ENT(CompiledMaterial):
    """A material that is elastic in compression, and by default carries no tension.

    If A and B are given, the stress in tension is A × E × tanh(B × strain).
    """

    E: float
    A: float = 0.0
    B: float = 1.0

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.E}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        if strain <= 0:
            trial.stress, trial.tangent = self.E * strain, self.E
        elif self.A == 0:
            trial.stress, trial.tangent = 0.0, 0.0
        else:
            shape = math.tanh(self.B * strain)
            trial.stress, trial.tangent = self.A * self.E * shape, self.A * self.E * self.B * (1 - shape * shape)
