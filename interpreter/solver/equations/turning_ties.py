"""Ties whose arms turn with their element, as in a joint in large displacements. They are linear within a step."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from interpreter.arrays import Floats
from interpreter.domain.constraints import Tie
from interpreter.elements.base import OwnTie
from interpreter.errors import StepFailure
from interpreter.solver.equations.constraint_map import ConstraintMap, Equation, Triplets
from interpreter.solver.equations.structure import Structure

# It stands for a coefficient that is 0 just now, which must keep its place in the matrices.
# Each tie has its own multiple of it, so that two do not cancel.
_NOT_YET = 1e-100


def present_ties(ties: Sequence[Tie], structure: Structure) -> tuple[list[Equation], Floats]:
    """The equations in the structure's trial position, and how much each one's sum must change to be put right."""
    turned: dict[object, OwnTie] = {}
    for batch in [batch for batch in structure.batches if batch.ties_turn]:
        for element, moved in zip(batch.elements, structure.felt_by(batch).tolist(), strict=True):
            for number, (terms, lack) in enumerate(element.ties(moved), 1):
                kept = tuple((tag, dof, c or number * _NOT_YET) for tag, dof, c in terms)
                turned[element.tag, terms[0][:2]] = OwnTie(kept, lack)
    present = [turned.get((tie.element, tie.terms[0][:2])) or (tie.terms, 0.0) for tie in ties]
    equations: list[Equation] = [structure.dofs.numbered(terms) for terms, _ in present]
    return equations, np.array([lack for _, lack in present])


def renew(constraints: ConstraintMap, supports: Sequence[Equation], ties: Sequence[Equation], lacks: Floats) -> Floats:
    """Give the map the coefficients of these ties, in place. Returns the displacements that make up the `lacks`."""
    size, count = constraints.C.shape[0], len(supports)
    # As supports, the ties get columns of S, which say how the nodes move when their sums change.
    fresh = ConstraintMap(size, [*supports, *ties], ())
    own = fresh.S.columns < count
    settling = Triplets(fresh.S.rows[own], fresh.S.columns[own], fresh.S.values[own], constraints.S.shape)
    pairs = (constraints.C, fresh.C), (constraints.S, settling), (constraints.H, Triplets.of_rows(ties, size))
    if not all(np.array_equal(old.rows, new.rows) and np.array_equal(old.columns, new.columns) for old, new in pairs):
        raise StepFailure(
            "a joint in large displacements is held by other constraints in a way that changes as it turns",
            "Take the supports and ties off its nodes, or give it small displacements.",
        )
    for old, new in pairs:
        old.values[...] = new.values
    return fresh.S.times(np.concatenate([np.zeros(count), lacks, np.zeros(len(ties) - len(lacks))]))
