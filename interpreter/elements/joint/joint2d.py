"""A joint's panel as a parallelogram that shears, with a rotational spring for each member (Altoontash, 2004).

Two rigid chords cross at an inner node, and hold the four outer nodes by ties. The inner node's degrees of freedom are
ux, uy, the rotation of the chord from node 1 to node 3, and that of the chord from node 2 to node 4. The side of the
panel at the end of one chord turns with the other.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

import numpy as np

from dsl.errors import TclError
from interpreter.arrays import Floats, Ints, reciprocal
from interpreter.declaration.arguments import Tag, bounded, read_integer
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.forms import form
from interpreter.elements.base import Element, OwnTie
from interpreter.elements.batch import Response
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.nodes import PLANE_FRAME, Directions, Node, PanelNode, directions_for
from interpreter.elements.springs import SpringBatch
from interpreter.elements.topology import PANEL
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import Uniaxial

SMALL, TURNING, TURNING_AT_LENGTH = range(3)
Geometry = Annotated[int, bounded(read_integer, lambda flag: 0 <= flag <= 2, "0, 1 or 2")]
LENGTH_CORRECTION = Difference(
    "A `Joint2D` with a `lrgDsp` of 2 in a time history",
    "drifts, and can be wrong by a few percent with long steps",
    "gives the same answer as with a `lrgDsp` of 1",
    "give a `lrgDsp` of 1, or take shorter steps",
)
# Where the inner node's degrees of freedom begin among the element's.
_INNER = 12
# For each outer node, the inner node's degree of freedom that turns its chord, and the one that turns its side.
_CHORD, _SIDE = (2, 3, 2, 3), (3, 2, 3, 2)


@dataclass(slots=True, eq=False, repr=False)
class Joint2D(Element):
    """`springs` are those at the four outer nodes, with None for a rigid connection, and then the panel's."""

    springs: tuple[Uniaxial | None, ...]
    large_displacements: int

    topology = PANEL
    class_tags: ClassVar[dict[str, int]] = {"Joint2D": 82}
    rayleigh = False
    rayleigh_option = ""

    @property
    def node_directions(self) -> tuple[Directions, ...]:
        return tuple(node.directions for node in self.nodes)

    @property
    def inner_nodes(self) -> Sequence[Node]:
        return self.nodes[4:]

    @property
    def variant(self) -> Hashable:
        return self.flexible, self.large_displacements != SMALL

    @property
    def flexible(self) -> tuple[int, ...]:
        """The places of the springs that it has."""
        return tuple(place for place, law in enumerate(self.springs) if law is not None)

    def batch_type(self) -> type[Joint2DBatch]:
        return Joint2DBatch

    def ties(self, moved: Sequence[float] = (0.0,) * 16) -> Iterator[OwnTie]:
        *outer, centre = self.nodes
        for k, node in enumerate(outer):
            first = complex(*node.coordinates) - complex(*centre.coordinates)
            now = first + complex(*moved[3 * k : 3 * k + 2]) - complex(*moved[_INNER : _INNER + 2])
            arm = now * abs(first) / abs(now) if self.large_displacements == TURNING_AT_LENGTH else now
            for dof, lever, lack in ((0, -arm.imag, (arm - now).real), (1, arm.real, (arm - now).imag)):
                swing = [(centre.tag, _CHORD[k], -lever)] if lever or self.large_displacements else []
                yield OwnTie(((node.tag, dof, 1.0), (centre.tag, dof, -1.0), *swing), lack)
            if self.springs[k] is None:
                yield OwnTie(((node.tag, 2, 1.0), (centre.tag, _SIDE[k], -1.0)))

    def check_shape(self) -> None:
        a, b, c, d, centre = (complex(*node.coordinates) for node in self.nodes)
        size = max(abs(c - a), abs(d - b))
        order = "Give the middles of the panel's four sides, in turn round it."
        if abs(((c - a).conjugate() * (d - b)).imag) <= 1e-12 * size**2:
            raise ModelError(f"element {self.tag}: the four nodes enclose no panel", order)
        if max(abs(a + c - 2 * centre), abs(b + d - 2 * centre)) > 2e-4 * size:
            n1, n2, n3, n4, _ = (node.tag for node in self.nodes)
            cause = f"the lines from node {n1} to {n3} and from node {n2} to {n4} must halve each other"
            raise ModelError(f"element {self.tag}: {cause}", order)

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        if analysis.is_time_history:
            yield LENGTH_CORRECTION, (joint for joint in elements if joint.large_displacements == TURNING_AT_LENGTH)

    def properties(self) -> dict[str, float | str]:
        laws = {f"mat{name}": law.tag if law else 0 for name, law in zip("1234C", self.springs, strict=True)}
        return {**laws, "lrgDsp": self.large_displacements}

    def words(self, script: Any) -> tuple[Any, ...]:
        return "Joint2D", *(law or 0 for law in self.springs), self.large_displacements


_EXAMPLE = "node 5 1 0.7; node 6 1.2 1; node 7 1 1.3; node 8 0.8 1; element Joint2D 9 5 6 7 8 9"


@form("element Joint2D", dimensions=(2,), unsupported=("-damage",), example=f"{_EXAMPLE} 2 0")
def panel_alone(
    builder: Builder, tag: Tag, n1: Node, n2: Node, n3: Node, n4: Node, centre: Tag, mat_c: Uniaxial, lrg_dsp: Geometry
) -> None:
    """A beam-column joint whose panel deforms in shear. Members are joined rigidly to the middles of its sides.

    Give the four nodes in order around the panel. `centre` is the tag for a new node, which the joint creates. The
    material matC relates the panel's shear strain to its shear stress times its volume.

    lrgDsp is 0 for small displacements. If it is 1, the joint's shape is updated in each step. If it is 2, the joint's
    size is also kept constant.
    """
    _add(builder, tag, (n1, n2, n3, n4), centre, (None, None, None, None, mat_c), lrg_dsp)


@form("element Joint2D", dimensions=(2,), unsupported=("-damage",), example=f"{_EXAMPLE} 0 1 0 1 2 0")
def with_springs(
    builder: Builder,
    tag: Tag,
    n1: Node,
    n2: Node,
    n3: Node,
    n4: Node,
    centre: Tag,
    mat1: Tag,
    mat2: Tag,
    mat3: Tag,
    mat4: Tag,
    mat_c: Uniaxial,
    lrg_dsp: Geometry,
) -> None:
    """The same, with a rotational spring between the panel and each node. A material of 0 is a rigid connection."""
    springs = [builder.find("uniaxialMaterial", law) if law else None for law in (mat1, mat2, mat3, mat4)]
    _add(builder, tag, (n1, n2, n3, n4), centre, (*springs, mat_c), lrg_dsp)


def _add(
    builder: Builder, tag: int, outer: tuple[Node, ...], centre: int, springs: tuple[Any, ...], geometry: int
) -> None:
    if any(node.directions != PLANE_FRAME for node in outer):
        raise TclError(f"element {tag}: a Joint2D needs nodes that can rotate", "Use `model basic -ndm 2 -ndf 3`.")
    x, y, z = ((a + b) / 2 for a, b in zip(outer[0].position, outer[2].position, strict=True))
    inner = PanelNode(centre, (x, y, z), 2, directions_for(2, 4), outer[0].site)
    builder.add_element(Joint2D(tag, (*outer, inner), PLANE_FRAME, springs, geometry))


class Joint2DBatch(SpringBatch[Joint2D]):
    synonyms: ClassVar[dict[str, str]] = {
        **dict.fromkeys(("forces", "globalForces"), "globalForce"),
        **dict.fromkeys(("force", "-force", "moment", "-moment"), "basicForce"),
        **dict.fromkeys(("node", "internalNode"), "centralNode"),
        **dict.fromkeys(("deformationANDforce", "deformationsANDforces"), "defoANDforce"),
        "defo": "deformation",
        "jointSize": "size",
        "stiff": "stiffness",
        "plasticDeformation": "plasticRotation",
    }

    def __init__(self, elements: Sequence[Joint2D], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        self._flexible = elements[0].flexible
        super().__init__(elements, coordinates, dofs, rows)
        if elements[0].large_displacements:
            self.linear, self.ties_turn, self.tangent_always_changes = False, True, True

    def laws_of(self, element: Joint2D) -> Sequence[Uniaxial]:
        return [law for law in element.springs if law is not None]

    def unit_strains(self) -> Floats:
        unit = np.eye(_INNER + 4)
        rotations = [unit[3 * k + 2] - unit[_INNER + side] for k, side in enumerate(_SIDE)]
        rotations.append(unit[_INNER + 3] - unit[_INNER + 2])
        return np.tile([rotations[place] for place in self._flexible], (len(self.elements), 1, 1))

    def response(self, rows: Ints, words: Sequence[str]) -> Response | None:
        if len(words) > 2 and words[0] in ("spring", "material"):
            place = int(words[1]) - 1 if words[1].isdecimal() else -1
            is_there = place in self._flexible
            return self.spring_response(rows, self._flexible.index(place), words[2:]) if is_there else None
        return super().response(rows, words)

    def responses(self, rows: Ints) -> dict[str, Response]:
        to_all_five, dofs = np.eye(5)[[*self._flexible]], range(1, _INNER + 5)
        thetas, moments = ([f"{symbol}{place}" for place in "1234C"] for symbol in ("theta", "M"))

        def of_springs(*values: Floats) -> Floats:
            return np.hstack([each[rows] @ to_all_five for each in values])

        def plastic() -> Floats:
            return of_springs(self.strains - self.stresses * reciprocal(self.initial_tangents))

        def size() -> Floats:
            now = self.coordinates[rows, :4, :2] + self.displacements[rows, :_INNER].reshape(-1, 4, 3)[:, :, :2]
            return np.asarray(np.linalg.norm(now[:, 2:] - now[:, :2], axis=2))

        return {
            **super().responses(rows),
            "basicForce": Response(moments, lambda: of_springs(self.stresses)),
            "deformation": Response(thetas, lambda: of_springs(self.strains)),
            "defoANDforce": Response(thetas + moments, lambda: of_springs(self.strains, self.stresses)),
            "plasticRotation": Response(thetas, plastic),
            # No spring has a damage model.
            "damage": Response([f"D{place}" for place in "1234C"], lambda: np.zeros((len(rows), 5))),
            "centralNode": Response(["ux", "uy", "r13", "r24"], lambda: self.displacements[rows, _INNER:]),
            "size": Response(["L13", "L24"], size),
            "stiffness": Response(
                [f"K{a}_{b}" for a in dofs for b in dofs], lambda: self.stiffness()[rows].reshape(len(rows), -1)
            ),
        }
