"""The corotational transformation in space (Crisfield 1990; de Souza 2000).

Each end carries a triad t, which its node's increments of rotation turn. Midway between the two lies the triad r.
Turned onto the chord it becomes the member's triad e, from which the rotations of the ends are measured.

Vectors are in the member's first local axes. A "motion" is three of them: the change of the chord, and the spin of
each end. A "rate" is a derivative by one of the twelve displacements of the nodes, each of which gives one motion.
A joint offset is a rigid arm, which turns with the triad of its end.
"""

from __future__ import annotations

import math

import numpy as np

from interpreter.arrays import Floats
from interpreter.compiled import KernelCall, Operation, kernel, variant_kernel
from interpreter.elements.frame.transformations.linear import LinearTransformation
from interpreter.elements.frame.transformations.triads import (
    Triad,
    Vector,
    added,
    angles_of,
    cosines_of,
    cross,
    crosses,
    dot,
    dots,
    each_times,
    midway,
    mix,
    over,
    put_triad,
    put_vector,
    sines_between,
    spun,
    triad_in,
    turned,
    vector_in,
)
from interpreter.elements.members.geometry import MemberGeometry
from interpreter.history import Rows

# From local end displacements to a motion.
_RELATIVE = np.kron([[-1, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]], np.eye(3))
_NO_MOTION = ((0.0, 0.0, 0.0),) * 3


@kernel
def _across(e1: Vector, length: float, shift: Vector) -> Vector:
    """The change of the chord's direction, e1, as its end shifts."""
    return mix(1 / length, shift, -dot(e1, shift) / length, e1)


@kernel
def _tilting(r: Triad, e1: Vector) -> tuple[Vector, float, float]:
    """The bisector and the tilts in e = r - tilt × bisector, for the two vectors across the chord."""
    return mix(0.5, e1, 0.5, r[0]), dot(r[1], e1), dot(r[2], e1)


@kernel
def _tilt_rates(r: Triad, e1: Vector, e1_rate: Vector, spin: Vector) -> tuple[float, float]:
    past_r = mix(1.0, e1_rate, -1.0, cross(spin, e1))
    return dot(r[1], past_r), dot(r[2], past_r)


@kernel
def _member_triad(r: Triad, e1: Vector) -> Triad:
    bisector, tilt2, tilt3 = _tilting(r, e1)
    return e1, mix(1.0, r[1], -tilt2, bisector), mix(1.0, r[2], -tilt3, bisector)


@kernel
def _member_triad_rate(r: Triad, e1: Vector, length: float, motion: Triad) -> Triad:
    """The spin of r is taken as the mean of the ends'."""
    e1_rate, spin = _across(e1, length, motion[0]), mix(0.5, motion[1], 0.5, motion[2])
    r_rate = spun(spin, r)
    bisector, tilt2, tilt3 = _tilting(r, e1)
    bisector_rate = mix(0.5, e1_rate, 0.5, r_rate[0])
    tilt2_rate, tilt3_rate = _tilt_rates(r, e1, e1_rate, spin)
    e2_rate = mix(1.0, r_rate[1], -1.0, mix(tilt2_rate, bisector, tilt2, bisector_rate))
    e3_rate = mix(1.0, r_rate[2], -1.0, mix(tilt3_rate, bisector, tilt3, bisector_rate))
    return e1_rate, e2_rate, e3_rate


@kernel
def _sine_rates(e: Triad, e_rate: Triad, t: Triad, spin: Vector) -> Vector:
    return mix(1.0, sines_between(e_rate, t), 1.0, sines_between(e, spun(spin, t)))


@kernel
def _put_basic(out: Floats, stretch: float, at_i: Vector, at_j: Vector) -> None:
    """The basic deformations, from the rotations of ends i and j about x, y and z."""
    out[0], out[1], out[2], out[3], out[4], out[5] = stretch, at_i[2], at_j[2], at_i[1], at_j[1], at_j[0] - at_i[0]


@kernel
def _follow_node(triad: Floats, followed: Floats, rotation: Vector) -> Triad:
    t = turned(triad_in(triad), mix(1.0, rotation, -1.0, vector_in(followed)))
    put_triad(triad, t)
    put_vector(followed, rotation)
    return t


@kernel
def _turned_arm(arm: Vector, t: Triad) -> Vector:
    return mix(1.0, mix(arm[0], t[0], arm[1], t[1]), arm[2], t[2])


@variant_kernel(fixed_shapes=True)
def _follow_members(
    node_motions: Floats,
    arms: Floats,
    first_length: Floats,
    displacements: Floats,
    followed: Floats,
    triads: Floats,
    motions: Floats,
    pose: Floats,
    length: Floats,
    e_rates: Floats,
    angle_rates: Floats,
    current: Floats,
    deformations: Floats,
) -> None:
    for n in range(len(length)):
        moved = _NO_MOTION
        for k in range(12):
            moved = added(moved, displacements[n, k], triad_in(node_motions[n, k]))
        t_i = _follow_node(triads[n, 0], followed[n, 0], moved[1])
        t_j = _follow_node(triads[n, 1], followed[n, 1], moved[2])
        first_i, first_j = vector_in(arms[n, 0]), vector_in(arms[n, 1])
        arm_i, arm_j = _turned_arm(first_i, t_i), _turned_arm(first_j, t_j)
        swing = mix(1.0, mix(1.0, arm_j, -1.0, first_j), -1.0, mix(1.0, arm_i, -1.0, first_i))
        shift, L0 = mix(1.0, moved[0], 1.0, swing), first_length[n]
        chord = L0 + shift[0], shift[1], shift[2]
        length[n] = L = math.sqrt(dot(chord, chord))
        r, e1 = midway(t_i, t_j), over(chord, (L, L, L))
        e = _member_triad(r, e1)
        put_triad(pose[n, 0], t_i)
        put_triad(pose[n, 1], t_j)
        put_triad(pose[n, 2], r)
        put_triad(pose[n, 3], e)

        sin_i, sin_j = sines_between(e, t_i), sines_between(e, t_j)
        cos_i, cos_j = cosines_of(sin_i), cosines_of(sin_j)
        # The difference of the lengths, without its cancellation.
        stretch = (dot(shift, chord) + shift[0] * L0) / (L + L0)
        _put_basic(deformations[n], stretch, angles_of(sin_i, cos_i), angles_of(sin_j, cos_j))

        for k in range(12):
            apart, spin_i, spin_j = triad_in(node_motions[n, k])
            motion = mix(1.0, apart, 1.0, mix(1.0, cross(spin_j, arm_j), -1.0, cross(spin_i, arm_i))), spin_i, spin_j
            put_triad(motions[n, k], motion)
            e_rate = _member_triad_rate(r, e1, L, motion)
            at_i = over(_sine_rates(e, e_rate, t_i, motion[1]), cos_i)
            at_j = over(_sine_rates(e, e_rate, t_j, motion[2]), cos_j)
            _put_basic(current[n, :, k], dot(e1, motion[0]), at_i, at_j)
            put_triad(e_rates[n, k], e_rate)
            put_vector(angle_rates[n, k, 0], at_i)
            put_vector(angle_rates[n, k, 1], at_j)


@kernel
def _levers(weights: Vector, t: Triad) -> Triad:
    """The vectors h, which turn with the end, in Σ weight × sine = Σ h · e."""
    x, y, z = weights[0] / 2, weights[1] / 2, weights[2] / 2
    return mix(y, t[2], -z, t[1]), mix(z, t[0], -x, t[2]), mix(x, t[1], -y, t[0])


@kernel
def _midway_moment(g: Triad, r: Triad, e1: Vector) -> Vector:
    """The derivative of Σ g · e by the spin of r, for fixed vectors g."""
    bisector, tilt2, tilt3 = _tilting(r, e1)
    on_r2, on_r3 = mix(1.0, g[1], -dot(g[1], bisector), e1), mix(1.0, g[2], -dot(g[2], bisector), e1)
    return crosses(r, (mix(-tilt2 / 2, g[1], -tilt3 / 2, g[2]), on_r2, on_r3))


@kernel
def _member_triad_curvature(
    g: Triad, r: Triad, e1: Vector, length: float, e1_rate: Vector, spin: Vector
) -> tuple[Vector, Vector]:
    """One row of the second derivative of Σ g · e, for fixed vectors g: its parts on the chord and on the mean spin."""
    bisector, tilt2, tilt3 = _tilting(r, e1)
    on_tilt2, on_tilt3 = -dot(g[1], bisector), -dot(g[2], bisector)
    on_r1, tilted = mix(-tilt2 / 2, g[1], -tilt3 / 2, g[2]), mix(on_tilt2, r[1], on_tilt3, r[2])
    on_r = on_r1, mix(1.0, g[1], on_tilt2, e1), mix(1.0, g[2], on_tilt3, e1)
    on_e1 = mix(1.0, g[0], 1.0, mix(1.0, on_r1, 1.0, tilted))
    tilt2_rate, tilt3_rate = _tilt_rates(r, e1, e1_rate, spin)
    on_bisector = mix(-tilt2_rate, g[1], -tilt3_rate, g[2])

    of_e1 = mix(2 * dot(on_e1, e1_rate), e1, dot(on_e1, e1), e1_rate)
    on_chord = mix(1.0, _across(e1, length, on_bisector), -1 / length, of_e1)
    of_tilts = mix(1.0, cross(r[0], on_bisector), 2.0, cross(tilted, e1_rate))
    return on_chord, mix(1.0, crosses(spun(spin, r), on_r), 1.0, of_tilts)


@kernel
def _end_curvature(h: Triad, spin: Vector, e: Triad, e_rate: Triad) -> Vector:
    """What the turning of h adds to that row, on the spin of its end."""
    return mix(2.0, crosses(h, e_rate), 1.0, crosses(spun(spin, h), e))


@variant_kernel(fixed_shapes=True)
def _add_geometric(
    motions: Floats,
    pose: Floats,
    length: Floats,
    e_rates: Floats,
    angle_rates: Floats,
    basic_forces: Floats,
    stiffness: Floats,
) -> None:
    """All of the geometric stiffness but that of the arms, and the skew of the end moments."""
    for n in range(len(length)):
        t_i, t_j, r, e = triad_in(pose[n, 0]), triad_in(pose[n, 1]), triad_in(pose[n, 2]), triad_in(pose[n, 3])
        q = basic_forces[n]
        sin_i, sin_j = sines_between(e, t_i), sines_between(e, t_j)
        # The end moments about x, y and z work on the angles, and these weights on their sines.
        weights_i = over((-q[5], q[3], q[1]), cosines_of(sin_i))
        weights_j = over((q[5], q[4], q[2]), cosines_of(sin_j))
        h_i, h_j = _levers(weights_i, t_i), _levers(weights_j, t_j)
        g = added(h_i, 1.0, h_j)

        for k in range(12):
            _, spin_i, spin_j = triad_in(motions[n, k])
            e_rate, spin = triad_in(e_rates[n, k]), mix(0.5, spin_i, 0.5, spin_j)
            on_chord, on_spin = _member_triad_curvature(g, r, e[0], length[n], e_rate[0], spin)
            row = (
                mix(1.0, on_chord, q[0], e_rate[0]),
                mix(0.5, on_spin, 1.0, _end_curvature(h_i, spin_i, e, e_rate)),
                mix(0.5, on_spin, 1.0, _end_curvature(h_j, spin_j, e, e_rate)),
            )
            # The curvature of the arcsines.
            of_i = each_times(each_times(weights_i, sin_i), vector_in(angle_rates[n, k, 0]))
            of_j = each_times(each_times(weights_j, sin_j), vector_in(angle_rates[n, k, 1]))
            for m in range(12):
                entry = dots(row, triad_in(motions[n, m]))
                entry += dot(of_i, vector_in(angle_rates[n, m, 0])) + dot(of_j, vector_in(angle_rates[n, m, 1]))
                stiffness[n, k, m] += entry / 2
                stiffness[n, m, k] += entry / 2

        # As the ends turn apart, the spin of r parts from their mean, which the forces still take it for.
        on_r = _midway_moment(g, r, e[0])
        for k in range(3):
            lag = cross(on_r, vector_in(motions[n, 3 + k, 1]))
            for m in range(3):
                entry = dot(lag, vector_in(motions[n, 3 + m, 1])) / 8
                stiffness[n, 3 + k, 3 + m] -= entry
                stiffness[n, 9 + k, 9 + m] -= entry
                stiffness[n, 3 + k, 9 + m] += entry
                stiffness[n, 9 + k, 3 + m] += entry


@kernel
def _add_skew(current: Floats, basic_forces: Floats, stiffness: Floats) -> None:
    """Spins do not commute, which adds -skew(moment) / 2 at each node.

    It cancels at a joint in equilibrium, unless a load, a support or another kind of element puts a moment there.
    """
    for n in range(len(current)):
        for x in range(3, 12, 6):
            half = 0.0, 0.0, 0.0
            for a in range(6):
                half = mix(1.0, half, basic_forces[n, a] / 2, vector_in(current[n, a, x:]))
            y, z = x + 1, x + 2
            stiffness[n, y, z] += half[0]
            stiffness[n, z, y] -= half[0]
            stiffness[n, z, x] += half[1]
            stiffness[n, x, z] -= half[1]
            stiffness[n, x, y] += half[2]
            stiffness[n, y, x] -= half[2]


@kernel
def _add_arms(
    arms: Floats, motions: Floats, pose: Floats, current: Floats, basic_forces: Floats, stiffness: Floats
) -> None:
    """The work of the force at each end as its arm swings, in second order."""
    for n in range(len(arms)):
        force = 0.0, 0.0, 0.0
        for k in range(6, 9):
            for a in range(6):
                force = mix(1.0, force, basic_forces[n, a] * current[n, a, k], vector_in(motions[n, k, 0]))
        for end in range(2):
            arm, first = _turned_arm(vector_in(arms[n, end]), triad_in(pose[n, end])), 6 * end + 3
            for k in range(first, first + 3):
                swing = cross(vector_in(motions[n, k, 1 + end]), arm)
                for m in range(first, first + 3):
                    half = (end - 0.5) * dot(force, cross(vector_in(motions[n, m, 1 + end]), swing))
                    stiffness[n, k, m] += half
                    stiffness[n, m, k] += half


class SpaceCorotational(LinearTransformation):
    """As in OpenSees, member loads keep their first direction, and the initial stiffness turns with the member."""

    name = "Corotational"
    linear = False
    symmetric = False
    initial_stiffness_turns = True

    def __init__(self, geometry: MemberGeometry, rows: Rows) -> None:
        super().__init__(geometry, rows)
        count = len(rows)
        self._motions = np.ascontiguousarray((_RELATIVE @ geometry.rotation).swapaxes(1, 2)).reshape(count, 12, 3, 3)
        self._arms = np.ascontiguousarray(geometry.offsets @ geometry.axes.swapaxes(1, 2))
        # Without the arms, the rotations of the nodes leave the chord as it is.
        self._node_motions = self._motions.copy()
        self._node_motions[:, [3, 4, 5, 9, 10, 11], 0] = 0.0
        self._triads = rows.store("triads", np.tile(np.eye(3), (count, 2, 1, 1)))
        # The sums of the nodes' increments of rotation, when the triads last followed them.
        self._followed = rows.store("followed", np.zeros((count, 2, 3)))
        self.current = self.matrix.copy()
        # With the motions, a move leaves these for the tangent: the triads t, t, r and e, the length, and the rates
        # of e and the angles.
        pose = np.tile(np.eye(3), (count, 4, 1, 1))
        self._position = pose, geometry.length.copy(), np.zeros((count, 12, 3, 3)), np.zeros((count, 12, 2, 3))

    def deformation_operations(self, displacements: Floats, deformations: Floats) -> list[Operation]:
        first, ends = (self._node_motions, self._arms, self.geometry.length), (self._followed.trial, self._triads.trial)
        moved = self._motions, *self._position, self.current, deformations
        return [KernelCall(_follow_members, *first, displacements, *ends, *moved)]

    def geometric_operations(self, basic_forces: Floats, stiffness: Floats) -> list[Operation]:
        operations: list[Operation] = [
            KernelCall(_add_geometric, self._motions, *self._position, basic_forces, stiffness),
            KernelCall(_add_skew, self.current, basic_forces, stiffness),
        ]
        if self._arms.any():
            pose = self._position[0]
            operations.append(
                KernelCall(_add_arms, self._arms, self._motions, pose, self.current, basic_forces, stiffness)
            )
        return operations
