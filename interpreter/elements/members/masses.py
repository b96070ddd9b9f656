"""Mass matrices of members, in local axes, for a space frame's 12 degrees of freedom."""

from __future__ import annotations

import numpy as np

from interpreter.arrays import Floats
from interpreter.elements.nodes import RX, RY, RZ, UX, UY, UZ

# For a quantity that varies linearly between the ends.
LINEAR = np.array([[2.0, 1.0], [1.0, 2.0]]) / 6


def _bending(length: Floats, shear: Floats, gyration: Floats) -> Floats:
    """Per unit of mass, for v and θ at each end, from the exact static shapes. `shear` is 12 EI / (G Av L²)."""
    points, weights = np.polynomial.legendre.leggauss(4)
    x, L, phi = (1 + points) / 2, length[:, None], shear[:, None]
    arch, rise = x - x**2, 3 * x**2 - 2 * x**3 + phi * x
    across = np.stack([1 + phi - rise, L * arch * (1 - x + phi / 2), rise, -L * arch * (x + phi / 2)], axis=2)
    turning = np.stack([-6 * arch / L, (1 - x) * (1 - 3 * x + phi), 6 * arch / L, x * (3 * x - 2 + phi)], axis=2)
    squares = [np.einsum("p,mpi,mpj->mij", weights / 2, shape, shape) for shape in (across, turning)]
    return np.asarray((squares[0] + gyration[:, None, None] * squares[1]) / (1 + phi[:, :, None]) ** 2)


def consistent(total: Floats, length: Floats, constants: Floats) -> Floats:
    """`constants` are (members, 5): the shear factor for bending about z and y, Iz/A, Iy/A and J/A."""
    shear_z, shear_y, gyration_z, gyration_y, gyration_x = constants.T
    mass = np.zeros((len(length), 12, 12))
    flip = np.array([1, -1, 1, -1])
    for directions, block in (
        ((UX,), LINEAR),
        ((RX,), gyration_x[:, None, None] * LINEAR),
        ((UY, RZ), _bending(length, shear_z, gyration_z)),
        ((UZ, RY), _bending(length, shear_y, gyration_y) * flip * flip[:, None]),
    ):
        places = np.array([6 * end + direction for end in (0, 1) for direction in directions])
        mass[:, places[:, None], places] = block
    return np.asarray(mass * total[:, None, None])
