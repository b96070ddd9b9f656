"""The axes of straight members, and their basic system.

Everything is worked out for a space frame. A plane frame, a beam or a grid keeps some of its rows and columns.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled.parallel import in_pieces
from interpreter.elements.nodes import RX, RY, RZ, SPACE_FRAME, UX, UY, UZ, Directions, Point

# The basic forces, in OpenSees' order. A member has those whose direction its nodes have.
BASIC_FORCES = ("N", "Mz_1", "Mz_2", "My_1", "My_2", "T")
_BASIC_DIRECTIONS = (UX, RZ, RZ, RY, RY, RX)
LOCAL_FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")
PARALLEL = 1e-9
# The matrices of so many stay in the cache.
MEMBERS_AT_ONCE = 1024


def default_vecxz(chord: Point) -> Point:
    """Global Z, or global X for a member along Z."""
    x, y, z = chord
    return (1.0, 0.0, 0.0) if abs(x) + abs(y) <= 1e-6 * abs(z) else (0.0, 0.0, 1.0)


def local_axes(chord: Floats, vecxz: Floats) -> Floats:
    """Unit vectors x, y, z as rows, (members, 3, 3): x runs along the chord, and y = vecxz × x."""
    x = chord / np.linalg.norm(chord, axis=1, keepdims=True)
    y = np.cross(vecxz, x)
    y /= np.linalg.norm(y, axis=1, keepdims=True)
    return np.stack([x, y, np.cross(x, y)], axis=1)


def skew(vectors: Floats) -> Floats:
    """The matrices S with S b = vector × b, (..., 3, 3)."""
    return np.cross(np.eye(3), vectors[..., None, :])


class MemberGeometry:
    """Lengths and axes of a batch of members. `offsets`, (members, 2, 3), are rigid arms from the nodes to the ends."""

    def __init__(self, coordinates: Floats, vecxz: Floats, offsets: Floats, directions: Directions) -> None:
        ends = coordinates + offsets
        self.chord = ends[:, 1] - ends[:, 0]
        self.offsets = offsets
        self.directions = directions
        self.length: Floats = np.linalg.norm(self.chord, axis=1)
        self.axes = local_axes(self.chord, vecxz)
        # Which of a space frame's 12 end displacements and 6 basic forces these members have.
        self.kept: Ints = np.array([6 * end + direction for end in (0, 1) for direction in directions])
        self.basic: Ints = np.flatnonzero(np.isin(_BASIC_DIRECTIONS, directions))

    @cached_property
    def rotation(self) -> Floats:
        """T, (members, m, m): local displacements of the ends = T × global displacements of the nodes."""
        count, size, kept = len(self.length), len(self.directions), list(self.directions)
        rotation, block = np.zeros((count, 2 * size, 2 * size)), np.zeros((count, 6, 6))
        block[:, :3, :3] = block[:, 3:, 3:] = self.axes
        for end in (0, 1):
            if self.offsets.any():
                block[:, :3, 3:] = -self.axes @ skew(self.offsets[:, end])
            span = slice(end * size, (end + 1) * size)
            rotation[:, span, span] = block if kept == [*range(6)] else block[:, kept][:, :, kept]
        return rotation

    @cached_property
    def compatibility(self) -> Floats:
        """(members, k, m): stretch, end rotations from the chord, and twist, from local end displacements."""
        return self._compatibility(slice(None))

    def global_compatibility(self) -> Floats:
        """The same from the global displacements of the nodes. A large space frame is spared forming its T."""
        if self.directions != SPACE_FRAME or self.offsets.any():
            return np.asarray(self.compatibility @ self.rotation)
        matrix = np.empty((len(self.length), 24, 3))

        def form(some: slice) -> None:
            np.matmul(self._compatibility(some).reshape(-1, 24, 3), self.axes[some], matrix[some])

        in_pieces(form, len(matrix), MEMBERS_AT_ONCE)
        return matrix.reshape(-1, 6, 12)

    def _compatibility(self, some: slice) -> Floats:
        direct, per_length = np.zeros((2, 6, 12))
        direct[0, [UX, 6 + UX]] = direct[5, [RX, 6 + RX]] = -1, 1
        direct[[1, 2, 3, 4], [RZ, 6 + RZ, RY, 6 + RY]] = 1
        per_length[1:3, [UY, 6 + UY]] = 1, -1
        per_length[3:5, [UZ, 6 + UZ]] = -1, 1
        kept = np.ix_(self.basic, self.kept)
        return np.asarray(direct[kept] + per_length[kept] / self.length[some, None, None])
