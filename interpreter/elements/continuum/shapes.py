"""Shape functions, sampled at integration points."""

from typing import NamedTuple

import numpy as np

from interpreter.arrays import Floats


class Shape(NamedTuple):
    """At each integration point: its weight, shape functions (points, nodes) and slopes (points, axes, nodes)."""

    weights: Floats
    values: Floats
    slopes: Floats
    # Where the points are, for tables.
    note: str = ""

    @property
    def to_nodes(self) -> Floats:
        """Takes values at the points out to the nodes, (nodes, points)."""
        return np.asarray(np.linalg.pinv(self.values))


LINEAR_TRIANGLE = Shape(np.array([0.5]), np.full((1, 3), 1 / 3), np.array([[[-1.0, 1, 0], [-1, 0, 1]]]))


def multilinear(corners: Floats, octants: Floats, note: str) -> Shape:
    """Two Gauss points along each axis. The nodes' and the points' places are given by their signs."""
    axes = corners.shape[1]
    along = (1 + (octants / np.sqrt(3))[:, :, None] * corners.T) / 2  # (points, axes, nodes)
    values = along.prod(axis=1)
    return Shape(np.ones(2**axes), values, corners.T / 2 * values[:, None] / along, note)
