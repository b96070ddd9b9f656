"""Isoparametric elements in plane stress and plane strain: the constant-strain triangle and the bilinear quad."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from interpreter.arrays import Floats, Ints, table_of
from interpreter.declaration.exporter import Exporter, flag, option
from interpreter.elements.base import Element, ElementLoad, Response, TagOf
from interpreter.elements.continuum.solids import BodyForce, Shape, Solid, SolidBatch, multilinear
from interpreter.elements.members.load_words import is_self_straining
from interpreter.elements.members.member_loads import SelfWeight, Temperature
from interpreter.elements.nodes import Node
from interpreter.elements.topology import QUADRILATERAL, TRIANGLE, Topology
from interpreter.elements.wording import joined, spaced
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.materials.nd.elastic_isotropic import plane_elasticity

_CORNERS = np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1]])
SHAPES = {
    3: Shape(np.array([0.5]), np.full((1, 3), 1 / 3), np.array([[[-1.0, 1, 0], [-1, 0, 1]]])),
    4: multilinear(_CORNERS, _CORNERS),
}


@dataclass(eq=False, repr=False)
class Traction(ElementLoad):
    """Stress on the edge between two nodes, in global axes."""

    name = "-traction"
    edge: tuple[int, int]
    stress: tuple[float, float]


@dataclass(slots=True, eq=False, repr=False)
class Plane(Solid):
    """`pressure` pulls outward on every edge, per unit length. It acts from the start, unscaled."""

    spelling: str
    thickness: float
    plane_strain: bool
    pressure: float = 0.0
    density: float = 0.0
    alpha: float = 0.0

    class_tags: ClassVar[dict[str, int]] = {"FourNodeQuad": 31, "Tri31": 33}

    @property
    def topology(self) -> Topology:  # type: ignore[override]
        return TRIANGLE if len(self.nodes) == 3 else QUADRILATERAL

    @property
    def is_extension(self) -> bool:
        return self.spelling == "cst"

    @property
    def type_name(self) -> str:
        return self.spelling

    @property
    def class_name(self) -> str:
        return "Tri31" if len(self.nodes) == 3 else "FourNodeQuad"

    @property
    def variant(self) -> Hashable:
        return len(self.nodes), self.plane_strain

    def batch_type(self) -> type[PlaneBatch]:
        return PlaneBatch

    def properties(self) -> dict[str, float | str]:
        return {**self._constants(), "plane": "strain" if self.plane_strain else "stress"}

    def json(self, tag_of: TagOf) -> dict[str, Any]:
        material = tag_of(self.material)
        return {
            "thickness": self.thickness,
            "surfacePressure": self.pressure,
            "masspervolume": self.density,
            "bodyForces": self.body_force,
            **(self._constants() if material is None else {"material": str(material)}),
        }

    def words(self, script: Exporter) -> Iterable[Any]:
        material = self.material
        if any(is_self_straining(load) for load, _ in script.loads_on(self.tag)):
            constants = "-E", material.modulus, "-nu", material.poisson, "-t", self.thickness, "-alpha", self.alpha
            return "cst", constants, option("-rho", material.density), flag("-planeStrain", self.plane_strain)
        behaviour = "PlaneStrain" if self.plane_strain else "PlaneStress"
        extras = self.pressure, self.density, *self.standing_force
        name = "tri31" if len(self.nodes) == 3 else "quad"
        return name, self.thickness, behaviour, script.tag_of(material), extras if any(extras) else ()

    def exported_nodes(self, script: Exporter) -> Sequence[Node]:
        return self.in_order(script, (self.nodes[0], *self.nodes[:0:-1]) if self.twice_area() < 0 else self.nodes)

    def _constants(self) -> dict[str, float]:
        return {"E": self.material.modulus, "nu": self.material.poisson, "t": self.thickness}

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
            if not self.alpha:
                raise ModelError(f"element {self.tag} has no coefficient of expansion", "Give the element -alpha.")
        elif not isinstance(load, BodyForce):
            Element.check_load(self, load)


def principal_stresses(stresses: Floats) -> Floats:
    """(..., 3) of xx, yy, xy to the greater, the lesser, and the angle of the greater from x in degrees."""
    xx, yy, xy = np.moveaxis(stresses, -1, 0)
    centre, radius = (xx + yy) / 2, np.hypot((xx - yy) / 2, xy)
    return np.stack([centre + radius, centre - radius, np.degrees(np.arctan2(2 * xy, xx - yy)) / 2], axis=-1)


class PlaneBatch(SolidBatch[Plane]):
    """Gathered loads are the equivalent nodal loads, then the free thermal strain."""

    def __init__(self, elements: Sequence[Plane], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        self.thickness, pressure = table_of(elements, "thickness", "pressure").T
        super().__init__(elements, coordinates, dofs, rows, SHAPES[len(elements[0].nodes)], self.thickness)
        self.plane_strain = elements[0].plane_strain
        self.elasticity = plane_elasticity(self._modulus, self._poisson, self.plane_strain)
        if pressure.any():
            across = np.roll(coordinates, -1, axis=1) - np.roll(coordinates, 1, axis=1)
            outward = np.stack([across[:, :, 1], -across[:, :, 0]], axis=2).reshape(dofs.shape) / 2
            self.standing_loads += (pressure * self.sense)[:, None] * outward

    def held_stresses(self, gathered: Floats) -> Floats:
        bulk = self._modulus / (1 - 2 * self._poisson if self.plane_strain else 1 - self._poisson)
        return np.asarray((-bulk * gathered[:, -1])[:, None, None] * np.array([1.0, 1, 0]))

    def mass(self) -> Floats | None:
        density = np.array([element.density or element.material.density for element in self.elements])
        lumped = np.repeat(self.tributary * density[:, None], 2, axis=1)
        return lumped[:, :, None] * np.eye(lumped.shape[1]) if density.any() else None

    def gather_loads(self, loads: Sequence[tuple[int, ElementLoad]]) -> Floats:
        nodal = np.zeros((*self.tributary.shape, 2))
        free_strain = np.zeros((len(self.elements), 1))
        for row, load in loads:
            element = self.elements[row]
            if isinstance(load, Traction):
                ends = [index for index, node in enumerate(element.nodes) if node.tag in load.edge]
                length = np.linalg.norm(np.diff(self.coordinates[row, ends], axis=0))
                nodal[row, ends] += np.multiply(load.stress, length * element.thickness / 2)
            elif isinstance(load, Temperature):
                free_strain[row] += element.alpha * load.top[0]
            elif isinstance(load, BodyForce):
                nodal[row] += np.outer(self.tributary[row], load.force)
            elif isinstance(load, SelfWeight):
                weight = element.body_force if any(element.body_force) else element.density or element.material.density
                nodal[row] += np.outer(self.tributary[row], np.multiply(weight, load.gravity[:2]))
        return np.hstack([nodal.reshape(len(self.elements), -1), free_strain])

    def stress_across(self, rows: Ints) -> Floats:
        """The stress zz, (rows, points), which is 0 in plane stress."""
        across = self._poisson[rows, None] * self.stresses[rows, :, :2].sum(axis=2)
        if self.loads is not None:
            across -= (self._modulus[rows] * self.loads[rows, -1])[:, None]
        return np.asarray(across * self.plane_strain)

    def spatial_stresses(self, rows: Ints) -> Floats:
        (xx, yy, xy), zz = np.moveaxis(self.stresses[rows], -1, 0), self.stress_across(rows)
        return np.stack([xx, yy, zz, xy, 0 * zz, 0 * zz], axis=2)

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
        principal = Response(names, lambda: principal_stresses(self.stresses[rows]).reshape(len(rows), -1))
        return {**super().responses(rows), "principalStresses": principal}
