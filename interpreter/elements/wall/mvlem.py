"""The multiple-vertical-line-element model of a wall: fibers and a shear spring between two rigid beams."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from dsl.errors import TclError
from interpreter.arrays import Floats, Ints
from interpreter.declaration.arguments import Count, NotNegative, Tag, without_spare
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.forms import form
from interpreter.elements.base import Element
from interpreter.elements.batch import Batch, Response
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.nodes import PLANE_FRAME, Node
from interpreter.elements.springs import SpringBatch
from interpreter.elements.topology import LINE, Line
from interpreter.errors import ModelError
from interpreter.materials.uniaxial.base import Uniaxial

WALL_DENSITY = Difference(
    "The density of an `MVLEM`",
    "ignores it",
    "puts half of the wall's mass at each of its nodes",
    "give a density of 0, and the nodes their `mass`",
)


@dataclass(slots=True, eq=False, repr=False)
class MVLEM(Element):
    """The fibers are in order from the left. The wall turns, and its shear spring acts, at c times its height."""

    density: float
    c: float
    thick: tuple[float, ...]
    width: tuple[float, ...]
    rho: tuple[float, ...]
    mat_concrete: tuple[Uniaxial, ...]
    mat_steel: tuple[Uniaxial, ...]
    mat_shear: Uniaxial

    topology = LINE
    class_tags: ClassVar[dict[str, int]] = {"MVLEM2d": 162}

    @property
    def class_name(self) -> str:
        return "MVLEM2d"

    @property
    def variant(self) -> Hashable:
        return len(self.width)

    def batch_type(self) -> type[MVLEMBatch]:
        return MVLEMBatch

    def line(self) -> Line:
        return Line(width=sum(self.width))

    def check_shape(self) -> None:
        (i, j), (dx, dy, _) = self.nodes, np.subtract(self.nodes[1].position, self.nodes[0].position)
        if not abs(dx) < 1e-6 * dy:
            cause = f"element {self.tag} is an MVLEM, so node {j.tag} must be straight above node {i.tag}"
            raise ModelError(cause, "A wall is vertical, and its bottom node comes first.")

    def words(self, script: Any) -> tuple[Any, ...]:
        fibers = "-thick", self.thick, "-width", self.width, "-rho", self.rho
        laws = "-matConcrete", self.mat_concrete, "-matSteel", self.mat_steel, "-matShear", self.mat_shear
        return "MVLEM", self.density, *(node.tag for node in self.nodes), len(self.width), self.c, fibers, laws

    def exported_nodes(self, script: Any) -> Sequence[Node]:
        """They follow the density, among its `words`."""
        return ()

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        if analysis.uses_mass:
            yield WALL_DENSITY, (wall for wall in elements if wall.density)


@form(
    "element MVLEM",
    dimensions=(2,),
    shown={"-thick": "t ...", "-width": "b ...", "-rho": "ratio ...", "-matShear": "tag"}
    | dict.fromkeys(("-matConcrete", "-matSteel"), "tag ..."),
    example="element MVLEM 9 0 1 2 2 0.4 -thick 0.2 0.2 -width 0.5 0.7 -rho 0.02 0.01"
    " -matConcrete 2 2 -matSteel 1 1 -matShear 2",
)
def mvlem(
    builder: Builder,
    tag: Tag,
    density: NotNegative,
    i: Node,
    j: Node,
    m: Count,
    c: float,
    *,
    thick: tuple[NotNegative, ...],
    width: tuple[NotNegative, ...],
    rho: tuple[NotNegative, ...],
    mat_concrete: tuple[Uniaxial, ...],
    mat_steel: tuple[Uniaxial, ...],
    mat_shear: Uniaxial,
) -> None:
    """A piece of wall, from node i up to node j: m fibers of concrete and steel, and a spring for shear.

    The fibers are given from left to right, and -rho is the share of steel in each. The curvature is lumped at c times
    the height, usually 0.4. The material of -matShear gives the shear force from the shear displacement.
    """
    if i.directions != PLANE_FRAME or j.directions != PLANE_FRAME:
        raise TclError(f"element {tag}: an MVLEM needs nodes that can rotate", "Use `model basic -ndm 2 -ndf 3`.")
    given = {"-thick": thick, "-width": width, "-rho": rho, "-matConcrete": mat_concrete, "-matSteel": mat_steel}
    fibers: list[Any] = []
    for name, values in given.items():
        if len(values) < m:
            raise TclError(f"element {tag}: {name} needs a value for each of {m} fibers", f"It has {len(values)}.")
        fibers.append(without_spare(builder, tag, name, values, m))
    if max(rho[:m]) > 1:
        raise TclError(f"element {tag}: -rho must be from 0 to 1, not {max(rho[:m]):g}", "Write 2% as 0.02.")
    if not 0 <= c <= 1:
        raise TclError(f"element {tag}: c must be from 0 to 1, not {c:g}", "It is a share of the height, usually 0.4.")
    thick, width, rho, mat_concrete, mat_steel = fibers
    wall = MVLEM(tag, (i, j), PLANE_FRAME, density, c, thick, width, rho, mat_concrete, mat_steel, mat_shear)
    builder.add_element(wall)


class MVLEMBatch(SpringBatch[MVLEM]):
    """The springs are the concrete of each fiber, the steel of each, and last the one for shear."""

    synonyms: ClassVar[dict[str, str]] = Batch.synonyms | {
        name.lower(): name
        for name in (
            "Curvature",
            "Shear_Force_Deformation",
            "Fiber_Strain",
            "Fiber_Stress_Concrete",
            "Fiber_Stress_Steel",
        )
    }

    def laws_of(self, element: MVLEM) -> Sequence[Uniaxial]:
        return *element.mat_concrete, *element.mat_steel, element.mat_shear

    def _of_walls(self, name: str) -> Floats:
        return np.array([getattr(wall, name) for wall in self.elements], dtype=float)

    @property
    def _height(self) -> Floats:
        return np.asarray(self.coordinates[:, 1, 1] - self.coordinates[:, 0, 1])

    @property
    def _gross_volumes(self) -> Floats:
        return np.asarray(self._of_walls("thick") * self._of_walls("width") * self._height[:, None])

    def unit_strains(self) -> Floats:
        width, c, h = self._of_walls("width"), self._of_walls("c"), self._height
        x = width.cumsum(axis=1) - width / 2 - width.sum(axis=1, keepdims=True) / 2
        fibers = ([0, -1, 0, 0, 1, 0] + x[:, :, None] * [0, 0, -1, 0, 0, 1]) / h[:, None, None]
        shear = [1, 0, 0, -1, 0, 0] - np.outer(c * h, [0, 0, 1, 0, 0, 0]) - np.outer((1 - c) * h, [0, 0, 0, 0, 0, 1])
        return np.concatenate([fibers, fibers, shear[:, None]], axis=1)

    def volumes(self) -> Floats:
        gross, rho = self._gross_volumes, self._of_walls("rho")
        return np.column_stack([gross * (1 - rho), gross * rho, np.ones(len(gross))])

    def mass(self) -> Floats | None:
        half = self._of_walls("density") * self._gross_volumes.sum(axis=1) / 2
        return np.multiply.outer(half, np.diag([1.0, 1, 0, 1, 1, 0])) if half.any() else None

    def responses(self, rows: Ints) -> dict[str, Response]:
        m, height = len(self.elements[0].width), self._height[rows, None]

        def each_fiber(symbol: str) -> list[str]:
            return [f"{symbol}_{n + 1}" for n in range(m)]

        def curvature() -> Floats:
            return np.asarray(np.diff(self.displacements[rows, 2::3]) / height)

        def shear() -> Floats:
            return np.column_stack([self.strains[rows, -1], self.stresses[rows, -1]])

        return {
            **super().responses(rows),
            "Curvature": Response(["fi"], curvature),
            "Shear_Force_Deformation": Response(["Dsh", "Fsh"], shear),
            "Fiber_Strain": Response(each_fiber("epsy"), lambda: self.strains[rows, :m]),
            "Fiber_Stress_Concrete": Response(each_fiber("sigmayc"), lambda: self.stresses[rows, :m]),
            "Fiber_Stress_Steel": Response(each_fiber("sigmays"), lambda: self.stresses[rows, m:-1]),
        }
