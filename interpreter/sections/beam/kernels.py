"""From section deformations to fiber strains, and from fiber stresses back.

Section s has the fibers from starts[s] on. They are counted without sign, which spares a test for negative indices.
"""

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel


@kernel
def fiber_strains(starts: Ints, y: Floats, z: Floats, in_space: bool, deformations: Floats, strain: Floats) -> None:
    for s in range(len(starts) - 1):
        if starts[s] == starts[s + 1]:
            continue
        axial, about_z = deformations[s, 0], deformations[s, 1]
        if in_space:
            about_y = deformations[s, 2]
            for n in range(np.uint64(starts[s]), np.uint64(starts[s + 1])):
                strain[n] = axial - y[n] * about_z + z[n] * about_y
        else:
            for n in range(np.uint64(starts[s]), np.uint64(starts[s + 1])):
                strain[n] = axial - y[n] * about_z


@kernel
def add_plane_fibers(
    starts: Ints, y: Floats, z: Floats, area: Floats, stress: Floats, tangent: Floats, forces: Floats, stiffness: Floats
) -> None:
    for s in range(len(starts) - 1):
        if starts[s] == starts[s + 1]:
            continue
        P = Mz = EA = EAy = EAyy = 0.0
        for n in range(np.uint64(starts[s]), np.uint64(starts[s + 1])):
            force, rigidity = stress[n] * area[n], tangent[n] * area[n]
            P += force
            Mz -= force * y[n]
            EA += rigidity
            EAy += rigidity * y[n]
            EAyy += rigidity * y[n] * y[n]
        forces[s, 0] += P
        forces[s, 1] += Mz
        stiffness[s, 0, 0] += EA
        stiffness[s, 1, 1] += EAyy
        stiffness[s, 0, 1] = stiffness[s, 1, 0] = stiffness[s, 0, 1] - EAy


@kernel
def add_space_fibers(
    starts: Ints, y: Floats, z: Floats, area: Floats, stress: Floats, tangent: Floats, forces: Floats, stiffness: Floats
) -> None:
    for s in range(len(starts) - 1):
        if starts[s] == starts[s + 1]:
            continue
        P = Mz = My = EA = EAy = EAz = EAyy = EAzz = EAyz = 0.0
        for n in range(np.uint64(starts[s]), np.uint64(starts[s + 1])):
            force, rigidity = stress[n] * area[n], tangent[n] * area[n]
            P += force
            Mz -= force * y[n]
            My += force * z[n]
            EA += rigidity
            EAy += rigidity * y[n]
            EAz += rigidity * z[n]
            EAyy += rigidity * y[n] * y[n]
            EAzz += rigidity * z[n] * z[n]
            EAyz += rigidity * y[n] * z[n]
        forces[s, 0] += P
        forces[s, 1] += Mz
        forces[s, 2] += My
        stiffness[s, 0, 0] += EA
        stiffness[s, 1, 1] += EAyy
        stiffness[s, 2, 2] += EAzz
        stiffness[s, 0, 1] = stiffness[s, 1, 0] = stiffness[s, 0, 1] - EAy
        stiffness[s, 0, 2] = stiffness[s, 2, 0] = stiffness[s, 0, 2] + EAz
        stiffness[s, 1, 2] = stiffness[s, 2, 1] = stiffness[s, 1, 2] - EAyz
