"""The bilinear quadrilateral, with four integration points: quad."""

from dataclasses import dataclass
from typing import ClassVar

from interpreter.elements.continuum.commands import PART_OF_A_QUADS_LOADS, declare_plane
from interpreter.elements.continuum.plane import Plane
from interpreter.elements.continuum.shapes import BILINEAR
from interpreter.elements.topology import QUADRILATERAL


@dataclass(slots=True, eq=False, repr=False)
class Quad(Plane):
    """A four-node quadrilateral for plane problems, with four integration points.

    Give its nodes counterclockwise. rho is its mass density. The pressure and the body force b1 b2 are as in tri31.
    """

    type_name = "quad"
    class_name = "FourNodeQuad"
    class_tags: ClassVar[dict[str, int]] = {"FourNodeQuad": 31}
    topology = QUADRILATERAL
    shape = BILINEAR


declare_plane(
    "element quad",
    Quad,
    "i j k l",
    PART_OF_A_QUADS_LOADS,
    aliases=("stdQuad",),
    dimensions=(2,),
    damped=True,
    example="node 9 4 0; element quad 9 1 9 3 2 0.2 PlaneStress 1",
)
