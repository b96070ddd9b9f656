"""How much of the mass each mode moves, along each axis and about it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from interpreter.arrays import Flags, Floats, reciprocal, summed, times
from interpreter.elements.nodes import RX, RZ, UX, UY
from interpreter.errors import ModelError
from interpreter.solver.equations.structure import Structure
from interpreter.solver.results import mode_shape
from interpreter.solver.state import State

_RIGID_DIRECTIONS = {1: (UX,), 2: (UX, UY, RZ), 3: tuple(range(6))}


class Participation(NamedTuple):
    """Masses have a column for each of `directions`, and a row for each mode. Rotations are about `centre`."""

    directions: tuple[int, ...]
    eigenvalues: Floats
    # (modes, all degrees of freedom)
    shapes: Floats
    centre: Floats
    total_mass: Floats
    free_mass: Floats
    factors: Floats
    masses: Floats

    @property
    def omegas(self) -> Floats:
        return np.sqrt(np.maximum(self.eigenvalues, 0.0))

    @property
    def periods(self) -> Floats:
        """Infinite for a rigid-body or an unstable mode."""
        return np.where(self.omegas > 0, 2 * np.pi * reciprocal(self.omegas), np.inf)

    @property
    def percentages(self) -> Floats:
        return 100 * self.masses * reciprocal(self.free_mass)


def participation(state: State, unit_shapes: bool = False) -> Participation:
    """Of the modes that `eigen` found. With `unit_shapes`, each is scaled so that its largest component is 1."""
    if state.modes is None:
        raise ModelError("the modes have not been found", "Call `eigen n` first.")
    structure, dofs = state.structure, state.structure.dofs
    ndm = max((node.ndm for node in dofs.nodes), default=1)
    # A grid lies in a plane but moves out of it.
    directions = next(
        known for n, known in _RIGID_DIRECTIONS.items() if n == 3 or (n >= ndm and {*dofs.directions} <= {*known})
    )
    shapes = np.array([mode_shape(state, number + 1) for number in range(len(state.modes.eigenvalues))])
    if unit_shapes:
        shapes *= reciprocal(np.abs(shapes).max(axis=1, keepdims=True, initial=0.0))
    is_free = np.zeros(dofs.size, dtype=bool)
    is_free[state.system.constraints.C.rows] = True
    lumped = _lumped(structure)
    centre = np.array([_centre(structure, lumped, is_free, axis) for axis in range(3)])
    rigid = np.array([_rigid_motion(structure, direction, centre) for direction in directions])
    momenta = np.array([structure.inertia.mass_times(shape) for shape in shapes])
    excitation = momenta @ (rigid * is_free).T
    factors = excitation * reciprocal((momenta * shapes).sum(axis=1, keepdims=True))
    total, free = rigid**2 @ lumped, rigid**2 @ (lumped * is_free)
    return Participation(
        directions, state.modes.eigenvalues, shapes, centre[:ndm], total, free, factors, factors * excitation
    )


def modes_fit(state: State) -> bool:
    """Whether the modes still have their frequencies, if the model has been edited since they were found."""
    modes, structure = state.modes, state.structure
    if modes is None or modes.dofs is structure.dofs:
        return True
    blocks, constraints = state.system.blocks(), state.system.constraints
    for number, eigenvalue in enumerate(modes.eigenvalues, 1):
        shape = constraints.expand(mode_shape(state, number)[constraints.free])
        stiffness = sum((shape[dofs] * times(k, shape[dofs])).sum() for dofs, k in blocks)
        if eigenvalue and abs(stiffness / eigenvalue - shape @ structure.inertia.mass_times(shape)) > 1e-4:
            return False
    return True


def _lumped(structure: Structure) -> Floats:
    """A consistent matrix's diagonal is scaled to keep the mass in each direction (Hinton and others 1976)."""
    lumped = structure.inertia.lumped.copy()
    for dofs, matrices in structure.inertia.mass_blocks()[1:]:
        directions = structure.dofs.directions[dofs[0]]
        alike = np.equal.outer(directions, directions)
        diagonal = np.diagonal(matrices, axis1=1, axis2=2)
        whole = (matrices * alike).sum(axis=2) @ alike
        lumped += summed(dofs.ravel(), (diagonal * whole * reciprocal(diagonal @ alike)).ravel(), len(lumped))
    return lumped


def _centre(structure: Structure, lumped: Floats, is_free: Flags, axis: int) -> float:
    """As in OpenSees: of the masses that are free along the axis itself or, if there are none, of the free nodes."""
    dofs = structure.dofs
    places, along = dofs.positions[dofs.node_of, axis], is_free & (dofs.directions == axis)
    for weights in (lumped * along, 1.0 * along):
        if weights.any():
            return float(places @ weights / weights.sum())
    return 0.0


def _rigid_motion(structure: Structure, direction: int, centre: Floats) -> Floats:
    dofs = structure.dofs
    motion: Floats = (dofs.directions == direction).astype(float)
    if direction >= RX:
        carried = dofs.directions < RX
        arms = dofs.positions - centre
        # So that a storey's mass at the centre has no inertia about it made of round-off.
        arms[np.abs(arms) < 1e-12 * dofs.extent] = 0.0
        motion[carried] = np.cross(np.eye(3)[direction - RX], arms)[dofs.node_of[carried], dofs.directions[carried]]
    return motion
