"""Elastic along straight lines through given points, and on past the outer ones: ElasticMultiLinear."""

from __future__ import annotations

from dataclasses import KW_ONLY
from typing import Literal

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State, padded
from interpreter.materials.uniaxial.polyline import check_increasing, slopes_between


@declared(
    "uniaxialMaterial ElasticMultiLinear",
    example="uniaxialMaterial ElasticMultiLinear 9 -strain -0.01 0 0.01 0.02 -stress -50 0 30 35",
    json_keys={"strain": "strainPoints", "stress": "stressPoints"},
)
class ElasticMultiLinear(CompiledMaterial):
    """An elastic material that follows straight lines through the given points.

    The first and last lines continue beyond the points. eta is a viscosity.
    """

    eta: float = 0.0
    _: KW_ONLY
    strain: tuple[float, ...]
    stress: tuple[float, ...]

    # Those with no eta have a viscosity too, so that all can share a batch.
    state = "viscosity", "segment"

    def check(self, builder: Builder) -> None:
        if len(self.strain) != len(self.stress) or len(self.strain) < 2:
            cause = f"uniaxialMaterial {self.tag} has {len(self.strain)} strains and {len(self.stress)} stresses"
            raise TclError(cause, "Give a strain and a stress for each of two or more points.")
        check_increasing(self.tag, self.strain, "List the points from compression to tension.")

    @property
    def dashpot(self) -> Literal["linear"] | None:
        return "linear" if self.eta else None

    @property
    def kind(self) -> str:
        return f"{self.type_name} {len(self.start_strains)}"

    @property
    def last_segment(self) -> int:
        return len(self.strain) - 2

    @property
    def start_strains(self) -> tuple[float, ...]:
        return padded(self.strain[:-1])

    @property
    def start_stresses(self) -> tuple[float, ...]:
        return padded(self.stress[:-1])

    @property
    def slopes(self) -> tuple[float, ...]:
        return padded(slopes_between(self.strain, self.stress))

    def initial_state(self) -> dict[str, float]:
        segment = sum(corner <= 0 for corner in self.strain[1:-1])
        slope = self.slopes[segment]
        stress = self.stress[segment] - slope * self.strain[segment]
        return {"stress": stress, "tangent": slope, "viscosity": self.eta, "segment": segment}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        starts, segment = self.start_strains, int(last.segment)
        # As in OpenSees, a corner has the slope that lies beyond it, seen from the last segment.
        if strain < starts[segment]:
            while segment > 0 and strain <= starts[segment]:
                segment -= 1
        elif strain != last.strain:
            while segment < self.last_segment and strain >= starts[segment + 1]:
                segment += 1
        slope = self.slopes[segment]
        trial.stress = self.start_stresses[segment] + slope * (strain - starts[segment]) + self.eta * rate
        trial.tangent, trial.segment = slope, segment
