"""Springs at a point of a rigid link between two nodes, so that their shear has a moment about each node."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, cast

import numpy as np

from dsl.errors import TclError
from interpreter.arrays import Floats, Ints, times, transposed_times
from interpreter.compiled import Operation
from interpreter.compiled.operations import (
    product,
    row_scaled,
)
from interpreter.compiled.terms import Terms, summed_by
from interpreter.declaration.arguments import (
    Dof,
    NotNegative,
    Switch,
    Tag,
    without_spare,
)
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter, flag, option
from interpreter.declaration.forms import form
from interpreter.elements.batch import Response
from interpreter.elements.differences import GROUND_INERTIA, Circumstances, Differing
from interpreter.elements.link.orientation import (
    local_row,
    orient_words,
    oriented_axes,
)
from interpreter.elements.link.zero_length import ZeroLength, ZeroLengthBatch
from interpreter.elements.members.geometry import LOCAL_FORCES
from interpreter.elements.nodes import (
    RY,
    RZ,
    UX,
    UY,
    UZ,
    Node,
    displacement_name,
    dof_number,
    shared_directions,
    space_of,
)
from interpreter.elements.topology import GLOBAL_AXES, Axes
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import Uniaxial

LINK_DAMPING_OFF = Difference(
    "`-doRayleigh 0` on a twoNodeLink", "still damps the link", "leaves it undamped", "leave `-doRayleigh` out"
)
# Each shear, the rotation in its plane, and the sign of the movement of end j that such a rotation gives.
_PLANES = ((UY, RZ, 1.0), (UZ, RY, -1.0))


@dataclass(slots=True, eq=False, repr=False)
class TwoNodeLink(ZeroLength):
    """Pairs are for the shears along local y and z.

    `shear_distances` place the shear springs, as fractions of the length from node i. `moment_shares` are the parts of
    the P-Delta moment that nodes i and j take as moments; a couple of shears takes the rest.
    """

    shear_distances: tuple[float, float] = field(default=(0.5, 0.5), kw_only=True)
    moment_shares: tuple[tuple[float, float], tuple[float, float]] | None = field(default=None, kw_only=True)
    total_mass: float = field(default=0.0, kw_only=True)

    class_tags: ClassVar[dict[str, int]] = {"TwoNodeLink": 86}
    rayleigh_option = "-doRayleigh"

    @property
    def type_name(self) -> str:
        return "twoNodeLink"

    @property
    def variant(self) -> Hashable:
        return len(self.materials), self.moment_shares is None

    def batch_type(self) -> type[TwoNodeLinkBatch]:
        return TwoNodeLinkBatch

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        if analysis.is_shaken:
            yield GROUND_INERTIA, (link for link in elements if link.total_mass)

    def linearised(self) -> None:
        return None

    def words(self, script: Exporter) -> Iterable[Any]:
        directions = space_of(self.nodes[0])[1]
        chord = np.subtract(self.nodes[1].position, self.nodes[0].position) / (self.length or 1)
        is_usual = script.ndm < 3 and np.allclose(self.axes[0], chord if self.length else GLOBAL_AXES[0], 0, 1e-14)
        words: list[Any] = ["-mat", self.materials, "-dir", *(directions.index(each) + 1 for each in self.acts_in)]
        words += () if is_usual else orient_words(self.axes)
        if self.moment_shares:
            about_z, about_y = self.moment_shares
            words += ["-pDelta", *(about_y if script.ndm == 3 else ()), *about_z]
        if self.shear_distances != (0.5, 0.5):
            words += ["-shearDist", *self.shear_distances[: max(script.ndm - 1, 1)]]
        return "twoNodeLink", *words, flag("-doRayleigh", self.rayleigh), option("-mass", self.total_mass)

    def properties(self) -> dict[str, float | str]:
        return ZeroLength.properties(self) | ({"mass": self.total_mass} if self.total_mass else {})

    @property
    def length(self) -> float:
        return math.dist(self.nodes[0].position, self.nodes[1].position)

    def spring_deformations(self) -> Floats:
        """(springs, 2, 6): from the local displacements of each end."""
        rows = np.zeros((6, 2, 6))
        rows[:, 0], rows[:, 1] = -np.eye(6), np.eye(6)
        for (shear, rotation, sign), distance in zip(_PLANES, self.shear_distances, strict=True):
            rows[shear, :, rotation] = -sign * self.length * np.array([distance, 1 - distance])
        return rows[list(self.acts_in)]

    def p_delta(self) -> Floats:
        """(12, 12): local end forces for a unit axial force, from local end displacements.

        As in OpenSees, a direction that has no spring neither sways nor takes its share.
        """
        matrix = np.zeros((2, 6, 2, 6))
        sway = np.array([-1.0, 1.0])
        for (shear, rotation, sign), shares in zip(_PLANES, self.moment_shares or (), strict=False):
            if shear in self.acts_in and self.length:
                matrix[:, shear, :, shear] = (1 - sum(shares)) / self.length * np.outer(sway, sway)
            if shear in self.acts_in and rotation in self.acts_in:
                matrix[:, rotation, :, shear] = sign * np.outer(shares, sway)
        return matrix.reshape(12, 12)


_Shares = tuple[float, float]


def _is_zero_length(i: Node, j: Node) -> bool:
    return math.dist(i.position, j.position) <= 1e-14 * math.hypot(*i.position)


def _link_axes(builder: Builder, tag: int, i: Node, j: Node, orient: tuple[float, ...]) -> Axes:
    if len(orient) not in (0, 3, 6):
        raise TclError(f"element {tag}: -orient takes 3 or 6 numbers", "Usage: -orient x1 x2 x3 y1 y2 y3")
    if i.ndm == 1 and not orient:
        return GLOBAL_AXES
    chord = tuple(b - a for a, b in zip(i.position, j.position, strict=True))
    x = GLOBAL_AXES[0] if _is_zero_length(i, j) else chord
    if i.ndm < 3:
        axes = oriented_axes(tag, i.ndm, orient[:3] or x)
        if i.ndm == 2 and len(orient) == 6 and orient[0] * orient[4] < orient[1] * orient[3]:
            builder.warn(f"twoNodeLink {tag} ignores the y of -orient: in the plane it is 90° anticlockwise from x")
    else:
        along_y = math.hypot(x[0], x[2]) <= 1e-12 * abs(x[1])
        y = orient or ((-x[1], 0.0, 0.0) if along_y else GLOBAL_AXES[1])
        axes = oriented_axes(tag, i.ndm, orient if len(orient) == 6 else x + y)
    along = sum(a * b for a, b in zip(axes[0], x, strict=True))
    if i.ndm > 1 and not _is_zero_length(i, j) and along < 0.9999 * math.hypot(*x):
        cause = f"-orient sets the local x axis of twoNodeLink {tag} off the line from node {i.tag} to node {j.tag}"
        builder.warn(f"{cause}: its length is taken to lie along that axis", topic="twoNodeLink -orient")
    return axes


def _moment_shares(builder: Builder, tag: int, ndm: int, ratios: tuple[float, ...]) -> tuple[_Shares, _Shares]:
    if len(ratios) != (4 if ndm == 3 else 2):
        wanted = "My_i My_j Mz_i Mz_j" if ndm == 3 else "Mz_i Mz_j"
        raise TclError(f"element {tag}: -pDelta takes {len(wanted.split())} ratios", f"Usage: -pDelta {wanted}")

    def shares(at_i: float, at_j: float) -> _Shares:
        if at_i + at_j > 1 + 1e-12:
            builder.warn(f"element {tag}: the -pDelta ratios {at_i:g} and {at_j:g} are scaled down to add up to 1")
        total = max(at_i + at_j, 1.0)
        return at_i / total, at_j / total

    return shares(*ratios[-2:]), shares(*ratios[:2]) if ndm == 3 else (0.0, 0.0)


def _shear_distances(builder: Builder, tag: int, ratios: tuple[float, ...]) -> tuple[float, float]:
    if len(ratios) > 2:
        raise TclError(f"element {tag}: -shearDist takes one ratio in the plane, and two in space")
    if not all(0 <= ratio <= 1 for ratio in ratios):
        builder.warn(f"element {tag}: -shearDist runs from 0 to 1, so the nearer of those is used")
    along_y, along_z = (min(max(ratio, 0.0), 1.0) for ratio in (*ratios, 0.5, 0.5)[:2])
    return along_y, along_z


@form(
    "element twoNodeLink",
    synonyms={"-dof": "-dir"},
    shown={
        "-mat": "tag ...",
        "-dir": "dir ...",
        "-orient": "?x1 x2 x3? y1 y2 y3",
        "-pDelta": "?My_i My_j? Mz_i Mz_j",
        "-shearDist": "y ?z?",
        "-mass": "m",
    },
    differences={"-doRayleigh 0": LINK_DAMPING_OFF},
    example="element twoNodeLink 9 1 3 -mat 1 1 -dir 1 2",
)
def two_node_link(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    *,
    mat: tuple[Uniaxial, ...],
    dir: tuple[Dof, ...],
    orient: tuple[float, ...] = (),
    p_delta: tuple[NotNegative, ...] | None = None,
    shear_dist: tuple[float, ...] = (),
    do_rayleigh: Switch = False,
    mass: NotNegative = 0.0,
) -> None:
    """Springs between two nodes that may be any distance apart. Give one material for each local direction.

    Local x runs from node i to node j. If -orient has only three numbers, they are the x axis in a plane model, but the
    y axis in a 3D model. -shearDist is where the shear springs act, as a fraction of the length from node i. The
    default is 0.5.

    -pDelta gives the fractions of the P-Delta moment that the nodes take as moments. A pair of shear forces takes the
    rest. -mass is the total mass.
    """
    directions = shared_directions(i, j)
    if i.ndm != j.ndm or not directions or max(directions) > RZ:
        raise TclError(f"element {tag}: a twoNodeLink cannot join these nodes", "Check the `model` before each.")
    dir = without_spare(builder, tag, "-dir", dir, len(mat)) if mat else dir
    if not mat or len(mat) != len(dir):
        raise TclError(f"element {tag} needs one -dir for each -mat", f"It has {len(mat)} and {len(dir)}.")
    dir = tuple(dof_number(directions, each, f"element {tag}") for each in dir)
    if absent := [number for number in dir if not 1 <= number <= len(directions)]:
        names = ", ".join(f"{n} ({displacement_name(d)})" for n, d in enumerate(directions, 1))
        raise TclError(f"element {tag} has no -dir {absent[0]}", f"In its local axes it has {names}.")
    shares = None if p_delta is None else _moment_shares(builder, tag, i.ndm, p_delta)
    if shares and _is_zero_length(i, j) and any(sum(pair) < 1 - 1e-9 for pair in shares[: i.ndm - 1]):
        cause = f"element {tag} has zero length, so a couple of shears cannot carry its P-Delta moment"
        raise TclError(cause, "Make each pair of -pDelta ratios add up to 1.")
    acts_in = tuple(directions[number - 1] for number in dir)
    link = TwoNodeLink(tag, (i, j), directions, mat, acts_in, _link_axes(builder, tag, i, j, orient))
    link.shear_distances, link.moment_shares = _shear_distances(builder, tag, shear_dist), shares
    link.rayleigh, link.total_mass = do_rayleigh, mass
    builder.add_element(link)


class TwoNodeLinkBatch(ZeroLengthBatch):
    synonyms: ClassVar[dict[str, str]] = {
        **ZeroLengthBatch.synonyms,
        **dict.fromkeys(("localForce", "localForces"), "localForce"),
        **dict.fromkeys(("basicDeformations", "basicDisplacement", "basicDisplacements"), "deformation"),
        "localDisplacements": "localDisplacement",
    }

    def __init__(self, elements: Sequence[ZeroLength], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        self._links = links = cast(Sequence[TwoNodeLink], elements)
        directions = links[0].directions
        self._kept = [6 * end + direction for end in (0, 1) for direction in directions]
        # (links, 12, m): a space frame's local end displacements, from those of the nodes.
        at_node = np.array([[local_row(link.axes, d, directions) for d in range(6)] for link in links])
        self._rotation: Floats = np.kron(np.eye(2), at_node).astype(float)
        self._springs = np.array([link.spring_deformations() for link in links]).reshape(len(links), -1, 12)
        super().__init__(elements, coordinates, dofs, rows)
        self._is_axial = (np.array([link.acts_in for link in links]) == UX).astype(float)
        self._axial_forces = np.zeros((len(links), 1))
        self._local_p_delta = np.array([link.p_delta() for link in links]) @ self._rotation
        self._p_delta = self._rotation.swapaxes(1, 2) @ self._local_p_delta if links[0].moment_shares else None
        self.linear = self.linear and self._p_delta is None
        # Shares that are taken as moments follow the sway, but no force follows the rotation.
        self.symmetric = not any(any(shares) for link in links for shares in link.moment_shares or ())

    def relative_displacements(self) -> Floats:
        return np.asarray(self._springs @ self._rotation)

    def update_operations(self, dt: Floats) -> list[Operation]:
        if self._p_delta is None:
            return super().update_operations(dt)
        per_force = np.zeros(self.dofs.shape)
        return [
            *super().update_operations(dt),
            product(self._axial_forces, self._is_axial[:, None], self.basic_forces),
            product(per_force, self._p_delta, self.displacements),
            row_scaled(self.forces, self._axial_forces, per_force, add=True),
        ]

    def tangent_operations(self, out: Floats) -> list[Operation]:
        if self._p_delta is None:
            return super().tangent_operations(out)
        # As in OpenSees, and as for `geomTransf PDelta`, it leaves out the change of the axial force times the sway.
        return [*super().tangent_operations(out), row_scaled(out, self._axial_forces, self._p_delta, add=True)]

    def mass(self) -> Floats | None:
        """Half at each node, in translation."""
        halves = np.array([link.total_mass / 2 for link in self._links])
        translates = np.diag([direction <= UZ for direction in self.directions * 2])
        return halves[:, None, None] * translates if halves.any() else None

    def responses(self, rows: Ints) -> dict[str, Response]:
        springs, p_delta = self._springs[rows][:, :, self._kept], self._local_p_delta[rows][:, self._kept]

        def local_forces() -> Floats:
            forces = transposed_times(springs, self.basic_forces.take(rows, 0))
            if self._p_delta is not None:
                forces += self._axial_forces[rows] * times(p_delta, self.displacements[rows])
            return forces

        def local_terms() -> Terms | None:
            return Terms.of(self.basic_forces, rows[:, None], springs.swapaxes(1, 2)) if self._p_delta is None else None

        def local_displacements() -> Floats:
            return times(self._rotation[rows], self.displacements[rows])[:, self._kept]

        return {
            **super().responses(rows),
            "localForce": Response(self.end_names(LOCAL_FORCES.__getitem__), summed_by(local_terms, local_forces)),
            "localDisplacement": Response(self.end_names(displacement_name), local_displacements),
        }
