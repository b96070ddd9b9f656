"""The concrete joint of Lowes, Mitra and Altoontash (2003): a shear panel, with springs for bar slip and for shear.

The joint's own x axis runs from node 4 to node 2, and its y axis from node 1 to node 3. The panel's inner degrees of
freedom are the slides of its four sides along themselves.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from dsl.errors import TclError
from interpreter.arrays import Floats, Ints, times
from interpreter.compiled import KernelCall, Operation, While, assigned, cell, checked
from interpreter.compiled.operations import product, scaled, transposed_product
from interpreter.declaration.arguments import Positive, Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.forms import form
from interpreter.elements.base import Element
from interpreter.elements.batch import Batch, Response
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.joint.panel_balance import INNER, SEARCH, balancing_pass, condensed_tangent
from interpreter.elements.nodes import PLANE_FRAME, SPACE_FRAME, Node, displacement_name
from interpreter.elements.springs import SpringBatch
from interpreter.elements.topology import PANEL
from interpreter.errors import ModelError, NotConverged, tag_ranges
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import Uniaxial

TURNED_JOINT = Difference(
    "a plane `beamColumnJoint` whose nodes are not at the bottom, right, top and left, in that order",
    "assumes that they are, which breaks equilibrium",
    "uses their real positions",
    "give the nodes in that order",
)
JOINT_INERTIA = Difference(
    "A `beamColumnJoint` in `eigen` or a time history",
    "uses the joint's stiffness matrix as its mass and damping matrices too, so that the modes are wrong and"
    " iterations are slow or fail",
    "gives the joint no mass or damping. Time histories that converge agree",
)
SUMMED_DEFORMATION = Difference(
    "the `deformation` response of a `beamColumnJoint` in space",
    "adds each reading to all the earlier ones",
    "gives the present one",
    "read it only once",
)
YIELDING_SPRINGS = Difference(
    "A `beamColumnJoint` whose springs yield in cycles",
    "sometimes leaves a spring with a different permanent slip",
    "then differs by 1% to 5% in some response. That happened in 5 of 192 random models",
)
# As the responses name them, in the order of the materials.
SPRINGS = (
    *("node1BarSlipL", "node1BarSlipR", "node1InterfaceShear", "node2BarSlipB", "node2BarSlipT", "node2InterfaceShear"),
    *("node3BarSlipL", "node3BarSlipR", "node3InterfaceShear", "node4BarSlipB", "node4BarSlipT", "node4InterfaceShear"),
    "shearPanel",
)
_MOST_PASSES = 200


@dataclass(slots=True, eq=False, repr=False)
class BeamColumnJoint(Element):
    """The factors are the distances between the springs for bar slip, as shares of the panel's height and width."""

    materials: tuple[Uniaxial, ...]
    height_factor: float
    width_factor: float

    topology = PANEL
    class_tags: ClassVar[dict[str, int]] = {"BeamColumnJoint2d": 71, "BeamColumnJoint3d": 72}
    rayleigh = False
    rayleigh_option = ""

    @property
    def type_name(self) -> str:
        return "beamColumnJoint"

    @property
    def class_name(self) -> str:
        return f"BeamColumnJoint{self.nodes[0].ndm}d"

    def batch_type(self) -> type[BeamColumnJointBatch]:
        return BeamColumnJointBatch

    def chords(self) -> Floats:
        """From node 4 to node 2, and from node 1 to node 3."""
        bottom, right, top, left = np.array([node.position for node in self.nodes])
        return np.array([right - left, top - bottom])

    def check_shape(self) -> None:
        if np.linalg.norm(np.cross(*self.chords())) <= 1e-12 * (self.chords() ** 2).sum():
            cause = f"element {self.tag}: the four nodes enclose no panel"
            raise ModelError(cause, "Give the middles of its bottom, right, top and left sides, in that order.")

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        if analysis.uses_mass:
            yield JOINT_INERTIA, elements
        if analysis.may_turn_back:
            yield YIELDING_SPRINGS, (joint for joint in elements if not all(law.is_linear for law in joint.materials))


_EXAMPLE = (
    "node 5 1 0.7{z}; node 6 1.2 1{z}; node 7 1 1.3{z}; node 8 0.8 1{z}"
    "; element beamColumnJoint 9 5 6 7 8  1 1 2  1 1 2  1 1 2  1 1 2  2"
)


@form("element beamColumnJoint", dimensions=(3,), example=_EXAMPLE.format(z=" 0"))
@form("element beamColumnJoint", dimensions=(2,), example=_EXAMPLE.format(z=""))
def beam_column_joint(
    builder: Builder,
    tag: Tag,
    n1: Node,
    n2: Node,
    n3: Node,
    n4: Node,
    mat1: Uniaxial,
    mat2: Uniaxial,
    mat3: Uniaxial,
    mat4: Uniaxial,
    mat5: Uniaxial,
    mat6: Uniaxial,
    mat7: Uniaxial,
    mat8: Uniaxial,
    mat9: Uniaxial,
    mat10: Uniaxial,
    mat11: Uniaxial,
    mat12: Uniaxial,
    mat13: Uniaxial,
    height_factor: Positive = 1.0,
    width_factor: Positive = 1.0,
) -> None:
    """A concrete joint, with nodes at the middles of its bottom, right, top and left sides. It acts only in its plane.

    Each node has three materials: the slip of the left or lower bars, that of the right or upper bars, and the shear
    across that side. The last gives the panel's moment from its shear strain. The factors are the distances between the
    bars, as shares of the joint's height and width.
    """
    nodes, directions = (n1, n2, n3, n4), PLANE_FRAME if n1.ndm == 2 else SPACE_FRAME
    if any(node.directions != directions for node in nodes):
        remedy = f"Use `model basic -ndm {n1.ndm} -ndf {len(directions)}`."
        raise TclError(f"element {tag}: a beamColumnJoint needs nodes that can rotate", remedy)
    materials = mat1, mat2, mat3, mat4, mat5, mat6, mat7, mat8, mat9, mat10, mat11, mat12, mat13
    joint = BeamColumnJoint(tag, nodes, directions, materials, height_factor, width_factor)
    joint.check_shape()
    (across, up), (bottom, right, top, left) = joint.chords(), np.array([node.position for node in nodes])
    width, height = np.linalg.norm(across), np.linalg.norm(up)
    if abs(across @ up) > 1e-3 * width * height or np.linalg.norm(bottom + top - left - right) > 1e-3 * height:
        cause = f"the nodes of element {tag} are not the middles of a rectangle's sides"
        builder.warn(f"{cause}. As in OpenSees it acts as if they were, so its end moments do not balance")
    elif n1.ndm == 2 and min(across[0] / width, up[1] / height) < 1 - 1e-6:
        builder.differs(TURNED_JOINT, f"element {tag}")
    builder.add_element(joint)
    if n1.ndm == 3:
        builder.differs(SUMMED_DEFORMATION)


def _spring_strains(width: float, height: float, height_factor: float, width_factor: float) -> Floats:
    """(13, 16): from u, v and θ of each node in the joint's axes, and the slide of each side. Slip opens a crack."""
    u1, v1, r1, u2, v2, r2, u3, v3, r3, u4, v4, r4, bottom, right, top, left = np.eye(12 + INNER)
    # Where the bars are, from the middle of a side.
    xs, ys = (np.array([-0.5, 0.5]) * length for length in (width_factor * width, height_factor * height))
    rise = [(left + right) / 2 + (right - left) * x / width for x in xs]
    sway = [(bottom + top) / 2 + (top - bottom) * y / height for y in ys]
    return np.array(
        [
            *(panel - (v1 + x * r1) for panel, x in zip(rise, xs, strict=True)),
            u1 - bottom,
            *((u2 - y * r2) - panel for panel, y in zip(sway, ys, strict=True)),
            v2 - right,
            *((v3 + x * r3) - panel for panel, x in zip(rise, xs, strict=True)),
            u3 - top,
            *(panel - (u4 - y * r4) for panel, y in zip(sway, ys, strict=True)),
            v4 - left,
            (top - bottom) / height + (right - left) / width,
        ]
    )


def _spring_strains_in_space(width: float, height: float, height_factor: float, width_factor: float) -> Floats:
    """In space OpenSees leaves the bars at the corners, and scales their slips, even those of an axial force."""
    scales = [width_factor, width_factor, 1, height_factor, height_factor, 1] * 2 + [1]
    return np.asarray(_spring_strains(width, height, 1, 1) * np.array(scales)[:, None])


def _to_joint_axes(joint: BeamColumnJoint) -> Floats:
    """(12, m)."""
    across, up = joint.chords()
    y, z = (vector / np.linalg.norm(vector) for vector in (up, np.cross(across, up)))
    x = np.cross(y, z)
    at_node = np.array([[*x, 0, 0, 0], [*y, 0, 0, 0], [0, 0, 0, *z]])
    return np.asarray(np.kron(np.eye(4), at_node[:, joint.directions]), dtype=float)


class BeamColumnJointBatch(SpringBatch[BeamColumnJoint]):
    """Its `compatibility` is that of the elastic joint: see `panel_balance`."""

    synonyms: ClassVar[dict[str, str]] = Batch.synonyms | {
        "internaldisplacement": "internalDisplacement",
        "externaldisplacement": "externalDisplacement",
        "Deformation": "deformation",
    }

    def __init__(self, elements: Sequence[BeamColumnJoint], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        sizes = np.linalg.norm([joint.chords() for joint in elements], axis=2)
        factors = np.array([(joint.height_factor, joint.width_factor) for joint in elements])
        is_plane = elements[0].directions == PLANE_FRAME
        strains_of = _spring_strains if is_plane else _spring_strains_in_space
        self._local = np.array([strains_of(*own) for own in np.hstack([sizes, factors]).tolist()])
        # What turns the slips, and the shears, at nodes 1 to 4 into shares of the joint's shear strain.
        self._slip_levers = np.tile(sizes * factors[:, ::-1], 2)
        self._shear_levers = (self._slip_levers if is_plane else np.tile(sizes, 2))[:, ::-1]
        super().__init__(elements, coordinates, dofs, rows)
        self._of_panel = P = np.ascontiguousarray(self._local[:, :, 12:])
        # A spring with no stiffness at first must still hold a panel that nothing else does.
        k = np.abs(self.initial_tangents)
        self._holding = np.where(k > 0, k, 1e-9 * np.where(k > 0, k, np.inf).min(axis=1, keepdims=True).clip(max=1e300))
        pulls = P.swapaxes(1, 2) * np.where(self.initial_tangents, self.initial_tangents, self._holding)[:, None]
        self._elastic_slides = -np.linalg.solve(pulls @ P, pulls @ self.compatibility)
        self.compatibility += P @ self._elastic_slides
        self._statics = self.compatibility
        self._slides = rows.store("slides", np.zeros((len(elements), INNER))).trial

    def laws_of(self, element: BeamColumnJoint) -> Sequence[Uniaxial]:
        return element.materials

    def unit_strains(self) -> Floats:
        return np.asarray(self._local[:, :, :12] @ [_to_joint_axes(joint) for joint in self.elements])

    def update_operations(self, dt: Floats) -> list[Operation]:
        if self.linear:
            return super().update_operations(dt)
        elastic, moved, is_first = np.zeros(self.strains.shape), cell(), cell()
        springs, searches = (self.stresses, self.tangents, self._holding), np.zeros(len(self.elements), SEARCH)
        arguments = is_first, self._of_panel, elastic, *springs, searches, self._slides, self.strains
        balancing = KernelCall(balancing_pass, *arguments).into(moved)
        return [
            product(elastic, self.compatibility, self.displacements),
            scaled(self.strains, elastic),
            product(self.strains, self._of_panel, self._slides, add=True),
            assigned(is_first, 1),
            assigned(moved, 1),
            While(moved, [*self.straining_operations(dt), balancing, assigned(is_first, 0)], _MOST_PASSES),
            checked(moved, self._out_of_balance),
            transposed_product(self.forces, self.compatibility, self.stresses),
        ]

    def _out_of_balance(self, count: int) -> Exception:
        statics = self._of_panel.swapaxes(1, 2)
        unbalance = np.abs(times(statics, self.stresses)) / (times(np.abs(statics), np.abs(self.stresses)) + 1e-300)
        tags = [self.elements[row].tag for row in np.argsort(unbalance.max(axis=1))[-count:]]
        return NotConverged(f"the panel of element {tag_ranges(tags)} found no balance with its springs")

    def tangent_operations(self, out: Floats) -> list[Operation]:
        if self.linear:
            return super().tangent_operations(out)
        return [KernelCall(condensed_tangent, self.compatibility, self._of_panel, self.tangents, self._holding, out)]

    def response(self, rows: Ints, words: Sequence[str]) -> Response | None:
        names = [name.lower() for name in SPRINGS]
        if words and words[0].lower() in names:
            return self.spring_response(rows, names.index(words[0].lower()), words[1:] or ["stressStrain"])
        return super().response(rows, words)

    def responses(self, rows: Ints) -> dict[str, Response]:
        def slides() -> Floats:
            return np.asarray(times(self._elastic_slides[rows], self.displacements[rows]) + self._slides[rows])

        def shares_of_shear_strain() -> Floats:
            at_nodes = self.strains[rows, :12].reshape(-1, 4, 3)
            slip = (np.abs(at_nodes[:, :, 1] - at_nodes[:, :, 0]) / self._slip_levers[rows]).sum(axis=1)
            shear, panel = (at_nodes[:, :, 2] / self._shear_levers[rows]).sum(axis=1), self.strains[rows, 12]
            return np.column_stack([slip, shear, panel, slip + shear + panel])

        # In space too OpenSees gives twelve, which are then those of the first two nodes.
        external = Response(self.end_names(displacement_name)[:12], lambda: self.displacements[rows, :12])
        return {
            **super().responses(rows),
            "internalDisplacement": Response(["bottom", "right", "top", "left"], slides),
            "externalDisplacement": external,
            "deformation": Response(["barSlip", "interfaceShear", "shearPanel", "total"], shares_of_shear_strain),
        }
