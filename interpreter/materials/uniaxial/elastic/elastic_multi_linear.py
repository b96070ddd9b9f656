"""Elastic along straight lines through given points, and on past the outer ones: ElasticMultiLinear."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Literal

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.materials.uniaxial.compiled import STRAIN, STRESS, TANGENT, VISCOSITY, CompiledMaterial

SEGMENT = 4
# The parameters are the viscosity, the last segment's number, and each segment's first strain, first stress and slope.
SEGMENTS = 2


@kernel
def elastic_multilinear(
    parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, rate: Floats, dt: float
) -> None:
    for n in range(len(strain)):
        m, segment = which[n], int(committed[n, SEGMENT])
        # As in OpenSees, a corner has the slope that lies beyond it, seen from the last segment.
        if strain[n] < parameters[m, SEGMENTS + 3 * segment]:
            while segment > 0 and strain[n] <= parameters[m, SEGMENTS + 3 * segment]:
                segment -= 1
        elif strain[n] != committed[n, STRAIN]:
            while segment < parameters[m, 1] and strain[n] >= parameters[m, SEGMENTS + 3 * segment + 3]:
                segment += 1
        at, viscosity = SEGMENTS + 3 * segment, parameters[m, 0]
        slope = parameters[m, at + 2]
        trial[n, STRESS] = parameters[m, at + 1] + slope * (strain[n] - parameters[m, at]) + viscosity * rate[n]
        trial[n, STRAIN], trial[n, TANGENT] = strain[n], slope
        trial[n, VISCOSITY], trial[n, SEGMENT] = viscosity, segment


@dataclass(eq=False)
class ElasticMultilinear(CompiledMaterial):
    """The strains increase."""

    strains: tuple[float, ...]
    stresses: tuple[float, ...]
    viscosity: float = 0.0

    law = elastic_multilinear

    def __post_init__(self) -> None:
        self.feels_rate = self.viscosity != 0

    @property
    def dashpot(self) -> Literal["linear"] | None:
        return "linear" if self.viscosity else None

    def _segments(self) -> list[tuple[float, float, float]]:
        points = zip(self.strains, self.stresses, strict=True)
        return [(e0, s0, (s1 - s0) / (e1 - e0)) for (e0, s0), (e1, s1) in pairwise(points)]

    def parameters(self) -> Sequence[float]:
        return self.viscosity, len(self.strains) - 2, *chain.from_iterable(self._segments())

    def initial_state(self) -> Sequence[float]:
        segment = sum(corner <= 0 for corner in self.strains[1:-1])
        strain, stress, slope = self._segments()[segment]
        return 0.0, stress - slope * strain, slope, self.viscosity, segment
