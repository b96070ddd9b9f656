"""The sizes of a solution's forces and displacements, against which round-off is judged."""

from __future__ import annotations

import numpy as np

from interpreter.arrays import Floats, reciprocal, times
from interpreter.elements.nodes import is_rotation
from interpreter.output.wording import ROUND_OFF
from interpreter.solver.state import State


def _largest(values: Floats) -> float:
    return float(np.abs(values).max(initial=0.0))


class Scales:
    """Moments compare with forces, and rotations with translations, through the model's extent."""

    def __init__(self, state: State) -> None:
        structure = state.structure
        self._dofs = dofs = structure.dofs
        lever = np.where(dofs.is_rotation, dofs.extent, 1.0)
        self._moved = moved = np.abs(structure.displacement.trial)
        stiffness = [np.abs(batch.stiffness()) for batch in structure.batches]
        diagonal = structure.assemble([np.diagonal(k, axis1=1, axis2=2) for k in stiffness])
        carried = structure.assemble([np.abs(batch.forces) for batch in structure.batches]) + np.abs(structure.external)
        force = _largest(carried / lever)
        # A force is a sum of stiffness times displacement, so its error goes with those terms, which may be far larger.
        pairs = zip(stiffness, structure.batches, strict=True)
        terms = _largest(structure.assemble([times(k, moved[batch.dofs]) for k, batch in pairs]) / lever)
        is_unstressed = force < ROUND_OFF * terms and not structure.external.any()
        self._force = terms if is_unstressed else max(force, min(terms, 1e5 * force)) / 100
        self._translation = _largest(moved * lever)
        # Where loads cancel at every node, the displacements are all round-off and cannot be their own measure.
        if_unopposed = _largest(carried * reciprocal(diagonal) * lever * (moved > 0))
        if self._translation < ROUND_OFF * if_unopposed:
            self._translation = if_unopposed
        # However small, a displacement that takes a real force is real: that of a very stiff member, for one.
        self._is_real = (diagonal * moved / lever > 1e-5 * force) & (not is_unstressed)

    def force(self, direction: int) -> float:
        return self._force * (self._dofs.extent if is_rotation(direction) else 1.0)

    def displacement(self, direction: int) -> float:
        scale = self._translation / (self._dofs.extent if is_rotation(direction) else 1.0)
        real = self._moved[self._is_real & (self._dofs.directions == direction)]
        return min(scale, float(real.min(initial=np.inf)) / ROUND_OFF / 2)
