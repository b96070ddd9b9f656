"""A linear spring, with an optional dashpot and another modulus in compression."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.history import Rows
from interpreter.materials.uniaxial import MaterialBatch, Uniaxial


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
    """Plain numpy, not a compiled kernel, so that a linear model loads no compiler."""

    def __init__(self, tension: Floats, compression: Floats, viscosity: Floats) -> None:
        self._tension, self._compression = tension, compression
        self.linear = bool(np.all(tension == compression))
        self.viscosity = viscosity if viscosity.any() else None
        # A support that takes no tension must still hold at the start.
        self.tangent = self.initial_tangent = np.where(tension == 0, compression, tension)
        self.stress = np.zeros(len(tension))

    def update(self, strain: Floats, rate: Floats, dt: float) -> None:
        if not self.linear:
            unstrained_or_tension = np.where(strain > 0, self._tension, self.initial_tangent)
            self.tangent = np.where(strain < 0, self._compression, unstrained_or_tension)
        self.stress = self.tangent * strain
        if self.viscosity is not None:
            self.stress += self.viscosity * rate
