"""The sums over the points of isoparametric elements, and the matrices that go into them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from interpreter.arrays import Floats
from interpreter.compiled import KernelCall, scratch, variant_kernel
from interpreter.elements.continuum.shapes import Shape
from interpreter.elements.nodes import Point
from interpreter.materials.nd.base import AXES


@lru_cache(maxsize=1)
def jacobians_of(shape: Shape, positions: tuple[Point, ...], axes: tuple[int, ...]) -> Floats:
    """The last are kept, since a new element is asked for them twice."""
    places = np.array(positions).take(axes, 1)
    return np.asarray(np.linalg.det(shape.slopes_everywhere @ (places - places[0])))


def inverted(matrices: Floats) -> tuple[Floats, Floats]:
    """The determinants and the inverses, 2 by 2 or 3 by 3. LAPACK takes several times as long."""
    if matrices.shape[-1] == 3:
        cofactors = np.cross(np.roll(matrices, -1, axis=-2), np.roll(matrices, -2, axis=-2))
        determinant = np.vecdot(matrices[..., 0, :], cofactors[..., 0, :])
        return determinant, cofactors.swapaxes(-1, -2) / determinant[..., None, None]
    (a, b), (c, d) = np.moveaxis(matrices, (-2, -1), (0, 1))
    determinant = a * d - b * c
    return determinant, np.stack([d, -b, -c, a], axis=-1).reshape(matrices.shape) / determinant[..., None, None]


def integrated_by_numpy(out: Floats, strain_matrix: Floats, tangent: Floats, volume: Floats) -> None:
    modes = strain_matrix.reshape(len(out), -1, out.shape[1])
    weighted = tangent @ strain_matrix * volume[:, :, None, None]
    np.matmul(modes.swapaxes(1, 2), weighted.reshape(modes.shape), out)


@variant_kernel(fixed_shapes=True, fuses_products=True, with_numpy=integrated_by_numpy)
def _integrated(out: Floats, strain_matrix: Floats, tangent: Floats, volume: Floats) -> None:
    """Each row of the result is finished in registers, from V D B at all the points."""
    _, points, size, ends = strain_matrix.shape
    weighted, row = scratch(points, size, ends), scratch(ends)
    for n in range(len(out)):
        for p in range(points):
            for a in range(size):
                for j in range(ends):
                    total = 0.0
                    for b in range(size):
                        total += tangent[n, p, a, b] * strain_matrix[n, p, b, j]
                    weighted[p, a, j] = total * volume[n, p]
        for i in range(ends):
            for j in range(ends):
                row[j] = 0.0
            for p in range(points):
                for a in range(size):
                    factor = strain_matrix[n, p, a, i]
                    if factor != 0:
                        for j in range(ends):
                            row[j] += factor * weighted[p, a, j]
            for j in range(ends):
                out[n, i, j] = row[j]


def integrated(out: Floats, strain_matrix: Floats, tangent: Floats, volume: Floats) -> KernelCall:
    """The sum of V Bᵀ D B over each element's points."""
    return KernelCall(_integrated, out, strain_matrix, tangent, volume)


def strain_matrix_of(gradients: Floats, components: Sequence[int]) -> Floats:
    """B, (..., components, modes × axes), from the gradients of some modes, (..., axes, modes)."""
    *leading, axes, modes = gradients.shape
    matrix = np.zeros((*leading, len(components), modes * axes))
    for row, component in enumerate(components):
        a, b = AXES[component]
        if b < axes:
            matrix[..., row, a::axes] = gradients[..., b, :]
            matrix[..., row, b::axes] = gradients[..., a, :]
    return matrix
