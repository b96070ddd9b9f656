"""The constant-strain triangle: tri31."""

from dataclasses import dataclass
from typing import ClassVar

from interpreter.declaration.arguments import Positive, Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.forms import form
from interpreter.elements.continuum.plane import IN_PLANE, Behaviour, Plane
from interpreter.elements.continuum.shapes import LINEAR_TRIANGLE
from interpreter.elements.nodes import Node
from interpreter.elements.topology import TRIANGLE
from interpreter.materials.nd.base import NDMaterial

PART_OF_A_TRIANGLES_LOADS = Difference(
    "a tri31 with fewer or more words after its material than the four of pressure, density and body force",
    "ignores them all",
    "obeys them",
    "give exactly four numbers",
)


@dataclass(slots=True, eq=False, repr=False)
class Tri31(Plane):
    type_name = "tri31"
    class_tags: ClassVar[dict[str, int]] = {"Tri31": 33}
    topology = TRIANGLE
    shape = LINEAR_TRIANGLE


@form(
    "element tri31",
    dimensions=(2,),
    differences={"...": PART_OF_A_TRIANGLES_LOADS},
    example="element tri31 9 1 3 2 0.2 PlaneStress 1",
)
def tri31(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    k: Node,
    thickness: Positive,
    behaviour: Behaviour,
    material: NDMaterial,
    pressure: float = 0.0,
    rho: float = 0.0,
    b1: float = 0.0,
    b2: float | None = None,
) -> None:
    """A constant-strain triangle.

    The pressure (per unit length of edge, positive outward) and the body force b1 b2 act in full from the first step.
    """
    own = material, (b1, b2 or 0.0), thickness, "Strain" in behaviour, pressure, rho
    Tri31(tag, (i, j, k), IN_PLANE, *own).add_to(builder)
    if b2 is None and (pressure or rho or b1):
        builder.differs(PART_OF_A_TRIANGLES_LOADS, f"element {tag}")
