"""The constant-strain triangle: tri31."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from interpreter.elements.continuum.commands import PART_OF_A_TRIANGLES_LOADS, declare_plane
from interpreter.elements.continuum.plane import Plane
from interpreter.elements.continuum.shapes import TRIANGULAR, Rule, Shape
from interpreter.elements.topology import TRIANGLE


@dataclass(slots=True, eq=False, repr=False)
class Tri31(Plane):
    """A three-node triangle for plane problems, with constant strain.

    The pressure acts on its edges, per unit length, and is positive outward. rho is its mass density. b1 and b2 are the
    body force along x and y. The pressure and the body force act in full from the first step.
    """

    type_name = "tri31"
    class_tags: ClassVar[dict[str, int]] = {"Tri31": 33}
    topology = TRIANGLE
    shape = Shape(TRIANGULAR[:3], "1 r s", Rule(np.full((1, 2), 1 / 3), np.array([0.5]), "1"))


declare_plane(
    "element tri31",
    Tri31,
    "i j k",
    PART_OF_A_TRIANGLES_LOADS,
    dimensions=(2,),
    example="element tri31 9 1 3 2 0.2 PlaneStress 1",
)
