"""Hooke's law for a solid. Strains are (xx, yy, xy) in the plane, with engineering shear."""

from dataclasses import dataclass

import numpy as np

from interpreter.arrays import Floats


@dataclass(frozen=True, slots=True)
class ElasticIsotropic:
    modulus: float
    poisson: float
    density: float = 0.0


def plane_elasticity(modulus: Floats, poisson: Floats, plane_strain: bool) -> Floats:
    """The matrix D of stress = D strain, (points, 3, 3)."""
    shear = modulus / (2 * (1 + poisson))
    lame = 2 * shear * poisson / (1 - 2 * poisson if plane_strain else 1 - poisson)
    volumetric = np.array([[1.0, 1, 0], [1, 1, 0], [0, 0, 0]])
    return np.tensordot(np.stack([lame, shear], axis=1), [volumetric, np.diag([2.0, 2, 1])], 1)


def solid_elasticity(modulus: Floats, poisson: Floats) -> Floats:
    """D for the strains xx, yy, zz, xy, yz and zx, (points, 6, 6)."""
    shear = modulus / (2 * (1 + poisson))
    lame, normal = 2 * shear * poisson / (1 - 2 * poisson), np.array([1.0, 1, 1, 0, 0, 0])
    return np.asarray(lame[:, None, None] * np.outer(normal, normal) + shear[:, None, None] * np.diag(1 + normal))
