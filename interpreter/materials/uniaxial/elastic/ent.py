"""Elastic in compression, with no tension or a bounded one: ENT."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, CompiledMaterial


@kernel
def no_tension(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    for n in range(len(strain)):
        E, A, B = parameters[which[n], 0], parameters[which[n], 1], parameters[which[n], 2]
        if strain[n] <= 0:
            stress, tangent = E * strain[n], E
        elif A == 0:
            stress = tangent = 0.0
        else:
            shape = math.tanh(B * strain[n])
            stress, tangent = A * E * shape, A * E * B * (1 - shape * shape)
        trial[n, STRAIN], trial[n, STRESS], trial[n, TANGENT] = strain[n], stress, tangent


@dataclass(eq=False)
class NoTension(CompiledMaterial):
    modulus: float
    tension_scale: float = 0.0
    tension_shape: float = 1.0

    law = no_tension

    def parameters(self) -> Sequence[float]:
        return self.modulus, self.tension_scale, self.tension_shape

    def initial_state(self) -> Sequence[float]:
        return 0.0, 0.0, self.modulus
