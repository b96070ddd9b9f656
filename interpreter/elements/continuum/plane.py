"""What elements in plane stress and plane strain share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np

from interpreter.arrays import Floats, Ints, table_of
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter
from interpreter.elements.base import Element, ElementLoad, TagOf
from interpreter.elements.batch import Batch, Response
from interpreter.elements.continuum.solids import Solid, SolidBatch
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.members.member_loads import SelfWeight, Temperature
from interpreter.elements.nodes import UX, UY, Directions
from interpreter.elements.solid_loads import BodyForce, EdgePressure, Traction
from interpreter.elements.wording import joined, spaced
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.materials.nd.base import PLANE_STRAIN, PLANE_STRESS, Formulation
from interpreter.materials.nd.invariants import principal_in_plane

Behaviour = Literal["PlaneStress", "PlaneStrain", "PlaneStress2D", "PlaneStrain2D"]
IN_PLANE = (UX, UY)

SHAKEN_CONSISTENT_MASS = Difference(
    "The mass of a `bbarQuad` or an `enhancedQuad`, under `UniformExcitation`",
    "shakes only the element's first node, and in both directions",
    "shakes the whole element, in the direction of the ground's motion",
    "put the mass at the nodes, with `mass`",
)

# Along an edge of two or three nodes, the integral of each shape function times the slope of each.
_ALONG_AN_EDGE = {2: np.array([[-1.0, 1], [-1, 1]]) / 2, 3: np.array([[-3.0, -1, 4], [1, 3, -4], [-4, 4, 0]]) / 6}


def _edge_shares(places: Floats) -> Floats:
    """Each node's share of an edge's length. Its ends come first."""
    if len(places) == 2:
        return np.full(2, np.linalg.norm(places[1] - places[0]) / 2)
    r, weights = np.polynomial.legendre.leggauss(5)
    values, slopes = np.array([r * (r - 1) / 2, r * (r + 1) / 2, 1 - r**2]), np.array([r - 0.5, r + 0.5, -2 * r])
    return np.asarray(values @ (weights * np.linalg.norm(slopes.T @ places, axis=1)))


@dataclass(slots=True, eq=False, repr=False)
class Plane(Solid):
    """`pressure` pulls outward on every edge, per unit length. It acts from the start, unscaled."""

    thickness: float
    plane_strain: bool
    pressure: float = 0.0
    density: float = 0.0

    moves_in: ClassVar[Directions] = IN_PLANE

    @property
    def formulation(self) -> Formulation:
        return PLANE_STRAIN if self.plane_strain else PLANE_STRESS

    @property
    def behaviour(self) -> str:
        return "PlaneStrain" if self.plane_strain else "PlaneStress"

    def batch_type(self) -> type[Batch[Any]]:
        return PlaneBatch

    def properties(self) -> dict[str, float | str]:
        plane = "stress" if self.material.condition_in(self.formulation).free else "strain"
        return {**self.material.properties(), "t": self.thickness, "plane": plane}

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
        extras = self.pressure, self.density, *self.standing_force
        return self.type_name, self.thickness, self.behaviour, script.tag_of(self.material), extras * any(extras)

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        yield from Solid.differences_among(elements, analysis)
        if analysis.is_shaken and cls.has_consistent_mass:
            yield SHAKEN_CONSISTENT_MASS, (element for element in elements if element.material.density)

    def edges(self) -> list[list[int]]:
        """The places of each one's nodes: its ends, and then its middle if it has one."""
        count = self.topology.corners
        return [[n, (n + 1) % count, n + count][: 2 + (len(self.nodes) > count)] for n in range(count)]

    def own_loads(self) -> Sequence[ElementLoad]:
        return [*Solid.own_loads(self), *([EdgePressure(self.pressure)] if self.pressure else [])]

    def add_to(self, builder: Builder) -> None:
        self.check_nodes()
        self.material.check_use(self.formulation, self.tag)
        builder.add_element(self)
        if not self._is_plainly_sound():
            self.name_bad_shape(builder)

    def check_nodes(self) -> None:
        for node in self.nodes:
            if node.directions != IN_PLANE and (node.ndm != 2 or node.directions[:2] != IN_PLANE):
                cause = f"element {self.tag} needs nodes that move in ux and uy"
                raise ModelError(cause, "Use: model basic -ndm 2 -ndf 2")

    def _is_plainly_sound(self) -> bool:
        """Its sides are straight, and its corners lie counterclockwise about each diagonal. That is quick to see."""
        nodes, (x, y) = self.nodes, self.axes
        a, b, c = nodes[0].position, nodes[1].position, nodes[2].position
        dx, dy = c[x] - a[x], c[y] - a[y]
        is_left = dx * (b[y] - a[y]) <= dy * (b[x] - a[x])
        if len(nodes) != 4 or not is_left:
            return is_left and len(nodes) == 3
        d = nodes[3].position
        ex, ey = d[x] - b[x], d[y] - b[y]
        return (
            dx * (d[y] - a[y]) >= dy * (d[x] - a[x])
            and ex * (c[y] - b[y]) <= ey * (c[x] - b[x])
            and ex * (a[y] - b[y]) >= ey * (a[x] - b[x])
        )

    def check_shape(self) -> None:
        (x, y), nodes = self.axes, self.nodes
        a, b, c, d = nodes[0].position, nodes[1].position, nodes[2].position, nodes[self.topology.corners - 1].position
        dx, dy = c[x] - a[x], c[y] - a[y]
        if abs(dx * (d[y] - b[y]) - dy * (d[x] - b[x])) <= 1e-12 * (dx * dx + dy * dy):
            tags = " ".join(str(node.tag) for node in nodes)
            raise ModelError(
                f"element {self.tag} has zero area", f"Nodes {tags} are in a line, or not in order around it."
            )

    def check_load(self, load: ElementLoad) -> None:
        tags = [node.tag for node in self.nodes]
        if isinstance(load, Traction):
            if set(load.edge) not in [{tags[edge[0]], tags[edge[1]]} for edge in self.edges()]:
                noun = "nodes" if len(tags) == self.topology.corners else "corners"
                hint = f"Its {noun} are {' '.join(map(str, tags[: self.topology.corners]))}."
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
    # Its strains are those of its displacements, at the points of its shape, so `explain` can set out its sums.
    is_isoparametric = True

    def __init__(self, elements: Sequence[Plane], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        self.thickness, pressure = table_of(elements, "thickness", "pressure").T
        super().__init__(elements, coordinates, dofs, rows, self.thickness)
        self.plane_strain = elements[0].plane_strain
        if pressure.any():
            across = np.zeros(self.places.shape)
            for edge in elements[0].edges():
                across[:, edge] += _ALONG_AN_EDGE[len(edge)] @ self.places[:, edge]
            outward = self._spread((across[:, :, ::-1] * [1, -1]).reshape(len(elements), -1))
            self.standing_loads += (pressure * self.sense)[:, None] * outward

    def densities(self) -> Floats:
        return np.array([element.density or element.material.density for element in self.elements])

    def gather_loads(self, loads: Sequence[tuple[int, ElementLoad]]) -> Floats:
        nodal, density = np.zeros(self.places.shape), self.densities()
        for row, load in loads:
            element = self.elements[row]
            if isinstance(load, Traction):
                edge = next(e for e in element.edges() if {element.nodes[n].tag for n in e[:2]} == set(load.edge))
                nodal[row, edge] += np.outer(_edge_shares(self.places[row, edge]) * element.thickness, load.stress)
            elif isinstance(load, BodyForce):
                nodal[row] += np.outer(self.tributary[row], np.take(load.force, self.axes))
            elif isinstance(load, SelfWeight) and any(element.body_force):
                nodal[row] += np.outer(self.tributary[row], np.multiply(element.body_force, load.gravity[:2]))
            elif isinstance(load, SelfWeight):
                nodal[row] += np.outer(self.tributary[row], density[row] * np.take(load.gravity, self.axes))
        return self._spread(nodal.reshape(len(nodal), -1))

    def printout(self, row: int, flag: int, tag_of: TagOf) -> Iterator[str]:
        element = self.elements[row]
        yield f"\n{element.class_name}, element id:  {element.tag}"
        yield f"\tConnected external nodes:  {joined(element.nodes)}"
        yield f"\tthickness:  {element.thickness:g}\n\tsurface pressure:  {element.pressure:g}"
        yield f"\tmass density:  {element.density:g}\n\tbody forces:  {spaced(element.body_force).rstrip()}"
        yield "\tStress (xx yy xy)"
        yield from (f"\t\tGauss point {number}: {spaced(at)}" for number, at in enumerate(self.stresses[row], 1))

    def responses(self, rows: Ints) -> dict[str, Response]:
        names = ("s1", "s2", "angle") * self.volume.shape[1]
        principal = Response(names, lambda: principal_in_plane(self.spatial_stresses(rows)).reshape(len(rows), -1))
        return {**super().responses(rows), "principalStresses": principal}
