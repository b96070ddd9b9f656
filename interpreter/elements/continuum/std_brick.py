"""The trilinear brick, with eight integration points."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, ClassVar

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.declaration.exporter import Exporter
from interpreter.elements.base import Element, ElementLoad, Response, TagOf
from interpreter.elements.continuum.solids import BodyForce, Solid, SolidBatch, multilinear
from interpreter.elements.members.member_loads import SelfWeight
from interpreter.elements.nodes import Node
from interpreter.elements.topology import HEXAHEDRON
from interpreter.elements.wording import joined, spaced
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.materials.nd.elastic_isotropic import solid_elasticity

_CORNERS = np.array([[x, y, z] for z in (-1.0, 1) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))])
# OpenSees counts the points with the third axis running fastest, and not as it counts the nodes.
_SHAPE = multilinear(_CORNERS, np.array([*product((-1.0, 1.0), repeat=3)]))


@dataclass(eq=False, repr=False)
class BrickWeight(ElementLoad):
    """The element's own body force."""

    name = "-BrickW"


@dataclass(slots=True, eq=False, repr=False)
class Brick(Solid):
    topology = HEXAHEDRON
    class_tags: ClassVar[dict[str, int]] = {"Brick": 56}

    @property
    def type_name(self) -> str:
        return "stdBrick"

    def batch_type(self) -> type[BrickBatch]:
        return BrickBatch

    def json(self, tag_of: TagOf) -> dict[str, Any]:
        return {"bodyForces": self.body_force, "material": str(tag_of(self.material))}

    def words(self, script: Exporter) -> Iterable[Any]:
        return "stdBrick", script.tag_of(self.material), self.standing_force

    def exported_nodes(self, script: Exporter) -> Sequence[Node]:
        return self.in_order(script, self.nodes[4:] + self.nodes[:4] if self.point_volumes().sum() < 0 else self.nodes)

    def properties(self) -> dict[str, float | str]:
        return {"E": self.material.modulus, "nu": self.material.poisson}

    def point_volumes(self) -> Floats:
        """Positive if the first face runs counterclockwise, seen from the second."""
        corners = np.array([node.position for node in self.nodes])
        return np.asarray(np.linalg.det(_SHAPE.slopes @ (corners - corners[0])))

    def check_shape(self) -> None:
        volumes = self.point_volumes()
        size = np.ptp([node.position for node in self.nodes], axis=0).max()
        if min(np.abs(volumes).min(), abs(volumes.sum())) <= 1e-14 * size**3:
            hint = "Give four nodes in order around one face, then those of the opposite face in the same order."
            raise ModelError(f"element {self.tag} has zero volume", hint)

    def ignores(self, load: ElementLoad) -> str:
        is_idle = isinstance(load, SelfWeight | BrickWeight) and not any(self.body_force)
        return "the load scales the body force b1 b2 b3, and it has none" if is_idle else ""

    def check_load(self, load: ElementLoad) -> None:
        if not isinstance(load, SelfWeight | BrickWeight | BodyForce):
            Element.check_load(self, load)


def principal_stresses(stresses: Floats) -> Floats:
    """(..., 6) to (..., 3), the greatest first."""
    return np.asarray(np.linalg.eigvalsh(stresses[..., [[0, 3, 5], [3, 1, 4], [5, 4, 2]]])[..., ::-1])


class BrickBatch(SolidBatch[Brick]):
    def __init__(self, elements: Sequence[Brick], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows, _SHAPE, np.ones(len(elements)))
        self.elasticity = solid_elasticity(self._modulus, self._poisson)

    def mass(self) -> Floats | None:
        """Consistent, as in OpenSees."""
        density = np.array([element.material.density for element in self.elements])
        if not density.any():
            return None
        values = self.shape.values
        return np.kron(values.T * (self.volume * density[:, None])[:, None] @ values, np.eye(3))

    def gather_loads(self, loads: Sequence[tuple[int, ElementLoad]]) -> Floats:
        per_volume = np.zeros((len(self.elements), 3))
        for row, load in loads:
            factors = load.gravity if isinstance(load, SelfWeight) else 1.0
            own = np.multiply(self.elements[row].body_force, factors)
            per_volume[row] += load.force if isinstance(load, BodyForce) else own
        return (self.tributary[:, :, None] * per_volume[:, None]).reshape(self.dofs.shape)

    def printout(self, row: int, flag: int, tag_of: TagOf) -> Iterator[str]:
        element, material = self.elements[row], self.elements[row].material
        yield f"Standard Eight Node Brick \nElement Number: {element.tag}\nNodes: {joined(element.nodes)}"
        yield f"Material Information : \n E: {material.modulus:g} nu: {material.poisson:g} rho: {material.density:g}"
        yield f"Body Forces: {spaced(element.body_force).rstrip()}"
        yield f"Resisting Force (no inertia): {spaced(self.forces[row])}"

    def responses(self, rows: Ints) -> dict[str, Response]:
        stresses, strains = self._names()
        return {
            **super().responses(rows),
            "stress3D6": Response(stresses, lambda: self.stresses[rows].mean(axis=1)),
            "strain3D6": Response(strains, lambda: self.strains[rows].mean(axis=1)),
            "principalStresses": Response(
                ("s1", "s2", "s3") * 8, lambda: principal_stresses(self.stresses[rows]).reshape(len(rows), -1)
            ),
        }
