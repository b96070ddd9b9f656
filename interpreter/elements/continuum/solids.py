"""What plane elements and bricks share: an isoparametric solid of any nDMaterial, sampled at its integration points."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Self, TypeVar

import numpy as np

from interpreter.arrays import Flags, Floats, Ints, table_of
from interpreter.compiled import Operation
from interpreter.compiled.operations import product, row_scaled, scaled, transposed_product
from interpreter.compiled.parallel import in_pieces
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import MISMATCHED_NODES, Exporter, Level
from interpreter.elements.base import Element, ElementLoad, FactoredLoads
from interpreter.elements.batch import Batch, Response
from interpreter.elements.continuum.integration import (
    integrated,
    integrated_by_numpy,
    inverted,
    jacobians_of,
    strain_matrix_of,
)
from interpreter.elements.continuum.shapes import Shape
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.nodes import Node
from interpreter.elements.solid_loads import BodyForce
from interpreter.elements.stress_field import STRESS_NAMES, StressField
from interpreter.history import Rows
from interpreter.materials.nd.base import AXES, THREE_DIMENSIONAL, ZZ, Formulation, NDMaterial, gather_nd_materials
from interpreter.materials.nd.invariants import von_mises
from interpreter.materials.uniaxial.base import distinct

CLOCKWISE_NODES = Difference(
    "a plane element, a brick or a tetrahedron whose nodes run clockwise",
    "gives it a negative stiffness",
    "takes it the right way round",
    "list the nodes counterclockwise",
)

# The matrices of a large mesh are made in pieces of so many elements, which stay in the cache.
_AT_ONCE = 2048
# As a share of the mean Jacobian. It allows for coordinates that were written with few digits.
_INSIDE_OUT = 1e-3


@dataclass(slots=True, eq=False, repr=False)
class Solid(Element):
    """`body_force` acts from the start, unscaled."""

    material: NDMaterial
    body_force: tuple[float, ...]
    # As in OpenSees, a -selfWeight load scales the body force, which then no longer acts by itself.
    body_force_in_pattern: bool = field(default=False, kw_only=True)

    shape: ClassVar[Shape]
    # Its mass matrix is the consistent one, and not the sums of its rows.
    has_consistent_mass: ClassVar[bool] = False

    @property
    def formulation(self) -> Formulation:
        return THREE_DIMENSIONAL

    @property
    def variant(self) -> Hashable:
        """Elastic elements are batched apart, to form their stiffness once, and kinds of material, for responses."""
        return self.formulation.name, self.material.is_linear, self.material.kind

    @property
    def standing_force(self) -> tuple[float, ...]:
        """A body force that a pattern scales is among that pattern's loads."""
        return tuple(0.0 if self.body_force_in_pattern else float(value) for value in self.body_force)

    @property
    def axes(self) -> tuple[int, ...]:
        """The global axes that it extends along."""
        return self.directions

    def jacobians(self) -> Floats:
        """Their determinants at its points, and then at its nodes. They are positive if it runs counterclockwise."""
        return jacobians_of(self.shape, tuple([node.position for node in self.nodes]), self.axes)

    def name_bad_shape(self, builder: Builder) -> None:
        """A Jacobian of 0 at a node is in order: a quadrilateral may be collapsed to a triangle."""
        jacobians, points = self.jacobians(), len(self.shape.weights)
        if jacobians.min() >= 0:
            return
        mean = jacobians[:points] @ self.shape.weights / self.shape.weights.sum()
        shares = jacobians / mean
        if shares[:points].min() < 0:
            cause = f"element {self.tag} folds over itself"
            builder.warn(f"{cause}, so its results mean little. Check the order of its nodes")
        elif shares.min() < -_INSIDE_OUT:
            cause = f"element {self.tag} is badly distorted: it turns inside out at node"
            node = self.nodes[int(shares[points:].argmin())]
            builder.warn(f"{cause} {node.tag}, so its stresses are poor. Move that node or those beside it")
        if mean < 0 and not self.is_extension:
            builder.differs(CLOCKWISE_NODES, f"element {self.tag}")

    def reversed_nodes(self) -> Sequence[Node]:
        return [self.nodes[index] for index in self.shape.mirrored]

    def exported_nodes(self, script: Exporter) -> Sequence[Node]:
        nodes: Sequence[Node] = self.nodes
        if self.jacobians()[: len(self.shape.weights)] @ self.shape.weights < 0:
            nodes = self.reversed_nodes()
            script.remark(Level.NOTE, "the nodes are put in counterclockwise order", "element", self.tag)
        if script.ndf != script.ndm:
            script.remark(Level.GAP, MISMATCHED_NODES, "element", self.tag)
        return nodes

    def initial_stiffness_difference(self) -> Difference | None:
        """If OpenSees takes another matrix for it."""
        return None

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        for element in elements if analysis.relies_on_initial_stiffness else ():
            if difference := element.initial_stiffness_difference():
                yield difference, [element]
                break

    def nd_materials(self) -> Sequence[tuple[NDMaterial, Formulation]]:
        return [(self.material, self.formulation)]

    def own_loads(self) -> Sequence[ElementLoad]:
        return [BodyForce(self.body_force)] if any(self.standing_force) else []

    @property
    def has_body_force(self) -> bool:
        return any(self.body_force)

    def with_weight_in_pattern(self) -> Self:
        if not any(self.standing_force):
            return self
        moved = copy(self)
        moved.body_force_in_pattern = True
        return moved


S = TypeVar("S", bound=Solid)


class SolidBatch(Batch[S]):
    """Gathered loads start with the equivalent nodal loads. Shear strains are engineering ones."""

    synonyms: ClassVar[dict[str, str]] = {
        **Batch.synonyms,
        "stress": "stresses",
        "strain": "strains",
        "stressAtNodes": "stressesAtNodes",
    }
    standing_loads: Floats
    # What tables call its elements.
    noun: ClassVar[str]
    counts_damping = True

    def __init__(self, elements: Sequence[S], coordinates: Floats, dofs: Ints, rows: Rows, depth: Floats) -> None:
        """`depth` turns the extent of each element into a volume: it is the thickness of a plane one."""
        super().__init__(elements, coordinates, dofs, rows)
        self.shape, self.formulation, self._depth = elements[0].shape, elements[0].formulation, depth
        self.axes, shape = elements[0].axes, self.shape
        # The nodes along those axes, from the first, (elements, nodes, axes).
        self.places: Floats = (coordinates - coordinates[:, :1]).take(self.axes, 2)
        determinant, inverse = inverted(shape.slopes @ self.places[:, None])
        extent = determinant * shape.weights
        # -1 for an element whose nodes run the other way round.
        self.sense: Floats = np.sign(extent.sum(axis=1))
        # The volume of each integration point (elements, points), and of each node's share (elements, nodes).
        self.volume: Floats = extent * (self.sense * depth)[:, None]
        self.tributary: Floats = self.volume @ shape.values
        self.to_nodes, self.points_note = shape.to_nodes, shape.rule.note
        # B of strain = B u, (elements, points, components, m).
        self.strain_matrix: Floats = self._spread(strain_matrix_of(inverse @ shape.slopes, self.formulation.kept))
        del inverse
        self.assume_strains()
        body_force = table_of(elements, "body_force") * (1 - table_of(elements, "body_force_in_pattern"))
        self.standing_loads = self.shared_out(body_force) if body_force.any() else np.zeros(dofs.shape)
        materials, which = distinct([element.material for element in elements])
        owners = np.repeat(np.arange(len(elements)), self.volume.shape[1])
        self.materials = gather_nd_materials(materials, which[owners], self.formulation, rows.part("material", owners))
        self.linear, self.symmetric = self.materials.linear, self.materials.symmetric
        # Views of the materials' own, (elements, points, components).
        self.strains: Floats = self.materials.strain.reshape(self.strain_matrix.shape[:3])
        self.stresses: Floats = self.materials.stress.reshape(self.strains.shape)

    def assume_strains(self) -> None:
        """Change the `strain_matrix` and `volume`, in an element whose strains are not those of its displacements."""

    def _spread(self, values: Floats) -> Floats:
        """From (..., nodes × axes) to (..., m), which is more for a plane element in space."""
        if len(self.axes) == len(self.directions):
            return values
        spread = np.zeros((*values.shape[:-1], self.dofs.shape[1]))
        spread[..., np.isin(np.resize(self.directions, self.dofs.shape[1]), self.axes)] = values
        return spread

    def shared_out(self, per_volume: Floats) -> Floats:
        """The nodal loads, (elements, m), for a force on each unit of volume, (elements, axes)."""
        return self._spread((self.tributary[:, :, None] * per_volume[:, None]).reshape(len(per_volume), -1))

    def densities(self) -> Floats:
        return np.array([element.material.density for element in self.elements])

    def mass(self) -> Floats | None:
        density, values = self.densities()[:, None], self.shape.values
        if not density.any():
            return None
        if self.elements[0].has_consistent_mass:
            nodal = values.T * (self.volume * density)[:, None] @ values
        else:
            nodal = (self.tributary * density)[:, :, None] * np.eye(values.shape[1])
        return np.asarray(np.kron(nodal, np.diag(np.isin(self.directions, self.axes))))

    def stress_operations(self, dt: Floats) -> list[Operation]:
        return self.materials.stress_operations(dt)

    def point_operations(self, dt: Floats) -> list[Operation]:
        """What sets the `strains` and the `stresses`."""
        strains = self.strains.reshape(len(self.elements), -1)
        return [product(strains, self._stacked_strain_matrix(), self.displacements), *self.stress_operations(dt)]

    def update_operations(self, dt: Floats) -> list[Operation]:
        modes, (count, ends) = self._stacked_strain_matrix(), self.dofs.shape
        weighted = np.empty(modes.shape[:2])
        operations: list[Operation] = [
            *self.point_operations(dt),
            row_scaled(weighted, self.volume, self.stresses),
            transposed_product(self.forces, modes, weighted),
        ]
        if self.standing_loads.any():
            operations.append(scaled(self.forces, self.standing_loads, -1.0, add=True))
        if self.loads is not None:
            operations.append(row_scaled(self.forces, np.full(count, -1.0), self.loads[:, :ends], add=True))
        return operations

    @cached_property
    def damped_forces(self) -> Floats:
        return np.zeros(self.dofs.shape)

    def damped_force_operations(self) -> list[Operation]:
        modes = self._stacked_strain_matrix()
        weighted = np.empty(modes.shape[:2])
        return [
            row_scaled(weighted, self.volume, self.stresses),
            transposed_product(self.damped_forces, modes, weighted),
        ]

    def nodal_loads(self) -> Floats:
        """The equivalent of all forces on the elements."""
        if self.loads is None:
            return self.standing_loads
        return self.standing_loads + self.loads[:, : self.dofs.shape[1]]

    def elasticity(self, rows: Ints) -> Floats:
        """D of stress = D strain before any load, which all of an element's points share, (rows, n, n)."""
        return self.materials.initial_tangent(rows * self.volume.shape[1])

    def tangents(self) -> Floats:
        """Those of the materials, (elements, points, n, n)."""
        return self.materials.tangent.reshape(*self.strains.shape, -1)

    def initial_stiffness(self) -> Floats:
        stiffness, rows = np.empty((*self.dofs.shape, self.dofs.shape[1])), np.arange(len(self.elements))

        def integrate(some: slice) -> None:
            elasticity = self.elasticity(rows[some])[:, None]
            integrated_by_numpy(stiffness[some], self.strain_matrix[some], elasticity, self.volume[some])

        in_pieces(integrate, len(stiffness), _AT_ONCE)
        return stiffness

    def tangent_operations(self, out: Floats) -> list[Operation]:
        return [integrated(out, self.strain_matrix, self.tangents(), self.volume)]

    def lost_stiffness(self) -> Flags:
        """Those whose points all flow freely. They do so along a mix of components, which no diagonal shows."""
        if self.linear:
            return np.zeros(len(self.elements), np.bool_)
        now = np.nan_to_num(self.tangents() / 2 + self.tangents().swapaxes(2, 3) / 2, posinf=0.0, neginf=0.0)
        first = np.linalg.eigvalsh(self.elasticity(np.arange(len(self.elements))))[:, :1]
        return np.asarray((np.linalg.eigvalsh(now)[..., 0] <= 1e-6 * first).all(axis=1))

    def _stacked_strain_matrix(self) -> Floats:
        return self.strain_matrix.reshape(len(self.elements), -1, self.dofs.shape[1])

    def deformation_modes(self) -> Floats:
        return self._stacked_strain_matrix()

    def fixed_end_forces(self, gathered: Floats) -> Floats:
        return -gathered[:, : self.dofs.shape[1]]

    def spatial_stresses(self, rows: Ints) -> Floats:
        """xx, yy, zz, xy, yz and zx at each point, (rows, points, 6)."""
        each = self.volume.shape[1]
        return self.materials.spatial_stress((rows[:, None] * each + np.arange(each)).ravel()).reshape(-1, each, 6)

    def stress_field(self, rows: Ints) -> StressField:
        kept, axes = self.formulation.kept, len(self.axes)
        free = self.elements[0].material.condition_in(self.formulation).free
        names = tuple(STRESS_NAMES[component] for component in (*kept, *{ZZ}.difference(kept, free)))
        side = (np.abs(self.volume.sum(axis=1)) / self._depth) ** (1 / axes)
        area = float((side ** (axes - 1) * self._depth).mean())
        peak = float(np.abs(self.stresses).max())
        field = StressField(self.spatial_stresses(rows), names, self.to_nodes, area, peak, self.noun, self.points_note)
        if self.materials.linear:
            return field
        points = np.arange(self.volume.size).reshape(self.volume.shape)[rows]
        plastic = self.materials.equivalent_plastic_strain(points.ravel())
        return field._replace(plastic_strain=plastic.reshape(points.shape))

    def strain_energy(self, displacements: Floats) -> Floats:
        return np.asarray(((self.stresses * self.strains).sum(axis=2) * self.volume).sum(axis=1) / 2)

    def energy(self, displacements: Floats, loads: Mapping[int, FactoredLoads]) -> tuple[float, float]:
        return float(self.strain_energy(displacements).sum()), float((self.nodal_loads() * displacements).sum())

    def mean_responses(self, rows: Ints, suffix: str) -> dict[str, Response]:
        stresses, strains = self._names()
        return {
            f"stress{suffix}": Response(stresses, lambda: self.stresses[rows].mean(axis=1)),
            f"strain{suffix}": Response(strains, lambda: self.strains[rows].mean(axis=1)),
        }

    def _names(self) -> tuple[list[str], list[str]]:
        """Of the stresses and the strains at one point."""
        pairs = [(AXES[component][0] + 1, AXES[component][1] + 1) for component in self.formulation.kept]
        return [f"sigma{a}{b}" for a, b in pairs], [f"{'eps' if a == b else 'gamma'}{a}{b}" for a, b in pairs]

    def response(self, rows: Ints, words: Sequence[str]) -> Response | None:
        points = [str(number + 1) for number in range(self.volume.shape[1])]
        every = (rows[:, None] * len(points) + np.arange(len(points))).ravel()
        if [*words] in (["strain"], ["strains"]) and (shown := self.materials.response(every, words)):
            return Response([*shown[0]] * len(points), lambda: shown[1]().reshape(len(rows), -1))
        if len(words) < 3 or words[0] not in ("material", "integrPoint") or words[1] not in points:
            return super().response(rows, words)
        point, name = int(words[1]) - 1, self.synonyms.get(words[2], words[2])
        if own := self.materials.response(rows * len(points) + point, words[2:]):
            return Response(*own)
        stresses, strains = self._names()
        entries = [f"D{a + 1}{b + 1}" for a, b in np.ndindex(len(stresses), len(strains))]

        def tangent() -> Floats:
            return (self.elasticity(rows) if self.linear else self.tangents()[rows, point]).reshape(len(rows), -1)

        return {
            "stresses": Response(stresses, lambda: self.stresses[rows, point]),
            "strains": Response(strains, lambda: self.strains[rows, point]),
            **dict.fromkeys(("tangent", "Tangent"), Response(entries, tangent)),
        }.get(name)

    def responses(self, rows: Ints) -> dict[str, Response]:
        nodes, points = self.to_nodes.shape
        count, (stresses, strains), to_nodes = len(rows), self._names(), self.to_nodes
        return {
            **super().responses(rows),
            "stresses": Response(stresses * points, lambda: self.stresses[rows].reshape(count, -1)),
            "strains": Response(strains * points, lambda: self.strains[rows].reshape(count, -1)),
            "stressesAtNodes": Response(stresses * nodes, lambda: (to_nodes @ self.stresses[rows]).reshape(count, -1)),
            "vonMises": Response(("vonMises",) * points, lambda: von_mises(self.spatial_stresses(rows))),
        }
