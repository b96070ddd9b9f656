"""A symmetric curve of straight lines, with Masing's loops: MultiLinear.

It is Iwan's (1967) model: one elastic spring beside an elastic, perfectly plastic one for each corner.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, pairwise

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, CompiledMaterial

# The elastic strain of each spring that can yield, from here on.
SPRINGS = 3


@kernel
def parallel_sliders(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    for n in range(len(strain)):
        m, step = which[n], strain[n] - committed[n, STRAIN]
        stress, tangent = parameters[m, 0] * strain[n], parameters[m, 0]
        for spring in range(committed.shape[1] - SPRINGS):
            stiffness, limit = parameters[m, 1 + 2 * spring], parameters[m, 2 + 2 * spring]
            stretch = committed[n, SPRINGS + spring] + step
            if abs(stretch) <= limit:
                tangent += stiffness
            stretch = trial[n, SPRINGS + spring] = min(max(stretch, -limit), limit)
            stress += stiffness * stretch
        trial[n, STRAIN], trial[n, STRESS] = strain[n], stress
        trial[n, TANGENT] = tangent if step != 0 else committed[n, TANGENT]


@dataclass(eq=False)
class Multilinear(CompiledMaterial):
    """The points follow the origin, in order of strain. The last slope goes on for ever."""

    points: tuple[tuple[float, float], ...]

    law = parallel_sliders

    @property
    def kind(self) -> str:
        return f"Multilinear{len(self.points)}"

    def parameters(self) -> Sequence[float]:
        slopes = [(s1 - s0) / (e1 - e0) for (e0, s0), (e1, s1) in pairwise([(0.0, 0.0), *self.points])]
        springs = [(slopes[n] - slopes[n + 1], corner) for n, (corner, _) in enumerate(self.points[:-1])]
        return slopes[-1], *chain.from_iterable(springs)

    def initial_state(self) -> Sequence[float]:
        strain, stress = self.points[0]
        return 0.0, 0.0, stress / strain, *[0.0] * (len(self.points) - 1)
