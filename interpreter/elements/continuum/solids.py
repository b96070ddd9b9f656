"""What plane elements and bricks share: an isoparametric elastic solid, sampled at its integration points."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple, TypeVar

import numpy as np

from interpreter.arrays import Floats, Ints, table_of, times, transposed_times
from interpreter.compiled import Operation
from interpreter.declaration.exporter import MISMATCHED_NODES, Exporter, Level
from interpreter.elements.base import Batch, Element, ElementLoad, FactoredLoads, Response
from interpreter.elements.nodes import Node
from interpreter.history import Rows
from interpreter.materials.nd.elastic_isotropic import ElasticIsotropic

# The axes of each strain in turn, by the number of dimensions.
COMPONENTS = {2: ((0, 0), (1, 1), (0, 1)), 3: ((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (0, 2))}

# The matrices of a large mesh are made in pieces of so many elements, which stay in the cache.
_AT_ONCE = 2048


class Shape(NamedTuple):
    """At each integration point: its weight, shape functions (points, nodes) and slopes (points, axes, nodes)."""

    weights: Floats
    values: Floats
    slopes: Floats


def multilinear(corners: Floats, octants: Floats) -> Shape:
    """Two Gauss points along each axis. The nodes' and the points' places are given by their signs."""
    axes = corners.shape[1]
    along = (1 + (octants / np.sqrt(3))[:, :, None] * corners.T) / 2  # (points, axes, nodes)
    values = along.prod(axis=1)
    return Shape(np.ones(2**axes), values, corners.T / 2 * values[:, None] / along)


def _inverted(matrices: Floats) -> tuple[Floats, Floats]:
    """The determinants and the inverses. For 2 by 2, LAPACK takes ten times as long."""
    if matrices.shape[-1] != 2:
        return np.linalg.det(matrices), np.asarray(np.linalg.inv(matrices))
    (a, b), (c, d) = np.moveaxis(matrices, (-2, -1), (0, 1))
    determinant = a * d - b * c
    return determinant, np.stack([d, -b, -c, a], axis=-1).reshape(matrices.shape) / determinant[..., None, None]


@dataclass(eq=False, repr=False)
class BodyForce(ElementLoad):
    """Force per unit volume."""

    name = "-bodyForce"
    force: tuple[float, ...]


@dataclass(slots=True, eq=False, repr=False)
class Solid(Element):
    """`body_force` acts from the start, unscaled."""

    material: ElasticIsotropic
    body_force: tuple[float, ...]
    # As in OpenSees, a -selfWeight load scales the body force, which then no longer acts by itself.
    body_force_in_pattern: bool = field(default=False, kw_only=True)

    @property
    def standing_force(self) -> tuple[float, ...]:
        """A body force that a pattern scales is among that pattern's loads."""
        return tuple(0.0 if self.body_force_in_pattern else float(value) for value in self.body_force)

    def in_order(self, script: Exporter, nodes: Sequence[Node]) -> Sequence[Node]:
        """Say what `export` must of writing it on these nodes, which run counterclockwise."""
        if nodes != self.nodes:
            script.remark(Level.NOTE, "the nodes are put in counterclockwise order", "element", self.tag)
        if script.ndf != script.ndm:
            script.remark(Level.GAP, MISMATCHED_NODES, "element", self.tag)
        return nodes


S = TypeVar("S", bound=Solid)


class SolidBatch(Batch[S]):
    """Gathered loads start with the equivalent nodal loads. Shear strains are engineering ones."""

    synonyms: ClassVar[dict[str, str]] = {
        **Batch.synonyms,
        "stress": "stresses",
        "strain": "strains",
        "stressAtNodes": "stressesAtNodes",
    }
    # D of stress = D strain, (elements, components, components).
    elasticity: Floats
    standing_loads: Floats

    def __init__(
        self, elements: Sequence[S], coordinates: Floats, dofs: Ints, rows: Rows, shape: Shape, depth: Floats
    ) -> None:
        """`depth` turns the extent of each element into a volume: it is the thickness of a plane one."""
        super().__init__(elements, coordinates, dofs, rows)
        self.shape, axes = shape, len(self.directions)
        self._modulus, self._poisson = table_of(elements, "material.modulus", "material.poisson").T
        jacobian = shape.slopes @ (coordinates[:, :, :axes] - coordinates[:, :1, :axes])[:, None]
        determinant, inverse = _inverted(jacobian)
        extent = determinant * shape.weights
        # -1 for an element whose nodes run the other way round.
        self.sense: Floats = np.sign(extent.sum(axis=1))
        # The volume of each integration point (elements, points), and of each node's share (elements, nodes).
        self.volume: Floats = extent * (self.sense * depth)[:, None]
        self.tributary: Floats = self.volume @ shape.values
        # B of strain = B u, (elements, points, components, m).
        self.strain_matrix: Floats = np.zeros((*extent.shape, len(COMPONENTS[axes]), dofs.shape[1]))
        gradients = inverse @ shape.slopes
        del jacobian, inverse
        for row, (a, b) in enumerate(COMPONENTS[axes]):
            self.strain_matrix[:, :, row, a::axes] = gradients[:, :, b]
            self.strain_matrix[:, :, row, b::axes] = gradients[:, :, a]
        body_force = table_of(elements, "body_force") * (1 - table_of(elements, "body_force_in_pattern"))
        self.standing_loads = np.zeros(dofs.shape)
        if body_force.any():
            self.standing_loads += (self.tributary[:, :, None] * body_force[:, None]).reshape(dofs.shape)
        self.strains: Floats = np.zeros(self.strain_matrix.shape[:3])
        self.stresses: Floats = np.zeros(self.strains.shape)

    def held_stresses(self, gathered: Floats) -> Floats:
        """What some loads cause while the nodes are held, (elements, 1, components)."""
        return np.zeros_like(self.stresses[:, :1])

    def _nodal_forces(self, stresses: Floats) -> Floats:
        weighted = stresses * self.volume[:, :, None]
        return transposed_times(self.deformation_modes(), weighted.reshape(len(self.elements), -1))

    def update_operations(self, dt: Floats) -> list[Operation]:
        return [self._update]

    def _update(self) -> None:
        self.strains = times(self.deformation_modes(), self.displacements).reshape(self.strains.shape)
        self.stresses = self.strains @ self.elasticity
        if self.loads is not None:
            self.stresses += self.held_stresses(self.loads)
        np.subtract(self._nodal_forces(self.stresses), self.nodal_loads(), self.forces)

    def nodal_loads(self) -> Floats:
        """The equivalent of all forces on the elements."""
        if self.loads is None:
            return self.standing_loads
        return self.standing_loads + self.loads[:, : self.dofs.shape[1]]

    def initial_stiffness(self) -> Floats:
        stiffness = np.empty((*self.dofs.shape, self.dofs.shape[1]))
        for start in range(0, len(stiffness), _AT_ONCE):
            some = slice(start, start + _AT_ONCE)
            modes = self.deformation_modes()[some]
            weighted = self.elasticity[some, None] @ self.strain_matrix[some] * self.volume[some, :, None, None]
            np.matmul(modes.swapaxes(1, 2), weighted.reshape(modes.shape), stiffness[some])
        return stiffness

    def stiffness(self) -> Floats:
        return self.initial_stiffness()

    def deformation_modes(self) -> Floats:
        return self.strain_matrix.reshape(len(self.elements), -1, self.dofs.shape[1])

    def fixed_end_forces(self, gathered: Floats) -> Floats:
        return self._nodal_forces(self.held_stresses(gathered)) - gathered[:, : self.dofs.shape[1]]

    def spatial_stresses(self, rows: Ints) -> Floats:
        """xx, yy, zz, xy, yz and zx at each point, (rows, points, 6)."""
        return self.stresses[rows]

    def von_mises(self, rows: Ints) -> Floats:
        normal, shear = np.split(self.spatial_stresses(rows), 2, axis=2)
        return np.asarray(np.sqrt(((normal - np.roll(normal, 1, axis=2)) ** 2 / 2 + 3 * shear**2).sum(axis=2)))

    def strain_energy(self, displacements: Floats) -> Floats:
        normal, shear = np.split(self.spatial_stresses(np.arange(len(self.elements))), 2, axis=2)
        E, nu = self._modulus[:, None], self._poisson[:, None]
        density = ((1 + nu) * (normal**2 + 2 * shear**2).sum(axis=2) - nu * normal.sum(axis=2) ** 2) / (2 * E)
        return np.asarray((density * self.volume).sum(axis=1))

    def energy(self, displacements: Floats, loads: Mapping[int, FactoredLoads]) -> tuple[float, float]:
        return float(self.strain_energy(displacements).sum()), float((self.nodal_loads() * displacements).sum())

    def _names(self) -> tuple[list[str], list[str]]:
        """Of the stresses and the strains at one point."""
        pairs = [(a + 1, b + 1) for a, b in COMPONENTS[len(self.directions)]]
        return [f"sigma{a}{b}" for a, b in pairs], [f"{'eps' if a == b else 'gamma'}{a}{b}" for a, b in pairs]

    def response(self, rows: Ints, words: Sequence[str]) -> Response | None:
        points = [str(number + 1) for number in range(len(self.shape.weights))]
        if len(words) < 3 or words[0] not in ("material", "integrPoint") or words[1] not in points:
            return super().response(rows, words)
        point, name = int(words[1]) - 1, self.synonyms.get(words[2], words[2])
        stresses, strains = self._names()
        entries = [f"D{a + 1}{b + 1}" for a, b in np.ndindex(self.elasticity.shape[1:])]
        return {
            "stresses": Response(stresses, lambda: self.stresses[rows, point]),
            "strains": Response(strains, lambda: self.strains[rows, point]),
            "tangent": Response(entries, lambda: self.elasticity[rows].reshape(len(rows), -1)),
        }.get(name)

    def responses(self, rows: Ints) -> dict[str, Response]:
        points, nodes = self.shape.values.shape
        count, (stresses, strains) = len(rows), self._names()
        to_nodes = np.linalg.pinv(self.shape.values)
        return {
            **super().responses(rows),
            "stresses": Response(stresses * points, lambda: self.stresses[rows].reshape(count, -1)),
            "strains": Response(strains * points, lambda: self.strains[rows].reshape(count, -1)),
            "stressesAtNodes": Response(stresses * nodes, lambda: (to_nodes @ self.stresses[rows]).reshape(count, -1)),
            "vonMises": Response(("vonMises",) * points, lambda: self.von_mises(rows)),
        }
