"""Vectors in space, and triads of them, for kernels. Both are tuples, so they need no arrays.

Index them by constants only. Any other index can raise an error, and a kernel that can do that cannot be cached.
"""

from __future__ import annotations

import math
from typing import TypeAlias

from interpreter.arrays import Floats
from interpreter.compiled import kernel

Vector: TypeAlias = tuple[float, float, float]
Triad: TypeAlias = tuple[Vector, Vector, Vector]


@kernel
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@kernel
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@kernel
def mix(p: float, a: Vector, q: float, b: Vector) -> Vector:
    """p a + q b."""
    return p * a[0] + q * b[0], p * a[1] + q * b[1], p * a[2] + q * b[2]


@kernel
def each_times(a: Vector, b: Vector) -> Vector:
    return a[0] * b[0], a[1] * b[1], a[2] * b[2]


@kernel
def over(a: Vector, b: Vector) -> Vector:
    return a[0] / b[0], a[1] / b[1], a[2] / b[2]


@kernel
def vector_in(row: Floats) -> Vector:
    return row[0], row[1], row[2]


@kernel
def put_vector(row: Floats, vector: Vector) -> None:
    row[0], row[1], row[2] = vector


@kernel
def triad_in(rows: Floats) -> Triad:
    return vector_in(rows[0]), vector_in(rows[1]), vector_in(rows[2])


@kernel
def put_triad(rows: Floats, triad: Triad) -> None:
    put_vector(rows[0], triad[0])
    put_vector(rows[1], triad[1])
    put_vector(rows[2], triad[2])


@kernel
def added(a: Triad, factor: float, b: Triad) -> Triad:
    """a + factor × b."""
    return mix(1.0, a[0], factor, b[0]), mix(1.0, a[1], factor, b[1]), mix(1.0, a[2], factor, b[2])


@kernel
def dots(a: Triad, b: Triad) -> float:
    """Σ a · b."""
    return dot(a[0], b[0]) + dot(a[1], b[1]) + dot(a[2], b[2])


@kernel
def crosses(a: Triad, b: Triad) -> Vector:
    """Σ a × b."""
    return mix(1.0, mix(1.0, cross(a[0], b[0]), 1.0, cross(a[1], b[1])), 1.0, cross(a[2], b[2]))


@kernel
def spun(spin: Vector, triad: Triad) -> Triad:
    """The rate at which a spin changes the triad."""
    return cross(spin, triad[0]), cross(spin, triad[1]), cross(spin, triad[2])


@kernel
def turned(triad: Triad, rotation: Vector) -> Triad:
    """Rodrigues' formula. It has no cosine, as that and a sine compile to `sincos`, which some C libraries lack."""
    angle = math.sqrt(dot(rotation, rotation)) + 1e-300
    rate, half = spun(rotation, triad), math.sin(angle / 2) / angle
    return added(added(triad, math.sin(angle) / angle, rate), 2 * half * half, spun(rotation, rate))


@kernel
def midway(first: Triad, second: Triad) -> Triad:
    """The first triad, turned by half of the tangent-scaled vector, 2 tan(θ/2), that takes it to the second."""
    (x, y, z), divisor = crosses(first, second), 1 + dots(first, second)
    half = x / divisor, y / divisor, z / divisor
    rate = spun(half, first)
    return added(first, 1 / (1 + dot(half, half) / 4), added(rate, 0.5, spun(half, rate)))


@kernel
def sines_between(e: Triad, t: Triad) -> Vector:
    """Of the rotations from e to t, about x, y and z."""
    (e1, e2, e3), (t1, t2, t3) = e, t
    return (dot(e3, t2) - dot(e2, t3)) / 2, (dot(e1, t3) - dot(e3, t1)) / 2, (dot(e2, t1) - dot(e1, t2)) / 2


@kernel
def cosines_of(sines: Vector) -> Vector:
    x, y, z = sines
    return math.sqrt(max(1 - x * x, 1e-12)), math.sqrt(max(1 - y * y, 1e-12)), math.sqrt(max(1 - z * z, 1e-12))


@kernel
def angles_of(sines: Vector, cosines: Vector) -> Vector:
    return math.atan2(sines[0], cosines[0]), math.atan2(sines[1], cosines[1]), math.atan2(sines[2], cosines[2])
