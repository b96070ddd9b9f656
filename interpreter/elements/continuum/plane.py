"""What elements in plane stress and plane strain share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from interpreter.arrays import Floats, Ints, table_of
from interpreter.declaration.builder import Builder
from interpreter.declaration.exporter import Exporter
from interpreter.elements.base import Batch, Element, ElementLoad, Response, TagOf
from interpreter.elements.continuum.solids import CLOCKWISE_NODES, Solid, SolidBatch
from interpreter.elements.members.member_loads import SelfWeight, Temperature
from interpreter.elements.nodes import UX, UY, Node
from interpreter.elements.solid_loads import BodyForce, EdgePressure, Traction
from interpreter.elements.wording import joined, spaced
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.materials.nd.base import PLANE_STRAIN, PLANE_STRESS, Formulation
from interpreter.materials.nd.invariants import principal_in_plane

Behaviour = Literal["PlaneStress", "PlaneStrain", "PlaneStress2D", "PlaneStrain2D"]
IN_PLANE = (UX, UY)


@dataclass(slots=True, eq=False, repr=False)
class Plane(Solid):
    """`pressure` pulls outward on every edge, per unit length. It acts from the start, unscaled."""

    thickness: float
    plane_strain: bool
    pressure: float = 0.0
    density: float = 0.0

    @property
    def formulation(self) -> Formulation:
        return PLANE_STRAIN if self.plane_strain else PLANE_STRESS

    def batch_type(self) -> type[Batch[Any]]:
        return PlaneBatch

    def properties(self) -> dict[str, float | str]:
        return {**self.material.properties(), "t": self.thickness, "plane": "strain" if self.plane_strain else "stress"}

    def json(self, tag_of: TagOf) -> dict[str, Any]:
        tag = tag_of(self.material)
        return {
            "thickness": self.thickness,
            "surfacePressure": self.pressure,
            "masspervolume": self.density,
            "bodyForces": self.body_force,
            **({**self.material.properties(), "t": self.thickness} if tag is None else {"material": str(tag)}),
        }

    def words(self, script: Exporter) -> Iterable[Any]:
        behaviour = "PlaneStrain" if self.plane_strain else "PlaneStress"
        extras = self.pressure, self.density, *self.standing_force
        return self.type_name, self.thickness, behaviour, script.tag_of(self.material), extras if any(extras) else ()

    def exported_nodes(self, script: Exporter) -> Sequence[Node]:
        return self.in_order(script, (self.nodes[0], *self.nodes[:0:-1]) if self.twice_area() < 0 else self.nodes)

    def own_loads(self) -> Sequence[ElementLoad]:
        return [*Solid.own_loads(self), *([EdgePressure(self.pressure)] if self.pressure else [])]

    def add_to(self, builder: Builder) -> None:
        for node in self.nodes:
            if node.directions != IN_PLANE and (node.ndm != 2 or node.directions[:2] != IN_PLANE):
                cause = f"element {self.tag} needs nodes that move in ux and uy"
                raise ModelError(cause, "Use: model basic -ndm 2 -ndf 2")
        self.material.check_use(self.formulation, self.tag)
        builder.add_element(self)
        if not self.is_extension and self.twice_area() < 0:
            builder.differs(CLOCKWISE_NODES, f"element {self.tag}")

    def twice_area(self) -> float:
        """Positive if the nodes run counterclockwise."""
        (xa, ya, _), (xb, yb, _), (xc, yc, _) = self.nodes[0].position, self.nodes[1].position, self.nodes[2].position
        xd, yd, _ = self.nodes[-1].position
        return (xc - xa) * (yd - yb) - (yc - ya) * (xd - xb)

    def check_shape(self) -> None:
        (xa, ya, _), (xc, yc, _) = self.nodes[0].position, self.nodes[2].position
        area = self.twice_area()
        if abs(area) <= 1e-12 * ((xc - xa) ** 2 + (yc - ya) ** 2):
            tags = " ".join(str(node.tag) for node in self.nodes)
            raise ModelError(
                f"element {self.tag} has zero area", f"Nodes {tags} are in a line, or not in order around it."
            )

    def check_load(self, load: ElementLoad) -> None:
        tags = [node.tag for node in self.nodes]
        if isinstance(load, Traction):
            if set(load.edge) not in [{tags[n - 1], tag} for n, tag in enumerate(tags)]:
                hint = f"Its nodes are {' '.join(map(str, tags))}."
                raise ModelError(f"element {self.tag} has no edge from node {load.edge[0]} to {load.edge[1]}", hint)
        elif isinstance(load, SelfWeight):
            if not (any(self.body_force) or self.density or self.material.density):
                raise ModelError(f"element {self.tag} has no mass, so no weight", "Give it a density.")
        elif isinstance(load, Temperature) and len({*load.top, *load.bottom}) == 1:
            self.check_heating()
        elif not isinstance(load, BodyForce):
            Element.check_load(self, load)

    def check_heating(self) -> None:
        raise ModelError(f"element {self.tag} has no coefficient of expansion", "Give the element -alpha.")


class PlaneBatch(SolidBatch[Plane]):
    noun = "plane element"

    def __init__(self, elements: Sequence[Plane], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        self.thickness, pressure = table_of(elements, "thickness", "pressure").T
        super().__init__(elements, coordinates, dofs, rows, self.thickness)
        self.plane_strain = elements[0].plane_strain
        if pressure.any():
            across = np.roll(coordinates, -1, axis=1) - np.roll(coordinates, 1, axis=1)
            outward = np.stack([across[:, :, 1], -across[:, :, 0]], axis=2).reshape(dofs.shape) / 2
            self.standing_loads += (pressure * self.sense)[:, None] * outward

    def mass(self) -> Floats | None:
        density = np.array([element.density or element.material.density for element in self.elements])
        lumped = np.repeat(self.tributary * density[:, None], 2, axis=1)
        return lumped[:, :, None] * np.eye(lumped.shape[1]) if density.any() else None

    def gather_loads(self, loads: Sequence[tuple[int, ElementLoad]]) -> Floats:
        nodal = np.zeros((*self.tributary.shape, 2))
        for row, load in loads:
            element = self.elements[row]
            if isinstance(load, Traction):
                ends = [index for index, node in enumerate(element.nodes) if node.tag in load.edge]
                length = np.linalg.norm(np.diff(self.coordinates[row, ends], axis=0))
                nodal[row, ends] += np.multiply(load.stress, length * element.thickness / 2)
            elif isinstance(load, BodyForce):
                nodal[row] += np.outer(self.tributary[row], load.force)
            elif isinstance(load, SelfWeight):
                weight = element.body_force if any(element.body_force) else element.density or element.material.density
                nodal[row] += np.outer(self.tributary[row], np.multiply(weight, load.gravity[:2]))
        return nodal.reshape(self.dofs.shape)

    def printout(self, row: int, flag: int, tag_of: TagOf) -> Iterator[str]:
        element = self.elements[row]
        yield f"\n{element.class_name}, element id:  {element.tag}"
        yield f"\tConnected external nodes:  {joined(element.nodes)}"
        yield f"\tthickness:  {element.thickness:g}\n\tsurface pressure:  {element.pressure:g}"
        yield f"\tmass density:  {element.density:g}\n\tbody forces:  {spaced(element.body_force).rstrip()}"
        yield "\tStress (xx yy xy)"
        yield from (f"\t\tGauss point {number}: {spaced(at)}" for number, at in enumerate(self.stresses[row], 1))

    def responses(self, rows: Ints) -> dict[str, Response]:
        names = ("s1", "s2", "angle") * len(self.shape.weights)
        principal = Response(names, lambda: principal_in_plane(self.spatial_stresses(rows)).reshape(len(rows), -1))
        return {**super().responses(rows), "principalStresses": principal}
