"""Contact of a node with a plane: a bilinear spring that loses energy in each impact, and friction along the plane."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Annotated, Any

import numpy as np

from dsl.errors import TclError
from interpreter.arrays import Floats, Ints, congruent, named
from interpreter.compiled import KernelCall, Operation, kernel, scratch
from interpreter.compiled.operations import congruence, product, transposed_product
from interpreter.declaration.arguments import NotNegative, Positive, bounded, or_direction, read_integer
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import MISMATCHED_NODES, Exporter, Level
from interpreter.elements.base import Element
from interpreter.elements.batch import Batch, Response, SpringResults
from interpreter.elements.declaring import declared_element
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.nodes import UX, UY, UZ, Directions, Node
from interpreter.elements.topology import LINE, Line
from interpreter.history import Rows

Axis = Annotated[int, or_direction(bounded(read_integer, lambda axis: 1 <= axis <= 3, "1, 2 or 3"), is_axis=True)]
_TRANSLATIONS = (UX, UY, UZ)
_CONSTANTS = named("gap", "friction_ratio", "Kt", "Kn", "Kn2", "Delta_y", "cohesion")
# The penetration and the pressure of the last contact, and the place along the plane to which the node sticks.
# As in OpenSees, they stay as they are while the gap is open.
_CONTACT = named("penetration", "pressure", ("anchor", 2))

CLOSING_BY_KRYLOV = Difference(
    "A `zeroLengthImpact3D` with friction, in a static analysis with `KrylovNewton`, on a part that has little other"
    " lateral support",
    "passes or fails the step that closes the gap, depending on round-off",
    "fails that step more often",
    "use `algorithm Newton`",
)


@declared_element(
    "element zeroLengthImpact3D",
    nodes="cNode rNode",
    class_tag=23,
    dimensions=(3,),
    example="model basic -ndm 3 -ndf 3; node 8 1 1 1; node 9 1 1 1"
    "; element zeroLengthImpact3D 9 8 9 1 0 0 1e5 1e5 2e4 0.002 0",
)
class ZeroLengthImpact3D(Element):
    """Impact between the node cNode and a plane through the node rNode.

    The outward normal of the plane is the global axis `direction`. Once the gap has closed, the stiffness is Kn. Beyond
    a penetration of DeltaY, it is Kn2.

    Along the plane, a spring of stiffness Kt holds the node. The node slips when that spring's force reaches
    frictionRatio times the normal force, plus the cohesion. After each step in which it slips, the spring starts again
    from zero force.
    """

    direction: Axis
    init_gap: float
    friction_ratio: NotNegative
    Kt: NotNegative
    Kn: Positive
    Kn2: NotNegative
    Delta_y: NotNegative
    cohesion: NotNegative

    topology = LINE
    rayleigh = False
    rayleigh_option = ""

    @classmethod
    def directions_for(cls, nodes: Sequence[Node]) -> Directions:
        return _TRANSLATIONS if all(node.directions[:3] == _TRANSLATIONS for node in nodes) else ()

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        if analysis.algorithm == "KrylovNewton" and not analysis.uses_mass:
            yield CLOSING_BY_KRYLOV, (each for each in elements if each.Kt and (each.friction_ratio or each.cohesion))

    def batch_type(self) -> type[ZeroLengthImpact3DBatch]:
        return ZeroLengthImpact3DBatch

    def line(self) -> Line:
        """The normal comes first."""
        return Line(acts_in=tuple((self.direction - 1 + turn) % 3 for turn in range(3)))

    def check(self, builder: Builder) -> None:
        if self.Kn2 > self.Kn:
            builder.warn(f"element {self.tag}: Kn2 is greater than Kn, so an impact can give out energy")
        if self.nodes[0] is self.nodes[1]:
            raise TclError(f"element {self.tag} joins node {self.nodes[0].tag} to itself")
        if self.Kt and (self.friction_ratio or self.cohesion):
            builder.warn(
                f"element {self.tag}: as in OpenSees, the friction falls to 0 after each step that slips and then"
                " builds up again, so a sliding node can feel as little as half of Coulomb's force"
            )

    def exported_nodes(self, script: Exporter) -> Sequence[Node]:
        if any(node.directions != _TRANSLATIONS for node in self.nodes):
            script.remark(Level.GAP, MISMATCHED_NODES, "element", self.tag)
        return self.nodes


@kernel
def _contact(constants: Any, last: Any, trial: Any, deformations: Floats, forces: Floats, tangents: Floats) -> None:
    """A deformation is the movement of rNode past cNode: along the normal, and then in the plane."""
    stuck = scratch(2)
    for n in range(len(forces)):
        own, k, penetration = constants[n], tangents[n], deformations[n, 0] - constants[n].gap
        trial[n] = last[n]
        for a in range(3):
            forces[n, a] = k[a, 0] = k[a, 1] = k[a, 2] = 0.0
        if penetration >= 0:
            elastic = last[n].pressure + own.Kn * (penetration - last[n].penetration)
            unloading = own.Kn2 * penetration
            loading = unloading + (own.Kn - own.Kn2) * own.Delta_y
            pressure = min(max(elastic, min(unloading, loading)), max(unloading, loading))
            forces[n, 0], k[0, 0] = pressure, own.Kn if pressure == elastic else own.Kn2
            trial[n].penetration, trial[n].pressure = penetration, pressure
            for a in range(2):
                stuck[a] = own.Kt * (deformations[n, 1 + a] - last[n].anchor[a])
            pull, limit = math.sqrt(stuck[0] ** 2 + stuck[1] ** 2), own.friction_ratio * pressure + own.cohesion
            slips = pull > limit and pull > 0
            share = limit / pull if slips else 1.0
            for a in range(2):
                forces[n, 1 + a], k[1 + a, 1 + a] = share * stuck[a], share * own.Kt
                if slips:
                    trial[n].anchor[a] = deformations[n, 1 + a]
                    k[1 + a, 0] = own.friction_ratio * k[0, 0] * stuck[a] / pull
                    for b in range(2):
                        k[1 + a, 1 + b] -= share * own.Kt * stuck[a] * stuck[b] / pull**2


class ZeroLengthImpact3DBatch(Batch[ZeroLengthImpact3D]):
    linear = False

    def __init__(self, elements: Sequence[ZeroLengthImpact3D], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        count, axes = len(elements), np.eye(3)[[each.line().acts_in for each in elements]]
        self._compatibility = np.concatenate([-axes, axes], axis=2)
        # Any distance between the nodes adds to the gap.
        apart = np.vecdot(axes[:, 0], coordinates[:, 0] - coordinates[:, 1])
        constants = [(e.init_gap, e.friction_ratio, e.Kt, e.Kn, e.Kn2, e.Delta_y, e.cohesion) for e in elements]
        self._constants = np.array(constants, _CONSTANTS)
        self._constants["gap"] += apart
        self.symmetric = not self._constants["friction_ratio"].any()
        self._state = last, trial = rows.named_store("contact", np.zeros(count, _CONTACT))
        rows.history.jumps += [(trial["anchor"][:, a], last["anchor"][:, a]) for a in range(2)]
        self._deformations, self._basic_forces = np.zeros((2, count, 3))
        self._tangents = np.zeros((count, 3, 3))

    def update_operations(self, dt: Floats) -> list[Operation]:
        return [
            product(self._deformations, self._compatibility, self.displacements),
            KernelCall(_contact, self._constants, *self._state, self._deformations, self._basic_forces, self._tangents),
            transposed_product(self.forces, self._compatibility, self._basic_forces),
        ]

    def initial_stiffness(self) -> Floats:
        own = self._constants
        springs = np.column_stack([own["Kn"], own["Kt"], own["Kt"]]) * (own["gap"] <= 0)[:, None]
        return congruent(self._compatibility, springs[:, :, None] * np.eye(3))

    def tangent_operations(self, out: Floats) -> list[Operation]:
        return [congruence(out, self._compatibility, self._tangents)]

    def spring_results(self) -> SpringResults:
        return SpringResults(self._basic_forces, self._deformations)

    def responses(self, rows: Ints) -> dict[str, Response]:
        names = [f"K{a}{b}" for a in range(1, 7) for b in range(1, 7)]
        stiffness = Response(names, lambda: self.stiffness()[rows].reshape(len(rows), -1))
        return {**super().responses(rows), "stiff": stiffness, "stiffness": stiffness}
