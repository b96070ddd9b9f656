"""Elastic, perfectly plastic: ElasticPP."""

from __future__ import annotations

from typing import Any

from interpreter.compiled import kernel
from interpreter.declaration.arguments import Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import LEFT_OUT, CompiledMaterial, State


@declared(
    "uniaxialMaterial ElasticPP",
    example="uniaxialMaterial ElasticPP 9 200e6 0.002",
    class_name="ElasticPPMaterial",
    json_keys={"epsyP": "epsyp", "epsyN": "epsyn"},
)
class ElasticPP(CompiledMaterial):
    """An elastic, perfectly plastic material with the modulus E.

    It yields at the strain epsyP in tension, and at epsyN in compression. eps0 is an initial strain.
    """

    E: Positive
    epsyP: float
    epsyN: float = LEFT_OUT
    eps0: float = 0.0

    state = ("plastic_strain",)

    def check(self, builder: Builder) -> None:
        if self.epsyN is LEFT_OUT:
            self.epsyN = -self.epsyP

    def json(self) -> dict[str, Any]:
        return super().json() | {"epsyp": abs(self.epsyP), "epsyn": -abs(self.epsyN)}

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.E, "plastic_strain": self.eps0}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        upper, lower = self.E * abs(self.epsyP), -self.E * abs(self.epsyN)
        elastic_stress = self.E * (strain - last.plastic_strain)
        stress = min(max(elastic_stress, lower), upper)
        # A step that is meant to end just at yield does, whichever way its round-off falls.
        yields = not lower * (1 - 1e-13) < elastic_stress < upper * (1 - 1e-13)
        if strain == last.strain and last.tangent == 0:  # whatever the round-off
            stress, yields = last.stress, True
        trial.stress, trial.tangent = stress, 0.0 if yields else self.E
        if yields:
            trial.plastic_strain = strain - stress / self.E
