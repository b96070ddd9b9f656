"""The stabilised single-point quadrilateral of McGann, Arduino and Mackenzie-Helnwein (2012): SSPquad."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.declaration.arguments import Positive, Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter
from interpreter.elements.base import TagOf
from interpreter.elements.batch import Batch, Response
from interpreter.elements.continuum.commands import on_nodes
from interpreter.elements.continuum.integration import inverted
from interpreter.elements.continuum.plane import IN_PLANE, Behaviour, Plane, PlaneBatch
from interpreter.elements.continuum.shapes import BILINEAR
from interpreter.elements.continuum.single_point import PART_OF_ITS_BODY_FORCE, PRESENT_TANGENT, SinglePoint
from interpreter.elements.nodes import Node
from interpreter.elements.topology import QUADRILATERAL
from interpreter.materials.nd.base import NDMaterial


@dataclass(slots=True, eq=False, repr=False)
class SSPquad(Plane):
    type_name = "SSPquad"
    class_tags: ClassVar[dict[str, int]] = {"SSPquad": 119}
    topology = QUADRILATERAL
    shape = BILINEAR

    def initial_stiffness_difference(self) -> Difference | None:
        return None if self.material.is_linear else PRESENT_TANGENT

    def batch_type(self) -> type[Batch[Any]]:
        return SSPquadBatch

    def json(self, tag_of: TagOf) -> dict[str, Any]:
        return {"thickness": self.thickness, "bodyForces": self.body_force, "material": str(tag_of(self.material))}

    def words(self, script: Exporter) -> Iterable[Any]:
        return self.type_name, script.tag_of(self.material), self.behaviour, self.thickness, self.standing_force


@on_nodes(
    "element SSPquad",
    "i j k l",
    aliases=("SSPQuad",),
    dimensions=(2,),
    differences={"...": PART_OF_ITS_BODY_FORCE},
    example="node 9 4 0; element SSPquad 9 1 9 3 2 1 PlaneStrain 0.2",
)
def ssp_quad(
    builder: Builder,
    tag: Tag,
    nodes: tuple[Node, ...],
    material: NDMaterial,
    behaviour: Behaviour,
    thickness: Positive,
    b1: float = 0.0,
    b2: float | None = None,
) -> None:
    """A quadrilateral with one integration point, which does not lock in bending or in plastic flow.

    Its stiffness in bending stays elastic, so a coarse mesh overestimates a collapse load. The body force b1 b2 is as
    in tri31.
    """
    SSPquad(tag, nodes, IN_PLANE, material, (b1, b2 or 0.0), thickness, "Strain" in behaviour).add_to(builder)
    if b2 is None and b1:
        builder.differs(PART_OF_ITS_BODY_FORCE, f"element {tag}")


class SSPquadBatch(PlaneBatch, SinglePoint[Plane]):
    is_isoparametric = False
    hourglass_terms = "rs"

    def modal_stiffness(self, elasticity: Floats) -> Floats:
        """The mode h = r s strains with no shear and no change of volume: εxx = -εyy = (qx h,x - qy h,y) / 2.

        The integral of ∇h ∇hᵀ is taken as OpenSees' results show it: with the second moments of the unit vectors along
        the natural axes, and half of their product moment. It is exact for a rectangle. For other shapes it
        depends a little on which node comes first.
        """
        jacobian = self.centre_jacobians()
        jacobian = np.where(self.sense[:, None, None] < 0, jacobian[:, ::-1], jacobian)
        units = jacobian / np.linalg.norm(jacobian, axis=2, keepdims=True)
        (xx, xy), (_, yy) = np.einsum("nai,naj->ijn", units, units)
        (rx, sx), (ry, sy) = np.moveaxis(inverted(jacobian)[1], 0, 2)
        along_x = yy * rx**2 + xy * rx * sx + xx * sx**2
        along_y = yy * ry**2 + xy * ry * sy + xx * sy**2
        across = yy * rx * ry + xy * (rx * sy + sx * ry) + xx * sx * sy
        deviatoric = np.array([0.5, -0.5, 0.0])
        scale = deviatoric @ elasticity @ deviatoric * self.volume[:, 0] / 3
        return np.asarray(np.moveaxis(scale * np.array([[along_x, -across], [-across, along_y]]), 2, 0))

    def responses(self, rows: Ints) -> dict[str, Response]:
        return {**super().responses(rows), **self.mean_responses(rows, "2D3")}
