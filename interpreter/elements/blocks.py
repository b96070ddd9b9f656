"""Regular meshes of a block with straight or curved sides."""

from collections.abc import Mapping, Sequence

import numpy as np

from interpreter.arrays import Floats

# Each guide point's place on a 3 × 3 grid: the corners, the middles of the sides, the centre.
_GUIDES = {1: (0, 0), 2: (2, 0), 3: (2, 2), 4: (0, 2), 5: (1, 0), 6: (2, 1), 7: (1, 2), 8: (0, 1), 9: (1, 1)}


def _quadratics(divisions: int) -> Floats:
    """Lagrange's three, at evenly spaced points: (points, 3)."""
    r = np.linspace(-1, 1, divisions + 1)
    return np.column_stack([r * (r - 1) / 2, 1 - r**2, r * (r + 1) / 2])


def block_points(guides: Mapping[int, Sequence[float]], nx: int, ny: int) -> Floats:
    """The nodes' coordinates, with x running fastest. A guide point that is not given lies midway between corners."""
    corners = np.array([[guides[1], guides[4]], [guides[2], guides[3]]])
    halves = np.array([[1, 0], [0.5, 0.5], [0, 1]])
    grid = np.einsum("ia,jb,abx->ijx", halves, halves, corners)
    for number, point in guides.items():
        grid[_GUIDES[number]] = point
    # Measured from a corner, so that a straight side along an axis keeps its coordinate exactly.
    points = corners[0, 0] + np.einsum("pi,qj,ijx->qpx", _quadratics(nx), _quadratics(ny), grid - corners[0, 0])
    return np.asarray(points.reshape(-1, corners.shape[-1]))


def block_quads(nx: int, ny: int) -> list[tuple[int, int, int, int]]:
    """Each element's nodes, counterclockwise, counted from 0."""
    firsts = (i + j * (nx + 1) for j in range(ny) for i in range(nx))
    return [(first, first + 1, first + nx + 2, first + nx + 1) for first in firsts]
