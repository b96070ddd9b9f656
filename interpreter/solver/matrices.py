"""The matrices of the stiffness method, for people to look at. They come from the solver's own elements and map."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from interpreter.arrays import Floats, Ints, congruent, reciprocal, times
from interpreter.errors import ModelError, listed
from interpreter.size_limits import MAX_DENSE
from interpreter.solver.equations.assembly import dense_matrix
from interpreter.solver.equations.constraint_map import ConstraintMap
from interpreter.solver.equations.inertia import MatrixWeights
from interpreter.solver.equations.loading import Loading
from interpreter.solver.equations.system import System

_WEIGHTS = {"mass": MatrixWeights(0.0, 0.0, 1.0), "damping": MatrixWeights(0.0, 1.0, 0.0)}


def require_small(size: int, what: str) -> None:
    if size > MAX_DENSE:
        hint = "Ask for one element's matrix, or condense onto a few degrees of freedom."
        raise ModelError(f"{what} needs a dense matrix of {size} rows, and the limit is {MAX_DENSE}", hint)


def free_stiffness(system: System, weights: MatrixWeights | None = None, initial: bool = False) -> Floats:
    require_small(system.constraints.size, "the stiffness")
    return dense_matrix(system.blocks(initial, weights), system.constraints)


def full_stiffness(system: System) -> Floats:
    """Before any support or tie."""
    size = system.structure.dofs.size
    require_small(size, "the stiffness")
    return dense_matrix(system.blocks(), ConstraintMap(size, [], []))


def flexibility(system: System) -> Floats:
    require_small(system.constraints.size, "the flexibility")
    solve = system.factor(examine=True)
    return np.array([solve(unit) for unit in np.eye(system.constraints.size)]).T


def motion_matrix(system: System, kind: str, full: bool = False) -> Floats:
    """The "mass" or the "damping" of the unknowns, or the `full` one before any support or tie."""
    constraints = ConstraintMap(system.structure.dofs.size, [], []) if full else system.constraints
    require_small(constraints.size, f"the {kind}")
    return dense_matrix(system.blocks(weights=_WEIGHTS[kind]), constraints)


def element_motion_matrix(system: System, kind: str, tag: int, local: bool) -> Floats:
    structure = system.structure
    batch, row = structure.places[tag]
    number = structure.batches.index(batch)
    own = structure.inertia.element_masses.get(number, np.zeros_like(structure.tangent(number)))[row]
    if kind == "damping":
        own = structure.inertia.element_damping_matrix(number)[row]
    return congruent(np.linalg.pinv(batch.local_view(row).transformation).astype(float), own) if local else own


def _forces_of(system: System) -> Callable[[Floats], Floats]:
    """K times displacements, at every degree of freedom."""
    blocks = system.blocks()
    return lambda displacements: system.structure.assemble([times(k, displacements[dofs]) for dofs, k in blocks])


def _condensed_shapes(system: System, dofs: Sequence[int]) -> Floats:
    """For a unit displacement of each, with the others held and the rest free to follow: (dofs, all)."""
    table, constraints = system.structure.dofs, system.constraints
    require_small(len(dofs), "condensing")
    held = system.with_supports_at(dofs)
    if constraints.size - held.constraints.size < len(dofs):
        named = listed(table.describe(dofs))
        raise ModelError(f"cannot condense onto {named}: one of them is fixed, named twice, or tied to another")
    solve, own, forces = held.factor(), held.constraints, _forces_of(system)
    shapes = map(own.S.times, np.eye(len(dofs), own.S.shape[1], len(system.supports)))
    return np.array([shape + own.expand(solve(-own.reduce(forces(shape)))) for shape in shapes])


def condensed(system: System, dofs: Sequence[int]) -> Floats:
    """The stiffness at some degrees of freedom while the rest are free to follow. Those alone may be unsupported."""
    spreading, forces = system.with_supports_at(dofs).constraints.S, _forces_of(system)
    columns = [spreading.transposed_times(forces(shape)) for shape in _condensed_shapes(system, dofs)]
    return np.array(columns)[:, len(system.supports) :].T


def held_loads(system: System, loading: Loading, factors: Sequence[float]) -> Floats:
    """At every degree of freedom: the loads, with those that stand for settlements and for heat in rigid members."""
    structure, settled = system.structure, np.zeros(len(system.supports))
    loading.prescribe(settled, factors, system.supports)
    moved = system.constraints.S.times(settled)
    if system.inextensible:
        moved += system.inextensible.movement_under(lambda batch: loading.on_batch(batch, factors))
    standing = [np.zeros(b.dofs.shape) if b.standing_loads is None else b.standing_loads for b in structure.batches]
    return loading.equivalent_loads(factors) + structure.assemble(standing) - _forces_of(system)(moved)


def condensed_loads(system: System, dofs: Sequence[int], loads: Floats) -> Floats:
    """What does the same work as the loads, by Betti's theorem."""
    if not system.structure.symmetric:
        raise ModelError("the loads cannot be condensed, since the tangent is not symmetric")
    return _condensed_shapes(system, dofs) @ loads


class Indeterminacy(NamedTuple):
    static: int
    kinematic: int
    mechanisms: int


def indeterminacy(system: System) -> Indeterminacy:
    """From the rank of the equilibrium matrix (Pellegrino and Calladine 1986). It depends on the geometry alone."""
    dofs, constraints = system.structure.dofs, system.constraints
    require_small(constraints.size, "the indeterminacy")
    scale = np.where(dofs.is_rotation, 1.0, dofs.extent)
    forces = 0
    # Each element's independent deformations, made orthonormal, have the rank of the equilibrium matrix's columns.
    rows = [np.zeros((0, constraints.size))]
    C = constraints.C.dense() * reciprocal(scale)[:, None] * scale[constraints.free]
    for batch in system.structure.batches:
        modes = batch.deformation_modes() * scale[batch.dofs][:, None, :]
        modes = modes * reciprocal(np.linalg.norm(modes, axis=2, keepdims=True))
        _, sizes, basis = np.linalg.svd(modes, full_matrices=False)
        independent = sizes > 1e-10
        forces += int(independent.sum())
        rows += [basis[row][independent[row]] @ C[batch.dofs[row]] for row in range(len(basis))]
    matrix = np.vstack(rows)
    rank = int(np.linalg.matrix_rank(matrix, tol=1e-10)) if matrix.size else 0
    return Indeterminacy(forces - rank, constraints.size, constraints.size - rank)


class Profile(NamedTuple):
    """The half-bandwidth counts the diagonal. The skyline counts each column from its first entry to the diagonal."""

    half_bandwidth: int
    skyline: int


def profiles(system: System) -> tuple[Profile, Profile, Ints]:
    """Before and after the solver's renumbering, and each unknown's position after it."""
    from interpreter.solver.linalg.bandwidth import column_heights, narrow_numbering, pattern

    if not system.constraints.size:
        return Profile(0, 0), Profile(0, 0), np.zeros(0, dtype=np.intp)
    graph = pattern([batch.dofs for batch in system.structure.batches], system.constraints)
    positions = narrow_numbering(graph)
    before, after = (column_heights(graph, order) + 1 for order in (np.arange(len(positions)), positions))
    return Profile(int(before.max()), int(before.sum())), Profile(int(after.max()), int(after.sum())), positions
