"""What the springs share that follow Boulanger, Curras, Kutter, Wilson and Abghari (1999).

Each is an elastic far field in series with a plastic near field, and perhaps with a gap. Inside a law, forces are
shares of the spring's capacity, and displacements are multiples of the one that mobilises half of it.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator
from math import copysign
from typing import Annotated, Literal, NamedTuple

from interpreter.compiled import kernel
from interpreter.declaration.arguments import bounded, read_integer
from interpreter.declaration.difference import Difference
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State

SOIL_DASHPOT = Difference(
    "A `PySimple1`, `TzSimple1` or `QzSimple1` with a dashpot",
    "gives the same motion, but computes the viscous part of the force again after the step, so the reported force is"
    " out of balance",
    "reports the force that is in balance",
    "take short time steps",
)

Soil = Annotated[int, bounded(read_integer, lambda number: number in (1, 2), "1 for clay or 2 for sand")]

# The parts of a spring are in balance when a correction is smaller.
TOLERANCE = 1e-13
MOST_ITERATIONS = 100
# The `stiffness` is the tangent without units. The near field's curve began at `start_force`, some `travel` ago.
STATE = "viscosity", "force", "stiffness", "yielding", "start_force", "travel"


class Backbone(NamedTuple):
    far_stiffness: float
    # The manual's c, n and Cr: the plastic displacement over which the force builds up, the sharpness of that curve,
    # and the force at which it starts.
    reach: float
    exponent: float
    first_yield: float


class SoilSpring(CompiledMaterial):
    # As in OpenSees, a part that has almost no stiffness left reports a least one.
    has_exact_tangent = False

    @property
    @abstractmethod
    def scales(self) -> tuple[float, float, float]:
        """The capacity, the displacement at half of it, and the dashpot's coefficient."""

    @property
    @abstractmethod
    def backbone(self) -> Backbone: ...

    @property
    def dashpot(self) -> Literal["nonlinear"] | None:
        return "nonlinear" if self.scales[2] else None

    def differences(self) -> Iterator[Difference]:
        if self.dashpot:
            yield SOIL_DASHPOT

    def at_rest(self, near_flexibility: float) -> dict[str, float]:
        capacity, half_way, damping = self.scales
        stiffness = 1 / (1 / self.backbone.far_stiffness + near_flexibility)
        viscosity = damping * stiffness / self.backbone.far_stiffness
        return {"stiffness": stiffness, "tangent": stiffness * capacity / half_way, "viscosity": viscosity}


@kernel
def approach(limit: float, start: float, travel: float, reach: float, exponent: float) -> tuple[float, float]:
    """The force and slope after some travel along a curve that leaves the force `start`, and tends to `limit`."""
    shortfall = (limit - start) * (reach / (reach + travel)) ** exponent
    return limit - shortfall, exponent * abs(shortfall) / (reach + travel)


@kernel
def respond(spring: State, last: State, trial: State, rate: float) -> None:
    """Give the trial force and stiffness their units, and add the dashpot, which feels only the far field's rate."""
    capacity, half_way, damping = spring.scales
    step = (trial.strain - last.strain) / half_way
    # The far field's share of the rate is its share of the step, unless that is too short to divide by.
    stiffness = (trial.force - last.force) / step if abs(step) > 1e-9 else trial.stiffness
    trial.tangent = trial.stiffness * capacity / half_way
    trial.viscosity = damping * min(max(stiffness / spring.backbone[0], 0.0), 1.0)
    trial.stress = trial.force * capacity + trial.viscosity * rate
    if abs(trial.stress) > capacity:
        trial.stress, trial.viscosity = copysign(capacity, trial.stress), 0.0
