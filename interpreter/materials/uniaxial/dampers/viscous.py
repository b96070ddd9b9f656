"""A dashpot whose stress is a power of the strain rate: Viscous."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import copysign
from typing import Literal

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, VISCOSITY, CompiledMaterial


@kernel
def viscous(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    for n in range(len(strain)):
        C, alpha, least_rate = parameters[which[n], 0], parameters[which[n], 1], parameters[which[n], 2]
        speed = abs(rate[n])
        trial[n, STRAIN], trial[n, TANGENT] = strain[n], 0.0
        trial[n, STRESS] = C * copysign(speed**alpha, rate[n]) if speed > 0 else 0.0
        trial[n, VISCOSITY] = alpha * C * max(speed, least_rate) ** (alpha - 1)


@dataclass(eq=False)
class Viscous(CompiledMaterial):
    """Below `least_rate` the viscosity is held constant: for an exponent under 1 it is infinite at rest."""

    coefficient: float
    exponent: float
    least_rate: float

    law = viscous
    feels_rate = True

    @property
    def dashpot(self) -> Literal["nonlinear"]:
        return "nonlinear"

    def parameters(self) -> Sequence[float]:
        return self.coefficient, self.exponent, self.least_rate

    def initial_state(self) -> Sequence[float]:
        return 0.0, 0.0, 0.0, self.exponent * self.coefficient * self.least_rate ** (self.exponent - 1)
