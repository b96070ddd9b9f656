"""Elastic, with two slopes in tension and two in compression: ElasticBilin."""

from collections.abc import Sequence
from dataclasses import dataclass

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, CompiledMaterial


@kernel
def elastic_bilinear(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    for n in range(len(strain)):
        m, side = which[n], 0 if strain[n] >= 0 else 3
        first, second, knee = parameters[m, side], parameters[m, side + 1], parameters[m, side + 2]
        if abs(strain[n]) < abs(knee):
            stress, tangent = first * strain[n], first
        else:
            stress, tangent = first * knee + second * (strain[n] - knee), second
        trial[n, STRAIN], trial[n, STRESS], trial[n, TANGENT] = strain[n], stress, tangent


@dataclass(eq=False)
class ElasticBilinear(CompiledMaterial):
    """Each side is its two slopes, and the strain at which they meet."""

    tension: tuple[float, float, float]
    compression: tuple[float, float, float]

    law = elastic_bilinear

    def parameters(self) -> Sequence[float]:
        return *self.tension[:2], abs(self.tension[2]), *self.compression[:2], -abs(self.compression[2])

    def initial_state(self) -> Sequence[float]:
        return 0.0, 0.0, self.tension[0]
