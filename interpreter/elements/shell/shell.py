"""What the record of every shell has."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np

from interpreter.arrays import Floats
from interpreter.declaration.builder import Builder
from interpreter.elements.base import Element, ElementLoad, TagOf
from interpreter.elements.continuum.shapes import BILINEAR, Shape
from interpreter.elements.members.member_loads import SelfWeight
from interpreter.elements.nodes import SPACE_FRAME, Node, Point
from interpreter.elements.shell.facets import local_axes
from interpreter.elements.shell_loads import Pressure
from interpreter.elements.solid_loads import BodyForce
from interpreter.elements.topology import QUADRILATERAL, Surface
from interpreter.errors import ModelError
from interpreter.materials.nd.base import PLATE_FIBER, Formulation, NDMaterial
from interpreter.sections.base import Section
from interpreter.sections.shell.base import ShellSection

Kinematics = Literal["linear", "corotational", "updated Lagrangian"]
_ROOT_THREE = math.sqrt(3)
_IN_ORDER = "Give its nodes in order around it, either way."


def vector_area(tag: int, nodes: Sequence[Node]) -> Point:
    """Twice the area, along the normal. It is an error if there is none, or if a Gauss point lies in a fold."""
    (ax, ay, az), (bx, by, bz) = nodes[0].position, nodes[1].position
    (cx, cy, cz), (dx, dy, dz) = nodes[2].position, nodes[-1].position
    # The diagonals, and their cross product.
    px, py, pz, qx, qy, qz = cx - ax, cy - ay, cz - az, dx - bx, dy - by, dz - bz
    nx, ny, nz = py * qz - pz * qy, pz * qx - px * qz, px * qy - py * qx
    square = nx * nx + ny * ny + nz * nz
    if square <= 1e-24 * (px * px + py * py + pz * pz + qx * qx + qy * qy + qz * qz) ** 2:
        raise ModelError(f"element {tag} has no area: its nodes are in line, or its sides cross", _IN_ORDER)
    # The Jacobian is linear, and this twist of the sides gives its slope along each diagonal.
    tx, ty, tz = ax - bx + cx - dx, ay - by + cy - dy, az - bz + cz - dz
    x, y, z, limit = ty * nz - tz * ny, tz * nx - tx * nz, tx * ny - ty * nx, _ROOT_THREE * square
    if not (-limit < px * x + py * y + pz * z < limit and -limit < qx * x + qy * y + qz * z < limit):
        raise ModelError(f"element {tag} folds over itself, so part of it is inside out", _IN_ORDER)
    return nx, ny, nz


@dataclass(eq=False, repr=False)
class Shell(Element):
    section: ShellSection

    topology = QUADRILATERAL
    shape: ClassVar[Shape] = BILINEAR
    # The first line of `print`.
    title: ClassVar[str]

    @property
    def kinematics(self) -> Kinematics:
        return "linear"

    @property
    def variant(self) -> Hashable:
        """Elastic shells are batched apart, so that their stiffness is formed once."""
        return self.section.is_linear

    def surface(self) -> Surface:
        return Surface(self.section.thickness)

    def surface_axes(self) -> Floats:
        towards = np.array([self.surface().x_axis or (0.0, 0.0, 0.0)])
        return np.asarray(local_axes(np.array([[node.position for node in self.nodes]]), towards)[0])

    def check(self, builder: Builder) -> None:
        section: Section = self.section
        if not isinstance(section, ShellSection):
            cause = f"element {self.tag} is a shell, and section {section.tag} is for beams"
            raise ModelError(cause, "Use section ElasticMembranePlateSection, PlateFiber or LayeredShell.")
        if self.directions != SPACE_FRAME:
            hint = "Define them after: model basic -ndm 3 -ndf 6"
            raise ModelError(f"element {self.tag} is a shell, whose nodes need six degrees of freedom", hint)

    def check_shape(self) -> None:
        vector_area(self.tag, self.nodes)

    def nd_materials(self) -> Sequence[tuple[NDMaterial, Formulation]]:
        return [(layer.material, PLATE_FIBER) for layer in self.section.layers]

    def properties(self) -> dict[str, float | str]:
        return {"section": self.section.tag, "t": self.section.thickness}

    def json(self, tag_of: TagOf) -> dict[str, Any]:
        return {"section": str(tag_of(self.section))}

    def ignores(self, load: ElementLoad) -> str:
        return "its section has no mass" if isinstance(load, SelfWeight) and not self.section.mass_per_area else ""

    def check_load(self, load: ElementLoad) -> None:
        if not isinstance(load, Pressure | SelfWeight | BodyForce):
            super().check_load(load)
