"""The shapes that a member can take between its nodes, and how finely it must be divided to show them.

A shape is given by its bending moment. The end moments give the two shapes of the stiffness method. Each inner
shape is a piecewise polynomial moment, with the end moments that keep the nodes still. So the member's own basic
stiffness accounts for releases, springs and shear, and inner shapes do no work on the nodes' displacements.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.polynomial import legendre

from interpreter.arrays import Floats, reciprocal

# The fractions of a member's length at which its segments meet, with 0 and 1.
Mesh = tuple[float, ...]

_DEGREE = 6
# Exact for the square of a slope times a parabolic axial force.
_POINTS = _DEGREE + 3
# Radians of the buckled wave in one segment. The error of a factor is then below 1e-6.
WAVE_PER_SEGMENT = 3.2
SHORTEST = 1e-7


class Basis:
    """Moment shapes on one mesh, as (shapes, points) at its Gauss points."""

    def __init__(self, mesh: Mesh) -> None:
        x, w = legendre.leggauss(_POINTS)
        self._half = half = np.diff(mesh) / 2
        count = len(half)
        self.points: Floats = (np.array(mesh[:-1])[:, None] + half[:, None] * (1 + x)).ravel()
        self.weights: Floats = (half[:, None] * w).ravel()
        to_series = np.linalg.inv(legendre.legvander(x, _POINTS - 1))
        self._running = legendre.legval(x, legendre.legint(to_series, lbnd=-1))
        # Each segment has two ramps, shared with its neighbours, and bubbles that vanish at its ends.
        series = np.zeros((_DEGREE + 1, _DEGREE + 1))
        series[:2, [0, -1]] = [[0.5, 0.5], [-0.5, 0.5]]
        series[:, 1:-1] = legendre.legint(np.eye(_DEGREE)[:, 1:], lbnd=-1)
        values, gradients = np.zeros((2, count * _DEGREE + 1, count, _POINTS))
        for segment in range(count):
            shapes = slice(segment * _DEGREE, (segment + 1) * _DEGREE + 1)
            values[shapes, segment] = legendre.legval(x, series)
            gradients[shapes, segment] = legendre.legval(x, legendre.legder(series)) / half[segment]
        self.inner: Floats = values[1:-1].reshape(-1, count * _POINTS)
        self.gradients: Floats = gradients[1:-1].reshape(self.inner.shape)
        self.of_ends: Floats = np.array([self.points - 1, self.points])

    def integral(self, values: Floats) -> Floats:
        """From end i to each point, along the last axis."""
        by_segment = (*values.shape[:-1], -1, _POINTS)
        totals = (values * self.weights).reshape(by_segment).sum(axis=-1, keepdims=True)
        within = values.reshape(by_segment) @ self._running * self._half[:, None]
        return np.asarray(within + np.cumsum(totals, axis=-2) - totals).reshape(values.shape)

    def _turn(self, curvatures: Floats) -> Floats:
        turn = self.integral(curvatures)
        return np.asarray(turn - (turn @ self.weights)[:, None])

    def slopes(self, length: Floats, ei: Floats, gav: Floats, stiffness: Floats) -> Floats:
        """(members, shapes, points), for a unit of: chord rotation, each end moment, and each inner shape.

        `stiffness` is the basic one, (members, 2, 2). The inner shapes are combined so that theirs is the identity.
        """
        bending, shear = (length * reciprocal(ei))[:, None, None], reciprocal(gav * length)[:, None, None]
        of_ends = bending * self._turn(self.of_ends)
        weighted = self.inner * self.weights
        end_rotations = bending * (weighted @ self.of_ends.T)
        end_moments = -end_rotations @ stiffness
        inner = bending * self._turn(self.inner) - shear * self.gradients + end_moments @ of_ends
        energy = bending * (weighted @ self.inner.T) + shear * ((self.gradients * self.weights) @ self.gradients.T)
        energy += end_moments @ end_rotations.swapaxes(1, 2)
        inner = np.linalg.solve(np.linalg.cholesky(energy), inner)
        return np.concatenate([np.ones((len(length), 1, len(self.points))), of_ends, inner], axis=1)


def wave_numbers(axial: Floats, ei: Floats | float, gav: Floats | float) -> Floats:
    """Radians per length of the buckled wave, or in tension its rate of decay, with Engesser's effect of shear."""
    softening = np.maximum(1 + axial * reciprocal(np.asarray(gav)), 1e-8)
    return np.asarray(np.sqrt(np.abs(axial) / (ei * softening)))


def refined(mesh: Mesh, breaks: Mesh, axial: Callable[[Floats], Floats], length: float, ei: float, gav: float) -> Mesh:
    """Halve once the segments that are too long for their compression.

    In tension a member bends only near its ends, its `breaks` and any compression, so segments shrink towards those.
    """
    finer = set(mesh)
    waiting = list(pairwise(mesh))
    while waiting:
        start, end = waiting.pop()
        size, middle = end - start, (start + end) / 2
        force = axial(np.linspace(start + 1e-6 * size, end - 1e-6 * size, 5))
        if size < SHORTEST or wave_numbers(force, ei, gav).max() * size * length <= WAVE_PER_SEGMENT:
            continue
        if force.min() < 0:
            finer.add(middle)
        elif start in breaks or end in breaks or axial(np.clip([start - size / 2, end + size / 2], 0, 1)).min() < 0:
            finer.add(middle)
            waiting += [(start, middle), (middle, end)]
    return tuple(sorted(finer))
