"""What bricks and tetrahedra share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.declaration.builder import Builder
from interpreter.declaration.exporter import Exporter
from interpreter.elements.base import Element, ElementLoad, TagOf
from interpreter.elements.batch import Batch, Response
from interpreter.elements.continuum.shapes import TRILINEAR
from interpreter.elements.continuum.solids import Solid, SolidBatch
from interpreter.elements.members.member_loads import SelfWeight
from interpreter.elements.nodes import UX, UY, UZ, Node
from interpreter.elements.solid_loads import BodyForce, BrickWeight
from interpreter.elements.topology import HEXAHEDRON
from interpreter.elements.wording import constants_of, joined, spaced
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.materials.nd.invariants import principal_in_space

IN_SPACE = (UX, UY, UZ)


def require_nodes_in_space(element: Element) -> None:
    if any(node.directions[:3] != IN_SPACE for node in element.nodes):
        cause = f"element {element.tag} needs nodes that move in ux, uy and uz"
        raise ModelError(cause, "Use: model basic -ndm 3 -ndf 3")


@dataclass(slots=True, eq=False, repr=False)
class Volume(Solid):
    has_consistent_mass = True
    # The first line of `print`, and the remedy for an element with no volume.
    title: ClassVar[str]
    node_order: ClassVar[str]

    def batch_type(self) -> type[Batch[Any]]:
        return VolumeBatch

    def properties(self) -> dict[str, float | str]:
        return {**self.material.properties()}

    def json(self, tag_of: TagOf) -> dict[str, Any]:
        return {"bodyForces": self.body_force, "material": str(tag_of(self.material))}

    def words(self, script: Exporter) -> Iterable[Any]:
        return self.type_name, script.tag_of(self.material), self.standing_force

    def add_to(self, builder: Builder) -> None:
        require_nodes_in_space(self)
        self.material.check_use(self.formulation, self.tag)
        builder.add_element(self)
        self.name_bad_shape(builder)

    def check_shape(self) -> None:
        volumes = self.jacobians()[: len(self.shape.weights)].tolist()
        size = max(max(along) - min(along) for along in zip(*(node.position for node in self.nodes), strict=True))
        if min(*map(abs, volumes), abs(sum(volumes))) <= 1e-14 * size**3:
            raise ModelError(f"element {self.tag} has zero volume", self.node_order)

    def ignores(self, load: ElementLoad) -> str:
        is_idle = isinstance(load, SelfWeight | BrickWeight) and not any(self.body_force)
        return "the load scales the body force b1 b2 b3, and it has none" if is_idle else ""

    def check_load(self, load: ElementLoad) -> None:
        if not isinstance(load, SelfWeight | BrickWeight | BodyForce):
            Element.check_load(self, load)


@dataclass(slots=True, eq=False, repr=False)
class Brick(Volume):
    topology = HEXAHEDRON
    shape = TRILINEAR
    node_order = "Give four nodes in order around one face, then those of the opposite face in the same order."

    def reversed_nodes(self) -> Sequence[Node]:
        return self.nodes[4:] + self.nodes[:4]


class VolumeBatch(SolidBatch[Volume]):
    noun = "brick"

    def __init__(self, elements: Sequence[Volume], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows, np.ones(len(elements)))

    def gather_loads(self, loads: Sequence[tuple[int, ElementLoad]]) -> Floats:
        per_volume = np.zeros((len(self.elements), 3))
        for row, load in loads:
            factors = load.gravity if isinstance(load, SelfWeight) else 1.0
            own = np.multiply(self.elements[row].body_force, factors)
            per_volume[row] += load.force if isinstance(load, BodyForce) else own
        return self.shared_out(per_volume)

    def printout(self, row: int, flag: int, tag_of: TagOf) -> Iterator[str]:
        element = self.elements[row]
        yield f"{element.title} \nElement Number: {element.tag}\nNodes: {joined(element.nodes)}"
        yield f"Material Information : \n {constants_of(element.material)}"
        yield f"Body Forces: {spaced(element.body_force).rstrip()}"
        yield f"Resisting Force (no inertia): {spaced(self.forces[row])}"

    def responses(self, rows: Ints) -> dict[str, Response]:
        names = ("s1", "s2", "s3") * self.volume.shape[1]
        principal = Response(names, lambda: principal_in_space(self.stresses[rows]).reshape(len(rows), -1))
        return {**super().responses(rows), **self.mean_responses(rows, "3D6"), "principalStresses": principal}
