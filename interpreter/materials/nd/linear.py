"""Points of linear elastic materials. They have no state, share their matrices, and need nothing compiled."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from interpreter.arrays import Floats, Ints, times
from interpreter.compiled import KernelCall, Operation, variant_kernel
from interpreter.materials.nd.base import Formulation, NDBatch


def _stresses_by_numpy(stress: Floats, elasticity: Floats, which: Ints, strain: Floats) -> None:
    if len(elasticity) == 1:
        np.matmul(strain, elasticity[0].T, stress)
    else:
        stress[...] = times(elasticity.take(which, 0), strain)


@variant_kernel(fixed_shapes=True, with_numpy=_stresses_by_numpy)
def _stresses(stress: Floats, elasticity: Floats, which: Ints, strain: Floats) -> None:
    for n in range(len(stress)):
        for i in range(stress.shape[1]):
            total = 0.0
            for j in range(strain.shape[1]):
                total += elasticity[which[n], i, j] * strain[n, j]
            stress[n, i] = total


class LinearBatch(NDBatch):
    linear = True

    def __init__(self, spatial: Floats, which: Ints, formulation: Formulation) -> None:
        """`spatial` gives each material's six stresses from the kept strains, (materials, 6, n)."""
        super().__init__(len(which), formulation)
        self._spatial, self._which = spatial, which
        self._elasticity = spatial.take(formulation.kept, 1)

    @cached_property
    def tangent(self) -> Floats:  # type: ignore[override]
        return self._elasticity[self._which]

    def stress_operations(self, dt: Floats) -> list[Operation]:
        return [KernelCall(_stresses, self.stress, self._elasticity, self._which, self.strain)]

    def initial_tangent(self, points: Ints) -> Floats:
        return self._elasticity.take(self._which[points], 0)

    def spatial_stress(self, points: Ints) -> Floats:
        stress = np.empty((len(points), 6))
        _stresses_by_numpy(stress, self._spatial, self._which[points], self.strain[points])
        return stress
