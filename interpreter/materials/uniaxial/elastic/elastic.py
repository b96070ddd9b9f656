"""A linear spring, with an optional dashpot and another modulus in compression."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import Operation
from interpreter.compiled.operations import (
    row_scaled,
)
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import MaterialBatch, Uniaxial


@dataclass(eq=False)
class Elastic(Uniaxial):
    modulus: float
    viscosity: float = 0.0
    compression_modulus: float | None = None

    @classmethod
    def gather(cls, materials: Sequence[Elastic], which: Ints, rows: Rows) -> MaterialBatch:
        table = [
            (m.modulus, m.modulus if m.compression_modulus is None else m.compression_modulus, m.viscosity)
            for m in materials
        ]
        return _ElasticBatch(*np.array(table, dtype=float)[which].T)


class _ElasticBatch(MaterialBatch):
    """It has no kernel of its own, so that a linear model compiles nothing."""

    def __init__(self, tension: Floats, compression: Floats, viscosity: Floats) -> None:
        self._tension, self._compression = tension, compression
        self.linear = bool(np.all(tension == compression))
        self.viscosity = viscosity.copy() if viscosity.any() else None
        # A support that takes no tension must still hold at the start.
        self.initial_tangent = np.where(tension == 0, compression, tension)
        self.stress, self.tangent = np.zeros(len(tension)), self.initial_tangent.copy()

    def stress_operations(self, strain: Floats, rate: Floats, dt: Floats) -> list[Operation]:
        def choose_modulus() -> None:
            unstrained_or_tension = np.where(strain > 0, self._tension, self.initial_tangent)
            self.tangent[:] = np.where(strain < 0, self._compression, unstrained_or_tension)

        return [
            *([] if self.linear else [choose_modulus]),
            row_scaled(self.stress, self.tangent, strain),
            *([] if self.viscosity is None else [row_scaled(self.stress, self.viscosity, rate, add=True)]),
        ]
