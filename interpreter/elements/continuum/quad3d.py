"""The bilinear quadrilateral in a model of three dimensions: quad3d."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from interpreter.arrays import Ints
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.elements.base import ElementLoad
from interpreter.elements.batch import Batch
from interpreter.elements.continuum.commands import PART_OF_A_TRIANGLES_LOADS, declare_plane
from interpreter.elements.continuum.plane import Plane, PlaneBatch
from interpreter.elements.continuum.shapes import BILINEAR
from interpreter.elements.continuum.volume import IN_SPACE, require_nodes_in_space
from interpreter.elements.nodes import UX, UY, UZ
from interpreter.elements.solid_loads import BodyForce
from interpreter.elements.stress_field import STRESS_NAMES, StressField
from interpreter.elements.topology import QUADRILATERAL
from interpreter.errors import ModelError
from interpreter.materials.nd.base import AXES

IN_THE_Y_Z_PLANE = Difference(
    "a quad3d that is parallel to the y-z plane",
    "can give it a wrong shape",
    "gives it the same stiffness as in the other planes",
    "lay the mesh in the x-y or x-z plane",
)

_PLANES = (UX, UY), (UY, UZ), (UX, UZ)


@dataclass(slots=True, eq=False, repr=False)
class Quad3d(Plane):
    """A quad in space, parallel to the x-y, y-z or x-z plane. It has no stiffness or mass across that plane.

    Its body force b1 b2 and its responses are along the plane's two axes. The other arguments are those of tri31.
    """

    type_name = "quad3d"
    class_name = "FourNodeQuad3d"
    class_tags: ClassVar[dict[str, int]] = {"FourNodeQuad3d": 32}
    topology = QUADRILATERAL
    shape = BILINEAR
    moves_in = IN_SPACE

    @property
    def axes(self) -> tuple[int, ...]:
        spans = [max(along) - min(along) for along in zip(*(node.position for node in self.nodes), strict=True)]
        for x, y in _PLANES:
            if spans[3 - x - y] <= 1e-9 * max(spans):
                return x, y
        cause = f"element {self.tag} is not parallel to the x-y, y-z or x-z plane"
        raise ModelError(cause, "Its nodes must share one coordinate. A shell can lie in any plane.")

    @property
    def variant(self) -> Hashable:
        return self.formulation.name, self.material.is_linear, self.material.kind, self.axes

    def batch_type(self) -> type[Batch[Any]]:
        return Quad3dBatch

    def add_to(self, builder: Builder) -> None:
        Plane.add_to(self, builder)
        if self.axes == (UY, UZ):
            builder.differs(IN_THE_Y_Z_PLANE, f"element {self.tag}")

    def check_nodes(self) -> None:
        require_nodes_in_space(self)

    def check_load(self, load: ElementLoad) -> None:
        Plane.check_load(self, load)
        if isinstance(load, BodyForce) and load.force[3 - sum(self.axes)]:
            raise ModelError(f"element {self.tag} is a quad3d, which carries no force across its plane")


declare_plane(
    "element quad3d",
    Quad3d,
    "i j k l",
    PART_OF_A_TRIANGLES_LOADS,
    dimensions=(3,),
    example="node 9 4 0 0; element quad3d 9 1 9 3 2 0.2 PlaneStress 1",
)


class Quad3dBatch(PlaneBatch):
    is_isoparametric = False

    def stress_field(self, rows: Ints) -> StressField:
        """In global axes, as those of the bricks beside it are."""
        field, turned = super().stress_field(rows), (*self.axes, 3 - sum(self.axes))
        places = [AXES.index((min(turned[a], turned[b]), max(turned[a], turned[b]))) for a, b in AXES]
        names = tuple(STRESS_NAMES[places[STRESS_NAMES.index(name)]] for name in field.components)
        return field._replace(stresses=field.stresses[..., np.argsort(places)], components=names)
