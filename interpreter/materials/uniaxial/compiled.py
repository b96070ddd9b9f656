"""Materials whose law is one compiled kernel over all their points."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import ClassVar, Self, TypeAlias

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, Operation
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import MaterialBatch, Uniaxial

# Every row of state starts with these. A material's own variables follow.
STRAIN, STRESS, TANGENT = range(3)
# And this comes next, in a material that feels the strain rate.
VISCOSITY = 3

# (parameters, which, committed, trial, strain, rate, dt). Point n has the parameters in row which[n]. The kernel reads
# its row of `committed`, and writes the whole of its row of `trial`. At the committed strain it repeats that state.
Kernel: TypeAlias = Callable[[Floats, Ints, Floats, Floats, Floats, Floats, float], None]


class CompiledMaterial(Uniaxial):
    law: ClassVar[Kernel]
    feels_rate = False

    @abstractmethod
    def parameters(self) -> Sequence[float]:
        """Its row of the kernel's table. Shorter rows are padded with zeros."""

    @abstractmethod
    def initial_state(self) -> Sequence[float]:
        """Of one length for all materials of one `kind`."""

    @classmethod
    def gather(cls, materials: Sequence[Self], which: Ints, rows: Rows) -> MaterialBatch:
        return CompiledBatch(materials, which, rows)


class CompiledBatch(MaterialBatch):
    def __init__(self, materials: Sequence[CompiledMaterial], which: Ints, rows: Rows) -> None:
        table = [material.parameters() for material in materials]
        self._parameters = np.zeros((len(table), max(map(len, table))))
        for row, values in zip(self._parameters, table, strict=True):
            row[: len(values)] = values
        initial = np.array([material.initial_state() for material in materials], dtype=float)[which]
        self._law, self._which = type(materials[0]).law, np.ascontiguousarray(which)
        self._state = rows.store("state", initial)
        self.stress, self.tangent = self._state.trial[:, STRESS], self._state.trial[:, TANGENT]
        self.initial_tangent = initial[:, TANGENT].copy()
        if any(material.feels_rate for material in materials):
            self.viscosity = self._state.trial[:, VISCOSITY]

    def stress_operations(self, strain: Floats, rate: Floats, dt: Floats) -> list[Operation]:
        state = self._state
        return [KernelCall(self._law, self._parameters, self._which, state.committed, state.trial, strain, rate, dt)]
