"""A tie that takes up its own slack: Ratchet."""

import math
from typing import Annotated

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive, bounded, read_real
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State

_TOOTHED = 1

Mechanism = Annotated[float, bounded(read_real, lambda x: x in (1, 2), "1 for teeth, or 2 for friction")]


@declared("uniaxialMaterial Ratchet", example="uniaxialMaterial Ratchet 9 200e6 0.004 0 2")
class Ratchet(CompiledMaterial):
    """A ratchet, which is elastic in tension once it has engaged, and slides back freely.

    It first engages at the strain initialTravel. If ratType is 1, it has teeth with the spacing freeTravel, and engages
    at the last tooth that it passed. If ratType is 2, it grips by friction. It then engages once it has been pulled by
    freeTravel from the furthest point that it slid to.
    """

    E: Positive
    freeTravel: NotNegative
    initialTravel: NotNegative
    ratType: Mechanism

    state = ("engaging_strain",)

    def check(self, builder: Builder) -> None:
        if self.ratType == _TOOTHED and not self.freeTravel:
            raise TclError("a Ratchet with teeth needs a pitch", "Give a freeTravel above 0, or a ratType of 2.")

    def initial_state(self) -> dict[str, float]:
        return {"engaging_strain": self.initialTravel, "tangent": 0.0 if self.initialTravel else self.E}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        slack = last.engaging_strain - strain
        if slack > self.freeTravel and strain <= last.strain:
            if self.ratType == _TOOTHED:
                trial.engaging_strain -= math.floor(slack / self.freeTravel) * self.freeTravel
            else:
                trial.engaging_strain = strain + self.freeTravel
        trial.tangent = self.E if strain >= trial.engaging_strain else 0.0
        trial.stress = trial.tangent * (strain - trial.engaging_strain)
