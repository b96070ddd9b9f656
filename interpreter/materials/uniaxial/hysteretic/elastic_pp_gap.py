"""A gap that closes on a bilinear spring, in tension or in compression: ElasticPPGap."""

from collections.abc import Sequence
from dataclasses import dataclass

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, CompiledMaterial

# The ends of the elastic range, as strains in the direction that closes the gap.
CONTACT, YIELD = 3, 4
# 0 until the first update, which finds the stress of a gap that starts overlapped.
TRIED = 5


@kernel
def yielding_gap(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    for n in range(len(strain)):
        m = which[n]
        E, fy, gap, ratio = parameters[m, 0], parameters[m, 1], parameters[m, 2], parameters[m, 3]
        sign, recentres = parameters[m, 4], parameters[m, 5]
        closing, contact, limit = sign * strain[n], committed[n, CONTACT], committed[n, YIELD]
        if closing > limit:
            stress, tangent = fy + ratio * (E * (closing - gap) - fy), ratio * E
            contact, limit = closing - stress / E, closing
        elif closing >= contact:
            stress, tangent = E * (closing - contact), E
        else:
            stress = tangent = 0.0
            if recentres and closing > gap:
                contact, limit = closing, fy / E + (closing - ratio * gap) / (1 - ratio)
        if strain[n] == committed[n, STRAIN] and committed[n, TRIED]:
            stress, tangent = sign * committed[n, STRESS], committed[n, TANGENT]
        trial[n, STRAIN], trial[n, STRESS], trial[n, TANGENT] = strain[n], sign * stress + 0.0, tangent
        trial[n, CONTACT], trial[n, YIELD], trial[n, TRIED] = contact, limit, 1.0


@dataclass(eq=False)
class YieldingGap(CompiledMaterial):
    """It acts in compression if the yield stress is negative. Without damage, the gap shrinks back as it opens."""

    modulus: float
    yield_stress: float
    gap: float
    hardening_ratio: float = 0.0
    damage: bool = False

    law = yielding_gap

    def parameters(self) -> Sequence[float]:
        sign = 1.0 if self.yield_stress >= 0 else -1.0
        return self.modulus, abs(self.yield_stress), sign * self.gap, self.hardening_ratio, sign, not self.damage

    def initial_state(self) -> Sequence[float]:
        E, fy, gap, *_ = self.parameters()
        return 0.0, 0.0, 0.0 if gap > 0 else E, gap, gap + fy / E, 0.0
