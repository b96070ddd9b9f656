"""Telling a mechanism from a structure that is merely stiff in places, and naming what moves.

Pivots cannot tell: round-off hides a mechanism, and a rigid link looks like one. So the softest mode of the
diagonally scaled matrix is found, and tried on each element alone. Only in a mechanism does none of them strain.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from interpreter.arrays import Floats, Ints, reciprocal, summed, times
from interpreter.errors import StepFailure, listed
from interpreter.solver.equations.constraint_map import Triplets
from interpreter.solver.equations.dofs import DofTable
from interpreter.solver.linalg.storage import Solve

# Bounds on the stiffness of the softest mode, as a fraction of the diagonal.
_CLEARLY_STIFF = 1e-8
_SUSPECT = 1e-10
FEW_DIGITS_LEFT = 1e-14
MECHANISM = 1e-18
# Below this the first solution has no digit right, and refining it does not converge.
NO_DIGITS_LEFT = 3e-17


def is_suspect(solve: Solve, diagonal: Floats) -> bool:
    """Whether the softest mode may be too soft. Most structures are far from that, and one solution shows it."""
    iterations = _inverse_iteration(solve, diagonal)
    # The start has about this share of each mode. A mechanism hides only behind a millionth of that.
    if next(iterations)[0] / math.sqrt(len(diagonal)) > _CLEARLY_STIFF:
        return False
    return not next(iterations)[0] > _SUSPECT


def softest_mode(solve: Solve, diagonal: Floats, iterations: int) -> Floats:
    """Scaled so that Σ diagonal × mode² = 1."""
    return next(islice(_inverse_iteration(solve, diagonal), iterations - 1, None))[1]


def _inverse_iteration(solve: Solve, diagonal: Floats) -> Iterator[tuple[float, Floats]]:
    """Ever better values of that mode's stiffness, as a fraction of the diagonal, and of the mode."""
    root = np.sqrt(diagonal)
    # Irregular, so that it is at right angles to no mode, and the same on every run.
    scaled = np.sin(np.arange(1.0, len(diagonal) + 1) ** 2) + 0.3
    growth = 0.0
    while True:
        following = root * solve(root * scaled / np.linalg.norm(scaled))
        # Only an unsymmetric matrix can grow less than before: it may resist a load in the shape of its mechanism.
        if not (size := float(np.linalg.norm(following))) < 1e-3 * growth:
            scaled, growth = following, size
        yield 1 / growth if growth else np.nan, scaled / growth / root


def strain_measure(blocks: Sequence[tuple[Ints, Floats]], mode: Floats) -> float:
    """About the mode's strain energy. Taken from each element's forces, its round-off is ε² and not ε."""
    total = 0.0
    for dofs, matrices in blocks:
        diagonal = np.abs(np.diagonal(matrices, axis1=1, axis2=2))
        total += float((times(matrices, mode[dofs]) ** 2 * reciprocal(diagonal)).sum())
    return total


def coupling(blocks: Sequence[tuple[Ints, Floats]], C: Triplets) -> Floats:
    """For each unknown, the geometric mean of the sizes of its row and its column: 0 if either is empty."""
    sizes = np.zeros((2, C.shape[0]))
    for dofs, matrices in blocks:
        for total, axis in zip(sizes, (1, 2), strict=True):
            total += summed(dofs.ravel(), np.abs(matrices).sum(axis=axis).ravel(), len(total))
    columns, rows = (summed(C.columns, np.abs(C.values) * total[C.rows], C.shape[1]) for total in sizes)
    return np.asarray(np.sqrt(rows * columns))


def mechanism(dofs: DofTable, mode: Floats, supported: bool) -> StepFailure:
    movement = np.abs(mode) * np.where(dofs.is_rotation, dofs.extent, 1.0)
    moving = np.flatnonzero(movement > 1e-4 * movement.max())
    # The nodes that travel furthest come first, since a long list is cut.
    travel = np.zeros(len(dofs.nodes))
    np.maximum.at(travel, dofs.node_of[moving], (movement * np.where(dofs.is_rotation, 1e-3, 1.0))[moving])
    nodes = np.flatnonzero(travel)
    named = dofs.describe(moving.tolist())
    ranked = [named[index] for index in np.argsort(-np.round(travel[nodes] / travel.max(), 3), kind="stable")]
    if not supported:
        hint = "The model has no supports: add `fix` commands."
    elif len(nodes) == len(dofs.nodes):
        hint = "The whole model moves. Check that its supports hold it in every direction."
    else:
        hint = "Add a support or a member there, or take out a release."
    return StepFailure(f"the structure is a mechanism: {listed(ranked, 6)} can move with no force", hint)


def unresisted(dofs: DofTable, loose: Ints, joined: Ints) -> StepFailure:
    """For degrees of freedom with no stiffness at all. `joined` are those that some element uses."""
    apart = np.setdiff1d(dofs.node_of[loose], dofs.node_of[joined])
    if len(apart):
        tags = dofs.tags[apart].tolist()
        subject = f"node {listed(tags)} {'are' if len(tags) > 1 else 'is'}"
        hint = "Join it to the structure, `fix` it, or take it out with `remove node`."
        return StepFailure(f"the structure is a mechanism: {subject} not connected to any element", hint)
    cause = f"nothing resists the movement of {listed(dofs.describe(loose.tolist()), 6)}"
    return StepFailure(f"the structure is a mechanism: {cause}", "Add a support or a member in that direction.")
