"""Elastic, perfectly plastic: ElasticPP."""

from collections.abc import Sequence
from dataclasses import dataclass

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, CompiledMaterial

PLASTIC_STRAIN = 3


@kernel
def elastic_plastic(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    for n in range(len(strain)):
        E, upper, lower = parameters[which[n], 0], parameters[which[n], 1], parameters[which[n], 2]
        plastic = committed[n, PLASTIC_STRAIN]
        elastic_stress = E * (strain[n] - plastic)
        stress = min(max(elastic_stress, lower), upper)
        # A step that is meant to end just at yield does, whichever way its round-off falls.
        yields = not lower * (1 - 1e-13) < elastic_stress < upper * (1 - 1e-13)
        if strain[n] == committed[n, STRAIN] and committed[n, TANGENT] == 0:  # whatever the round-off
            stress, yields = committed[n, STRESS], True
        trial[n, STRAIN], trial[n, STRESS] = strain[n], stress
        trial[n, TANGENT] = 0.0 if yields else E
        trial[n, PLASTIC_STRAIN] = strain[n] - stress / E if yields else plastic


@dataclass(eq=False)
class ElasticPlastic(CompiledMaterial):
    modulus: float
    tension_yield_strain: float
    compression_yield_strain: float
    initial_strain: float = 0.0

    law = elastic_plastic

    def parameters(self) -> Sequence[float]:
        E = self.modulus
        return E, E * abs(self.tension_yield_strain), -E * abs(self.compression_yield_strain)

    def initial_state(self) -> Sequence[float]:
        return 0.0, 0.0, self.modulus, self.initial_strain
