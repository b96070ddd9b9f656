"""The corotational transformation in space (Crisfield 1990; de Souza 2000).

Each end carries a triad t, which its node's increments of rotation turn. Midway between the two lies the triad r.
Turned onto the chord it becomes the member's triad e, from which the rotations of the ends are measured.

Vectors are in the member's first local axes, and a triad is three of them as rows. A "rate" is a derivative by nine
variables: the change of the chord, and the spin of each end.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from interpreter.arrays import Floats, congruent, times, transposed_times
from interpreter.compiled import Operation
from interpreter.elements.geometry import MemberGeometry
from interpreter.elements.transformations import Linear
from interpreter.history import Rows

_IDENTITY = np.eye(3)
_RELATIVE = np.kron([[-1, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]], _IDENTITY)
_CHORD = np.eye(9)[:3]
_SPINS = np.eye(9)[3:].reshape(2, 3, 9)
_MEAN_SPIN = _SPINS.mean(axis=0)
# The permutation symbol. Products with it are many times quicker than np.cross on a few members.
_SKEW = np.cross(_IDENTITY, _IDENTITY[:, None, :]).reshape(3, 9)
# The basic rotations and the twist, from the rotations of ends i and j about x, y and z.
_BASIC = np.eye(6)[[2, 5, 1, 4, 3]] - np.outer([0, 0, 0, 0, 1], [1, 0, 0, 0, 0, 0])


def _skew(vectors: Floats) -> Floats:
    return (vectors.reshape(-1, 3) @ _SKEW).reshape(*vectors.shape, 3)


def _axial(matrices: Floats) -> Floats:
    """The vectors of the matrices' skew parts. For a rotation, that is its axis times the sine of its angle."""
    return (matrices.reshape(-1, 9) @ _SKEW.T).reshape(matrices.shape[:-1]) / 2


def _outer(a: Floats, b: Floats) -> Floats:
    return a[..., :, None] * b[..., None, :]


def _trace(matrices: Floats) -> Floats:
    return np.asarray(np.einsum("...ii", matrices))


def _turned(triads: Floats, rotations: Floats) -> Floats:
    """Rodrigues' formula."""
    half = np.sqrt(np.vecdot(rotations, rotations))[..., None, None] / 2 + 1e-300
    spin = _skew(rotations) * (np.sin(half) / half)
    return np.asarray(triads + triads @ (spin @ spin / 2 - np.cos(half) * spin))


def _midway(first: Floats, second: Floats) -> Floats:
    """The first triads, turned by half of the tangent-scaled vector, 2 tan(θ/2), that takes them to the second."""
    between = second.swapaxes(1, 2) @ first
    half = 2 * _axial(between) / (1 + _trace(between))[:, None]
    spin = _skew(half)
    return np.asarray(first + first @ (spin @ spin / 2 - spin) / (1 + np.vecdot(half, half) / 4)[:, None, None])


def _spin_curvature(weights: Floats, triads: Floats) -> Floats:
    """The second derivative of Σ weight · vector by the triad's spin, before it is made symmetric."""
    products = weights.swapaxes(-1, -2) @ triads
    return np.asarray(products - _trace(products)[..., None, None] * _IDENTITY)


class SpaceCorotational(Linear):
    """As in OpenSees, member loads keep their first direction."""

    linear = False

    def __init__(self, geometry: MemberGeometry, rows: Rows) -> None:
        super().__init__(geometry, rows)
        self._relative = _RELATIVE @ geometry.rotation
        self._triads = rows.store("triads", np.tile(_IDENTITY, (len(rows), 2, 1, 1)))
        # The sums of the nodes' increments of rotation, when the triads last followed them.
        self._followed = rows.store("followed", np.zeros((len(rows), 2, 3)))
        self.current = self.matrix.copy()

    def moving(self, displacements: Floats, deformations: Floats) -> list[Operation]:
        return [partial(self._move, displacements, deformations)]

    def adding_geometric(self, basic_forces: Floats, stiffness: Floats) -> list[Operation]:
        return [partial(self._add_geometric, basic_forces, stiffness)]

    def _move(self, displacements: Floats, deformations: Floats) -> None:
        moved = times(self._relative, displacements).reshape(-1, 3, 3)
        count, first_length, t = len(moved), self.geometry.length, self._triads.trial
        t[...] = _turned(t, moved[:, 1:] - self._followed.trial)
        self._followed.trial[...] = moved[:, 1:]
        chord = moved[:, 0].copy()
        chord[:, 0] += first_length
        self._length = length = np.sqrt(np.vecdot(chord, chord))
        self._place_member_triad(chord / length[:, None])

        # A sine is half of a difference of two products e · t.
        e, e_rates = self._e, self._e_rates
        self._levers = (_SKEW.reshape(9, 3) @ t).reshape(count, 6, 9) / 2
        self._sines = times(self._levers, e.reshape(count, 9))
        self._cosines = np.sqrt(np.maximum(1 - self._sines**2, 1e-12))
        by_spin = (self._levers @ _skew(e).reshape(count, 9, 3)).reshape(count, 2, 3, 3)
        sine_rates = self._levers @ e_rates.reshape(count, 9, 9) + (by_spin @ _SPINS).reshape(count, 6, 9)
        self._angle_rates = sine_rates / self._cosines[:, :, None]
        rates = np.concatenate([(e[:, 0] @ _CHORD)[:, None], _BASIC @ self._angle_rates], axis=1)
        np.matmul(rates, self._relative, self.current)

        # The difference of the lengths, without its cancellation.
        deformations[:, 0] = (np.vecdot(moved[:, 0], chord) + moved[:, 0, 0] * first_length) / (length + first_length)
        deformations[:, 1:] = np.arctan2(self._sines, self._cosines) @ _BASIC.T

    def _place_member_triad(self, e1: Floats) -> None:
        """e = r - (r · e1) (e1 + r1) / 2 for the two vectors across the chord."""
        t = self._triads.trial
        self._r = r = _midway(t[:, 0], t[:, 1])
        self._r_rates = r_rates = _skew(r) @ -_MEAN_SPIN
        self._across = (_IDENTITY - _outer(e1, e1)) / self._length[:, None, None]
        e1_rate = self._across @ _CHORD
        self._bisector, self._bisector_rate = (e1 + r[:, 0]) / 2, (e1_rate + r_rates[:, 0]) / 2
        self._tilts = times(r[:, 1:], e1)
        self._tilt_rates = r[:, 1:] @ e1_rate + (e1[:, None, None] @ r_rates[:, 1:])[:, :, 0]
        self._e = np.concatenate([e1[:, None], r[:, 1:] - _outer(self._tilts, self._bisector)], axis=1)
        tilting = _outer(self._bisector[:, None], self._tilt_rates)
        tilting += self._tilts[:, :, None, None] * self._bisector_rate[:, None]
        self._e_rates = np.concatenate([e1_rate[:, None], r_rates[:, 1:] - tilting], axis=1)

    def _add_geometric(self, basic_forces: Floats, stiffness: Floats) -> None:
        """The symmetric part of the tangent. The rest is mostly -skew(end moment) / 2, which cancels at a joint."""
        count = len(basic_forces)
        weights = basic_forces[:, 1:] @ _BASIC / self._cosines
        # Σ weight × sine = Σ h · e, over both ends, where each h turns with its end.
        h = (weights[:, :, None] * self._levers).reshape(count, 2, 3, 3, 3).sum(axis=2)
        h_rates = -(_skew(h).reshape(count, 2, 9, 3) @ _SPINS).sum(axis=1)
        matrix = self._member_triad_curvature(h.sum(axis=1))
        matrix += 2 * self._e_rates.reshape(count, 9, 9).swapaxes(1, 2) @ h_rates
        of_ends = _spin_curvature(self._e[:, None], h)
        matrix[:, 3:6, 3:6] += of_ends[:, 0]
        matrix[:, 6:, 6:] += of_ends[:, 1]
        matrix[:, :3, :3] += basic_forces[:, :1, None] * self._across
        matrix += self._angle_rates.swapaxes(1, 2) @ ((weights * self._sines)[:, :, None] * self._angle_rates)
        matrix = (matrix + matrix.swapaxes(1, 2)) / 2
        stiffness += congruent(self._relative, matrix)

    def _member_triad_curvature(self, g: Floats) -> Floats:
        """The second derivative of Σ g · e for fixed vectors g, before it is made symmetric."""
        e1, r = self._e[:, 0], self._r
        on_tilts = -times(g[:, 1:], self._bisector)
        on_r1 = -transposed_times(g[:, 1:], self._tilts) / 2
        on_r = np.concatenate([on_r1[:, None], g[:, 1:] + _outer(on_tilts, e1)], axis=1)
        tilted = transposed_times(r[:, 1:], on_tilts)
        on_e1 = g[:, 0] + on_r1 + tilted

        matrix: Floats = congruent(_MEAN_SPIN, _spin_curvature(on_r, r))
        matrix -= 2 * self._tilt_rates.swapaxes(1, 2) @ (g[:, 1:] @ self._bisector_rate)
        matrix[:, :3] -= 2 * self._across @ _skew(tilted) @ _MEAN_SPIN
        of_chord = 2 * _outer(times(self._across, on_e1), e1) + np.vecdot(on_e1, e1)[:, None, None] * self._across
        matrix[:, :3, :3] -= of_chord / self._length[:, None, None]
        return matrix
