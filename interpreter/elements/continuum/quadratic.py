"""What plane elements with a node in the middle of each side share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from interpreter.arrays import Floats
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.elements.batch import Batch
from interpreter.elements.continuum.plane import Plane, PlaneBatch
from interpreter.elements.differences import Circumstances, Differing

PRESSURE_ON_A_CURVE = Difference(
    "the pressure of a quad8n or quad9n, if a side's third node is not midway between its corners",
    "shares it among the nodes as on two straight sides",
    "follows the curve, so that the stress is uniform",
    "load the nodes",
)
INITIAL_STIFFNESS = Difference(
    "A `quad8n`, `quad9n` or `tri6n`, with damping or `algorithm Linear` on the initial stiffness",
    "has a wrong initial stiffness",
    "takes the tangent before any load",
    "use the committed stiffness",
)
FALSE_MODES = Difference(
    "`eigen` with the mass of a `quad8n`, or of a `tri6n` with curved sides, which is negative at some corners",
    "can give false or negative eigenvalues, most of all on a coarse mesh",
    "gives the lowest positive ones",
    "use quad9n",
)
# The nodes that an example adds, for a quadrilateral on 1 9 3 2.
EXAMPLE_NODES = "node 9 4 0; node 4 2 0; node 5 4 1.5; node 6 2 3; node 7 0 1.5"


@dataclass(slots=True, eq=False, repr=False)
class Quadratic(Plane):
    def batch_type(self) -> type[Batch[Any]]:
        return QuadraticBatch

    def initial_stiffness_difference(self) -> Difference:
        return INITIAL_STIFFNESS

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        yield from Plane.differences_among(elements, analysis)
        if analysis.uses_mass and not analysis.is_time_history:
            massive = (element for element in elements if element.density or element.material.density)
            yield FALSE_MODES, (element for element in massive if element.has_negative_shares())

    def has_negative_shares(self) -> bool:
        shares = (self.jacobians()[: len(self.shape.weights)] * self.shape.weights) @ self.shape.values
        return bool((shares / shares.sum()).min() < -1e-10)

    def add_to(self, builder: Builder) -> None:
        Plane.add_to(self, builder)
        if self.pressure and (difference := self.pressure_difference()):
            builder.differs(difference, f"element {self.tag}")

    def pressure_difference(self) -> Difference | None:
        start, end, middle = np.array([node.position for node in self.nodes])[np.transpose(self.edges())]
        is_curved = np.abs(start + end - 2 * middle).max() > 1e-5 * np.abs(end - start).max()
        return PRESSURE_ON_A_CURVE if is_curved else None


class QuadraticBatch(PlaneBatch):
    has_negative_masses = True

    def mass(self) -> Floats | None:
        """The corners of a triangle with straight sides have none, but for round-off."""
        if (mass := super().mass()) is not None:
            mass[np.abs(mass) < 1e-10 * mass.max(axis=(1, 2), keepdims=True)] = 0.0
        return mass
