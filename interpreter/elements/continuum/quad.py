"""The bilinear quadrilateral, with four integration points: quad."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from interpreter.declaration.arguments import Positive, Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.forms import form
from interpreter.elements.continuum.plane import IN_PLANE, Behaviour, Plane
from interpreter.elements.continuum.shapes import multilinear
from interpreter.elements.nodes import Node
from interpreter.elements.topology import QUADRILATERAL
from interpreter.materials.nd.base import NDMaterial

PART_OF_A_QUADS_LOADS = Difference(
    "a quad with fewer or more words after its material than the four of pressure, density and body force",
    "can ignore them all",
    "obeys them",
    "give exactly four numbers",
    "the executable",
)

_CORNERS = np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1]])


@dataclass(slots=True, eq=False, repr=False)
class Quad(Plane):
    type_name = "quad"
    class_name = "FourNodeQuad"
    class_tags: ClassVar[dict[str, int]] = {"FourNodeQuad": 31}
    topology = QUADRILATERAL
    shape = multilinear(_CORNERS, _CORNERS, "Point n is the Gauss point nearest to the element's nth node.")


@form(
    "element quad",
    aliases=("stdQuad",),
    dimensions=(2,),
    unsupported=("-damp",),
    differences={"...": PART_OF_A_QUADS_LOADS},
    example="node 9 4 0; element quad 9 1 9 3 2 0.2 PlaneStress 1",
)
def quad(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    k: Node,
    l: Node,
    thickness: Positive,
    behaviour: Behaviour,
    material: NDMaterial,
    pressure: float = 0.0,
    rho: float = 0.0,
    b1: float = 0.0,
    b2: float | None = None,
) -> None:
    """A bilinear quadrilateral, with four integration points. Its other arguments are those of tri31."""
    own = material, (b1, b2 or 0.0), thickness, "Strain" in behaviour, pressure, rho
    Quad(tag, (i, j, k, l), IN_PLANE, *own).add_to(builder)
    if b2 is None and (pressure or rho or b1):
        builder.differs(PART_OF_A_QUADS_LOADS, f"element {tag}")
