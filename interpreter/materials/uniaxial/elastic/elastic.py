"""A linear spring, with an optional dashpot and another modulus in compression: Elastic."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Literal

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import Operation
from interpreter.compiled.operations import row_scaled
from interpreter.declaration.records import declared
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import MaterialBatch, Uniaxial


@declared("uniaxialMaterial Elastic", example="uniaxialMaterial Elastic 9 200e6", class_name="ElasticMaterial")
class Elastic(Uniaxial):
    """A linear elastic material with the modulus E.

    eta adds a stress of eta times the strain rate. Eneg is the modulus in compression, if that is not E.
    """

    E: float
    eta: float = 0.0
    Eneg: float | None = None

    @property
    def compression_modulus(self) -> float:
        return self.E if self.Eneg is None else self.Eneg

    @property
    def is_linear(self) -> bool:
        return self.compression_modulus == self.E

    @property
    def dashpot(self) -> Literal["linear"] | None:
        return "linear" if self.eta else None

    def words(self) -> Iterable[Any]:
        return super().words() if self.eta or self.Eneg is not None else (self.type_name, self.E)

    def json(self) -> dict[str, Any]:
        return {"type": self.class_name, "Epos": self.E, "Eneg": self.compression_modulus, "eta": self.eta}

    @classmethod
    def gather(cls, materials: Sequence[Elastic], which: Ints, rows: Rows) -> MaterialBatch:
        table = [(material.E, material.compression_modulus, material.eta) for material in materials]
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
