"""The flag-shaped loop of a self-centering brace, with a slipping fuse and a bearing stop: SelfCentering.

After Christopoulos, Tremblay, Kim and Lacerte (2008). Each side has an upper and a lower branch of slope k2, and the
stress passes between them along a rung of slope k1, which is dragged along whichever branch the stress is on.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, CompiledMaterial

# How far the fuse has slipped, and the distance from there at which each side's rung meets its lower branch.
SLIP, TENSION_RUNG, COMPRESSION_RUNG = 3, 4, 5


@kernel
def self_centering(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    for n in range(len(strain)):
        p = parameters[which[n]]
        k1, k2, activation, closing, slips_at, bears_at, bearing_modulus = p[0], p[1], p[2], p[3], p[4], p[5], p[6]
        for column in range(trial.shape[1]):
            trial[n, column] = committed[n, column]
        step = strain[n] - committed[n, STRAIN]
        if step == 0:
            continue
        stretch = strain[n] - committed[n, SLIP]
        side, rung = (1.0, TENSION_RUNG) if stretch >= 0 else (-1.0, COMPRESSION_RUNG)
        reach, foot, height = abs(stretch), committed[n, rung], activation - closing
        if reach <= closing:
            force, tangent = k1 * reach, k1
        elif side * strain[n] > bears_at:
            tangent = bearing_modulus
            force = k1 * activation + k2 * (min(slips_at, bears_at) - activation)
            force += bearing_modulus * (abs(strain[n]) - bears_at)
        elif reach > slips_at:
            # As in OpenSees, the whole of the step is slip, and the tangent stays what it was.
            force, tangent = k1 * activation + k2 * (slips_at - activation), committed[n, TANGENT]
            trial[n, SLIP] += step
        elif reach > foot + height:
            force, tangent = k1 * activation + k2 * (reach - activation), k2
            trial[n, rung] = reach - height
        elif reach < foot:
            force, tangent = k1 * closing + k2 * (reach - closing), k2
            trial[n, rung] = reach
        else:
            force, tangent = k1 * closing + k2 * (foot - closing) + k1 * (reach - foot), k1
        trial[n, STRAIN], trial[n, STRESS], trial[n, TANGENT] = strain[n], side * force, tangent


@dataclass(eq=False)
class SelfCentering(CompiledMaterial):
    modulus: float
    activated_modulus: float
    activation_stress: float
    # The height of the flag, as a fraction of the activation stress.
    beta: float
    slip_strain: float = math.inf
    bearing_strain: float = math.inf
    bearing_ratio: float = 0.0

    law = self_centering

    @property
    def closing_strain(self) -> float:
        """Where the lower branch meets the first elastic line."""
        return (1 - self.beta) * self.activation_stress / self.modulus

    def parameters(self) -> Sequence[float]:
        k1 = self.modulus
        flag = k1, self.activated_modulus, self.activation_stress / k1, self.closing_strain
        return *flag, self.slip_strain, self.bearing_strain, self.bearing_ratio * k1

    def initial_state(self) -> Sequence[float]:
        return 0.0, 0.0, self.modulus, 0.0, self.closing_strain, self.closing_strain
