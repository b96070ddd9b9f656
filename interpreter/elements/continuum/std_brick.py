"""The trilinear brick, with eight integration points: stdBrick."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, ClassVar

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.declaration.arguments import Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter
from interpreter.declaration.forms import form
from interpreter.elements.base import Element, ElementLoad, Response, TagOf
from interpreter.elements.continuum.shapes import multilinear
from interpreter.elements.continuum.solids import CLOCKWISE_NODES, Solid, SolidBatch
from interpreter.elements.members.member_loads import SelfWeight
from interpreter.elements.nodes import UX, UY, UZ, Node
from interpreter.elements.solid_loads import BRICK_EXAMPLE, BodyForce, BrickWeight
from interpreter.elements.topology import HEXAHEDRON
from interpreter.elements.wording import constants_of, joined, spaced
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.materials.nd.base import THREE_DIMENSIONAL, NDMaterial
from interpreter.materials.nd.invariants import principal_in_space

PART_OF_A_BODY_FORCE = Difference(
    "a stdBrick with fewer than the three numbers of its body force",
    "ignores them",
    "takes the rest as 0",
    "give all three",
    "the executable",
)

_IN_SPACE = (UX, UY, UZ)
_CORNERS = np.array([[x, y, z] for z in (-1.0, 1) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))])
# OpenSees counts the points with the third axis running fastest, and not as it counts the nodes.
_POINTS = np.array([*product((-1.0, 1.0), repeat=3)])
_POINTS_NOTE = "Gauss points 1 to 8 are nearest to the element's nodes 1, 5, 4, 8, 2, 6, 3 and 7."


@dataclass(slots=True, eq=False, repr=False)
class StdBrick(Solid):
    type_name = "stdBrick"
    class_name = "Brick"
    class_tags: ClassVar[dict[str, int]] = {"Brick": 56}
    topology = HEXAHEDRON
    shape = multilinear(_CORNERS, _POINTS, _POINTS_NOTE)

    def batch_type(self) -> type[BrickBatch]:
        return BrickBatch

    def properties(self) -> dict[str, float | str]:
        return {**self.material.properties()}

    def json(self, tag_of: TagOf) -> dict[str, Any]:
        return {"bodyForces": self.body_force, "material": str(tag_of(self.material))}

    def words(self, script: Exporter) -> Iterable[Any]:
        return self.type_name, script.tag_of(self.material), self.standing_force

    def exported_nodes(self, script: Exporter) -> Sequence[Node]:
        return self.in_order(script, self.nodes[4:] + self.nodes[:4] if self.point_volumes().sum() < 0 else self.nodes)

    def point_volumes(self) -> Floats:
        """Positive if the first face runs counterclockwise, seen from the second."""
        corners = np.array([node.position for node in self.nodes])
        return np.asarray(np.linalg.det(self.shape.slopes @ (corners - corners[0])))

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


@form("element stdBrick", dimensions=(3,), unsupported=("-damp", "-lumped"), example=BRICK_EXAMPLE)
def std_brick(
    builder: Builder,
    tag: Tag,
    n1: Node,
    n2: Node,
    n3: Node,
    n4: Node,
    n5: Node,
    n6: Node,
    n7: Node,
    n8: Node,
    material: NDMaterial,
    b1: float = 0.0,
    b2: float = 0.0,
    b3: float | None = None,
) -> None:
    """A trilinear brick, with eight integration points and a consistent mass.

    Nodes 1 to 4 run counterclockwise around the bottom, seen from above, and 5 to 8 are over them. The body force
    b1 b2 b3 acts in full from the first step, unless a -selfWeight or -BrickW load scales it.
    """
    nodes = (n1, n2, n3, n4, n5, n6, n7, n8)
    if any(node.directions[:3] != _IN_SPACE for node in nodes):
        raise ModelError(f"element {tag} needs nodes that move in ux, uy and uz", "Use: model basic -ndm 3 -ndf 3")
    material.check_use(THREE_DIMENSIONAL, tag)
    element = StdBrick(tag, nodes, _IN_SPACE, material, (b1, b2, b3 or 0.0))
    builder.add_element(element)
    if b3 is None and (b1 or b2):
        builder.differs(PART_OF_A_BODY_FORCE, f"element {tag}")
    volumes = element.point_volumes()
    if volumes.max() < 0:
        builder.differs(CLOCKWISE_NODES, f"element {tag}")
    elif volumes.min() < 0:
        builder.warn(f"element {tag} folds over itself, so its results mean little. Check the order of its nodes")


class BrickBatch(SolidBatch[StdBrick]):
    noun = "brick"

    def __init__(self, elements: Sequence[StdBrick], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows, np.ones(len(elements)))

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
        element = self.elements[row]
        yield f"Standard Eight Node Brick \nElement Number: {element.tag}\nNodes: {joined(element.nodes)}"
        yield f"Material Information : \n {constants_of(element.material)}"
        yield f"Body Forces: {spaced(element.body_force).rstrip()}"
        yield f"Resisting Force (no inertia): {spaced(self.forces[row])}"

    def responses(self, rows: Ints) -> dict[str, Response]:
        stresses, strains = self._names()
        return {
            **super().responses(rows),
            "stress3D6": Response(stresses, lambda: self.stresses[rows].mean(axis=1)),
            "strain3D6": Response(strains, lambda: self.strains[rows].mean(axis=1)),
            "principalStresses": Response(
                ("s1", "s2", "s3") * 8, lambda: principal_in_space(self.stresses[rows]).reshape(len(rows), -1)
            ),
        }
