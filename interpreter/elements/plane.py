"""Isoparametric elements in plane stress and plane strain: the constant-strain triangle and the bilinear quad."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from interpreter.arrays import Floats, Ints, congruent
from interpreter.elements.base import Batch, Element, ElementLoad, Response
from interpreter.elements.member_loads import SelfWeight, Temperature
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.materials.isotropic import ElasticIsotropic, plane_elasticity


class Shape(NamedTuple):
    """At each integration point: its weight, shape functions (points, nodes) and slopes (points, 2, nodes)."""

    weights: Floats
    values: Floats
    slopes: Floats


def _bilinear() -> Shape:
    corners = np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1]])
    along = 1 + (corners / np.sqrt(3))[:, :, None] * corners.T  # (points, 2, nodes)
    return Shape(np.ones(4), along.prod(axis=1) / 4, corners.T * along[:, ::-1] / 4)


SHAPES = {3: Shape(np.array([0.5]), np.full((1, 3), 1 / 3), np.array([[[-1.0, 1, 0], [-1, 0, 1]]])), 4: _bilinear()}


@dataclass(frozen=True)
class Traction(ElementLoad):
    """Stress on the edge between two nodes, in global axes."""

    name = "-traction"
    edge: tuple[int, int]
    stress: tuple[float, float]


@dataclass(frozen=True)
class BodyForce(ElementLoad):
    """Force per unit volume."""

    name = "-bodyForce"
    force: tuple[float, float]


@dataclass(slots=True, eq=False)
class Plane(Element):
    """`pressure` pulls outward on every edge, per unit length. It and `body_force` act from the start, unscaled."""

    spelling: str
    thickness: float
    plane_strain: bool
    material: ElasticIsotropic
    pressure: float = 0.0
    density: float = 0.0
    body_force: tuple[float, float] = (0.0, 0.0)
    alpha: float = 0.0
    # As in OpenSees, a -selfWeight load scales the body force, which then no longer acts by itself.
    body_force_in_pattern: bool = False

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

    def properties(self) -> dict[str, float]:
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


class PlaneBatch(Batch[Plane]):
    """Gathered loads are the equivalent nodal loads, then the free thermal strain."""

    born_unstrained = False
    synonyms: ClassVar[dict[str, str]] = {
        **Batch.synonyms,
        "stress": "stresses",
        "strain": "strains",
        "stressAtNodes": "stressesAtNodes",
    }

    def __init__(self, elements: Sequence[Plane], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        table = [
            (e.thickness, e.material.modulus, e.material.poisson, e.pressure, *e.body_force, e.body_force_in_pattern)
            for e in elements
        ]
        columns = np.array(table, dtype=float).T
        self.thickness, self._modulus, self._poisson, pressure = columns[:4]
        self.plane_strain = elements[0].plane_strain
        self.elasticity = plane_elasticity(self._modulus, self._poisson, self.plane_strain)
        self.shape = SHAPES[len(elements[0].nodes)]
        self.strain_matrix, area = self._strain_matrix(coordinates[:, :, :2])
        # The volume of each integration point (elements, points), and of each node's share (elements, nodes).
        self.volume = area * (np.sign(area.sum(axis=1)) * self.thickness)[:, None]
        self.tributary = self.volume @ self.shape.values
        body_force = (columns[4:6] * (1 - columns[6])).T
        across = np.roll(coordinates, -1, axis=1) - np.roll(coordinates, 1, axis=1)
        outward = np.stack([across[:, :, 1], -across[:, :, 0]], axis=2) * np.sign(area.sum(axis=1))[:, None, None] / 2
        standing = pressure[:, None, None] * outward + self.tributary[:, :, None] * body_force[:, None, :]
        self.standing_loads: Floats = standing.reshape(len(elements), -1)
        self.strains = self.stresses = np.zeros((*area.shape, 3))
        self._loads: Floats | None = None

    def _strain_matrix(self, xy: Floats) -> tuple[Floats, Floats]:
        """B of strain = B u, (elements, points, 3, m), and the area that each point stands for."""
        (dx_dr, dy_dr), (dx_ds, dy_ds) = np.einsum("pin,enj->ijep", self.shape.slopes, xy - xy[:, :1])
        jacobian = dx_dr * dy_ds - dy_dr * dx_ds
        d_dr, d_ds = self.shape.slopes.swapaxes(0, 1)
        d_dx = (dy_ds[..., None] * d_dr - dy_dr[..., None] * d_ds) / jacobian[..., None]
        d_dy = (dx_dr[..., None] * d_ds - dx_ds[..., None] * d_dr) / jacobian[..., None]
        matrix = np.zeros((*jacobian.shape, 3, self.dofs.shape[1]))
        matrix[:, :, 0, 0::2] = matrix[:, :, 2, 1::2] = d_dx
        matrix[:, :, 1, 1::2] = matrix[:, :, 2, 0::2] = d_dy
        return matrix, jacobian * self.shape.weights

    def _thermal_stress(self, free_strain: Floats) -> Floats:
        """The stress of held elements, (elements, 1, 3)."""
        bulk = self._modulus / (1 - 2 * self._poisson if self.plane_strain else 1 - self._poisson)
        return np.asarray((-bulk * free_strain)[:, None, None] * np.array([1.0, 1, 0]))

    def _nodal_forces(self, stresses: Floats) -> Floats:
        return np.asarray(np.einsum("epim,epi->em", self.strain_matrix, stresses * self.volume[:, :, None]))

    def update(self, displacements: Floats, velocities: Floats | None, dt: float) -> None:
        self.strains = np.einsum("epim,em->epi", self.strain_matrix, displacements)
        self.stresses = self.strains @ self.elasticity
        if self._loads is not None:
            self.stresses += self._thermal_stress(self._loads[:, -1])
        self.forces = self._nodal_forces(self.stresses) - self.nodal_loads()

    def nodal_loads(self) -> Floats:
        """The equivalent of all forces on the elements."""
        return self.standing_loads if self._loads is None else self.standing_loads + self._loads[:, :-1]

    def initial_stiffness(self) -> Floats:
        weighted = self.elasticity[:, None] * self.volume[:, :, None, None]
        return np.asarray(congruent(self.strain_matrix, weighted).sum(axis=1))

    def mass(self) -> Floats | None:
        density = np.array([element.density or element.material.density for element in self.elements])
        lumped = np.repeat(self.tributary * density[:, None], 2, axis=1)
        return lumped[:, :, None] * np.eye(lumped.shape[1]) if density.any() else None

    def straining_modes(self) -> Floats:
        return self.strain_matrix.reshape(len(self.elements), -1, self.dofs.shape[1])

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

    def apply_loads(self, gathered: Floats | None) -> None:
        self._loads = gathered

    def fixed_end_forces(self, gathered: Floats) -> Floats:
        return self._nodal_forces(self._thermal_stress(gathered[:, -1])) - gathered[:, :-1]

    def stress_across(self, rows: Ints) -> Floats:
        """The stress zz, (rows, points), which is 0 in plane stress."""
        across = self._poisson[rows, None] * self.stresses[rows, :, :2].sum(axis=2)
        if self._loads is not None:
            across -= (self._modulus[rows] * self._loads[rows, -1])[:, None]
        return np.asarray(across * self.plane_strain)

    def von_mises(self, rows: Ints) -> Floats:
        (xx, yy, xy), zz = np.moveaxis(self.stresses[rows], -1, 0), self.stress_across(rows)
        return np.asarray(np.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * xy**2))

    def strain_energy(self, displacements: Floats) -> Floats:
        (xx, yy, xy), zz = np.moveaxis(self.stresses, -1, 0), self.stress_across(np.arange(len(self.elements)))
        E, nu = self._modulus[:, None], self._poisson[:, None]
        density = (xx**2 + yy**2 + zz**2 - 2 * nu * (xx * yy + yy * zz + zz * xx) + 2 * (1 + nu) * xy**2) / (2 * E)
        return np.asarray((density * self.volume).sum(axis=1))

    def response(self, rows: Ints, words: Sequence[str]) -> Response | None:
        points = [str(number + 1) for number in range(len(self.shape.weights))]
        if len(words) < 3 or words[0] not in ("material", "integrPoint") or words[1] not in points:
            return super().response(rows, words)
        point, name = int(words[1]) - 1, self.synonyms.get(words[2], words[2])
        return {
            "stresses": Response(_STRESSES, lambda: self.stresses[rows, point]),
            "strains": Response(_STRAINS, lambda: self.strains[rows, point]),
            "tangent": Response(
                [f"D{a}{b}" for a in "123" for b in "123"], lambda: self.elasticity[rows].reshape(-1, 9)
            ),
        }.get(name)

    def responses(self, rows: Ints) -> dict[str, Response]:
        points, nodes = self.shape.values.shape
        count = len(rows)
        to_nodes = np.linalg.pinv(self.shape.values)
        return {
            **super().responses(rows),
            "stresses": Response(_STRESSES * points, lambda: self.stresses[rows].reshape(count, -1)),
            "strains": Response(_STRAINS * points, lambda: self.strains[rows].reshape(count, -1)),
            "stressesAtNodes": Response(_STRESSES * nodes, lambda: (to_nodes @ self.stresses[rows]).reshape(count, -1)),
            "principalStresses": Response(
                ("s1", "s2", "angle") * points, lambda: principal_stresses(self.stresses[rows]).reshape(count, -1)
            ),
            "vonMises": Response(("vonMises",) * points, lambda: self.von_mises(rows)),
        }


_STRESSES = ("sigma11", "sigma22", "sigma12")
_STRAINS = ("eps11", "eps22", "gamma12")
