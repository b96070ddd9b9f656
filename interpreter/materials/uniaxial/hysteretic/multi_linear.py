"""A symmetric curve of straight lines, with Masing's loops: MultiLinear.

It is Iwan's (1967) model: one elastic spring beside an elastic, perfectly plastic one for each corner.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.arguments import Rest
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.base import Stepping
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State, padded
from interpreter.materials.uniaxial.polyline import check_increasing, slopes_between

REPEATED_STRAIN = Difference(
    "A `MultiLinear` material, if a step after yield leaves its strain as it was",
    "then leaves the curve",
    "stays on it",
    "take no step of size 0, or use `ElasticPP` materials in `Parallel`",
)
POINT_AT_THE_ORIGIN = Difference(
    "A `MultiLinear` material whose first point is 0 0",
    "fails at the first step",
    "passes over that point",
    "leave it out",
)


@declared(
    "uniaxialMaterial MultiLinear",
    shown={"points": "strain1 stress1 strain2 stress2 ..."},
    example="uniaxialMaterial MultiLinear 9 0.01 30 0.02 35 0.05 36",
)
class MultiLinear(CompiledMaterial):
    """A plastic material whose envelope is straight lines, from the origin through the given points.

    It is the same in tension and in compression.
    """

    points: Rest[float]

    def check(self, builder: Builder) -> None:
        if len(self.points) % 2 or len(self.points) < 4:
            cause = f"uniaxialMaterial {self.tag} has {len(self.points)} numbers for its points"
            raise TclError(cause, "Give a strain and a stress for each of two or more points.")
        if self.points[:2] == (0, 0):
            self.points = self.points[2:]
            builder.differs(POINT_AT_THE_ORIGIN, f"material {self.tag}")
        remedy = "Give only the points in tension, outwards from the origin."
        check_increasing(self.tag, (0.0, *self.points[::2]), remedy)
        # The elastic strain of each spring that can yield.
        self.state = [("stretches", len(self.yield_strains))]

    def differences_in(self, stepping: Stepping) -> Iterator[Difference]:
        if stepping.may_stand_still:
            yield REPEATED_STRAIN

    @property
    def kind(self) -> str:
        return f"{self.type_name} {len(self.yield_strains)}"

    @cached_property
    def slopes(self) -> list[float]:
        return slopes_between((0.0, *self.points[::2]), (0.0, *self.points[1::2]))

    @property
    def last_slope(self) -> float:
        """It goes on for ever."""
        return self.slopes[-1]

    @property
    def corners(self) -> int:
        return len(self.slopes) - 1

    @property
    def yield_strains(self) -> tuple[float, ...]:
        return padded(self.points[:-2:2])

    @property
    def stiffnesses(self) -> tuple[float, ...]:
        return padded([before - after for before, after in pairwise(self.slopes)])

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.slopes[0]}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step = strain - last.strain
        stress, tangent = self.last_slope * strain, self.last_slope
        for spring in range(int(self.corners)):
            stiffness, limit = self.stiffnesses[spring], self.yield_strains[spring]
            stretch = last.stretches[spring] + step
            if abs(stretch) <= limit:
                tangent += stiffness
            stretch = trial.stretches[spring] = min(max(stretch, -limit), limit)
            stress += stiffness * stretch
        trial.stress, trial.tangent = stress, tangent if step != 0 else last.tangent
