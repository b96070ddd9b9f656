"""What all bearings share: two nodes, local axes, six deformations, and second-order moments."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Sequence
from typing import Any

import numpy as np

from dsl.errors import TclError
from interpreter.arrays import Floats
from interpreter.declaration.builder import Builder
from interpreter.elements.base import Element
from interpreter.elements.differences import GROUND_INERTIA, Circumstances, Differing
from interpreter.elements.frame.arguments import require_directions
from interpreter.elements.link.orientation import oriented_axes
from interpreter.elements.nodes import PLANE_FRAME, RY, RZ, SPACE_FRAME, UY, UZ
from interpreter.elements.topology import GLOBAL_AXES, LINE, Axes, Line

BEARING_INERTIA = GROUND_INERTIA._replace(case="The `-mass` of a bearing, under `UniformExcitation`")
# Each shear, the rotation in its plane, and the sign of the movement of end j that such a rotation gives.
PLANES = ((UY, RZ, 1.0), (UZ, RY, -1.0))


class Isolator(Element):
    """Its mechanics is that of space. A bearing in the plane keeps some of the rows and columns."""

    # Each type has these among its own fields.
    shear_dist: float
    mass: float
    axes: Axes

    topology = LINE

    @abstractmethod
    def second_order(self) -> Floats:
        """(3, 2, 6, 2, 6): local end forces from local end displacements, for a unit axial force and unit shears."""

    @property
    def ndm(self) -> int:
        return self.nodes[0].ndm

    @property
    def length(self) -> float:
        return math.dist(self.nodes[0].position, self.nodes[1].position)

    def line(self) -> Line:
        return Line(acts_in=self.directions, axes=self.axes)

    def check(self, builder: Builder) -> None:
        require_directions(self.tag, self.nodes, SPACE_FRAME if self.ndm == 3 else PLANE_FRAME)
        if self.nodes[0] is self.nodes[1]:
            raise TclError(f"element {self.tag} joins node {self.nodes[0].tag} to itself", "A bearing needs two nodes.")

    def shared_second_order(self) -> Floats:
        """Each end takes half of the axial force's moment on the sway, and a part that follows the ends' rotations."""
        matrix = np.zeros((3, 2, 6, 2, 6))
        arms = self.length * np.array([self.shear_dist, self.shear_dist - 1])
        for shear, rotation, sign in PLANES:
            matrix[0, :, rotation, :, shear] = sign * np.outer([0.5, 0.5], [-1, 1])
            matrix[0, :, rotation, :, rotation] = np.outer([0.5, -0.5], arms)
        return matrix

    def local_axes(self, builder: Builder, orient: tuple[float, ...], source: str = "-orient") -> Axes:
        """`source` is what messages call the place of `orient` in the command."""
        if len(orient) not in ((0, 3, 6) if self.ndm == 3 else (0, 6)):
            wanted = "3 or 6" if self.ndm == 3 else "6"
            raise TclError(f"element {self.tag}: -orient takes {wanted} numbers", "Usage: -orient x1 x2 x3 y1 y2 y3")
        i, j = self.nodes
        has_length = self.length > 1e-14 * math.hypot(*i.position)
        x = tuple(b - a for a, b in zip(i.position, j.position, strict=True)) if has_length else GLOBAL_AXES[0]
        if not has_length and len(orient) < 6:
            cause = f"element {self.tag} has no length, so its axial direction is taken to be global X"
            builder.warn(f"{cause}. Give both of its axes with {source}", topic="bearing without axes")
        is_across_y = self.ndm == 3 and math.hypot(x[0], x[2]) > 1e-12 * abs(x[1])
        y = orient or (GLOBAL_AXES[1] if is_across_y else (-x[1], x[0], 0.0))
        axes = oriented_axes(self.tag, self.ndm, orient if len(orient) == 6 else x + y)
        if self.ndm == 2 and abs(axes[2][2]) < 1 - 1e-9:
            raise TclError(f"element {self.tag}: in a plane model, both vectors of -orient must lie in the plane")
        if has_length and np.dot(axes[0], x) < 0.9999 * self.length:
            cause = f"{source} sets the axis of element {self.tag} off the line from node {i.tag} to node {j.tag}"
            builder.warn(f"{cause}: its length is taken to lie along that axis", topic="bearing -orient")
        return axes

    def compatibility(self) -> Floats:
        """(6, 2, 6): its deformations, from the local displacements of each end."""
        rows = np.stack([-np.eye(6), np.eye(6)], axis=1)
        for shear, rotation, sign in PLANES:
            rows[shear, :, rotation] = -sign * self.length * np.array([self.shear_dist, 1 - self.shear_dist])
        return rows

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        if analysis.is_shaken:
            yield BEARING_INERTIA, (bearing for bearing in elements if bearing.mass)
