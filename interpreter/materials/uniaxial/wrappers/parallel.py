"""Materials side by side, which share a strain, and whose stresses add: Parallel."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY
from functools import cached_property
from typing import Any

import numpy as np

from dsl.errors import TclError
from interpreter.arrays import Floats, Ints
from interpreter.compiled import Operation, run_once
from interpreter.compiled.operations import added_sparse, gathered, zeroed
from interpreter.declaration.arguments import Rest
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import MaterialBatch, Uniaxial
from interpreter.materials.uniaxial.wrappers.composite import CompositeBatch
from interpreter.materials.uniaxial.wrappers.min_max import MinMax


@declared(
    "uniaxialMaterial Parallel",
    shown={"others": "..."},
    example="uniaxialMaterial Parallel 9 1 2 -factors 1 0.5",
    class_name="ParallelMaterial",
)
class Parallel(Uniaxial):
    """Materials in parallel: they have the same strain, and their stresses are added.

    -factors gives a factor for each material's stress. -min and -max are as in MinMax.
    """

    material: Uniaxial
    others: Rest[Uniaxial]
    _: KW_ONLY
    factors: tuple[float, ...] | None = None
    min_: float | None = None
    max_: float | None = None

    def check(self, builder: Builder) -> None:
        if self.factors is None:
            return
        name, count = f"uniaxialMaterial {self.tag}", len(self.parts)
        if len(self.factors) < count:
            cause = f"{name} has {count} materials, but -factors gives {len(self.factors)}"
            raise TclError(cause, "Give one factor for each material.")
        if len(self.factors) > count:
            builder.warn(f"{name} has more factors than materials, and ignores the spare ones.")
        self.factors = None if set(self.factors[:count]) == {1} else self.factors[:count]

    @property
    def parts(self) -> tuple[Uniaxial, ...]:
        return self.material, *self.others

    @cached_property
    def equivalent(self) -> Uniaxial:
        """The OpenSees executable takes limits only in a MinMax."""
        if self.min_ is None and self.max_ is None:
            return self
        least = MinMax.min_ if self.min_ is None else max(self.min_, MinMax.min_)
        greatest = MinMax.max_ if self.max_ is None else min(self.max_, MinMax.max_)
        return MinMax(Parallel(self.material, self.others, factors=self.factors), min_=least, max_=greatest)

    @property
    def is_linear(self) -> bool:
        return self.equivalent is self and all(part.is_linear for part in self.parts)

    def json(self) -> dict[str, Any]:
        options = {name: value for name, value in self.arguments().items() if name not in ("material", "others")}
        return {"type": self.class_name, "materials": self.parts, **options}

    @classmethod
    def gather(cls, materials: Sequence[Parallel], which: Ints, rows: Rows) -> MaterialBatch:
        return _ParallelBatch(materials, which, rows)


class _ParallelBatch(CompositeBatch):
    def __init__(self, materials: Sequence[Parallel], which: Ints, rows: Rows) -> None:
        super().__init__([material.parts for material in materials], which, rows)
        factors = [factor for material in materials for factor in material.factors or [1.0] * len(material.parts)]
        self._factors = np.array(factors)[self.entry_of]
        self.linear = self.parts.linear
        self.initial_tangent = self.total(self._factors * self.parts.initial_tangent)
        self.stress, self.tangent = np.zeros((2, len(which)))
        self.viscosity = None if self.parts.viscosity is None else np.zeros(len(which))
        run_once(self._adding_up())

    def stress_operations(self, strain: Floats, rate: Floats, dt: Floats) -> list[Operation]:
        part_rate = np.zeros(len(self.point_of))
        return [
            gathered(self.part_strain, strain, self.point_of),
            gathered(part_rate, rate, self.point_of),
            *self.parts.stress_operations(self.part_strain, part_rate, dt),
            *self._adding_up(),
        ]

    def _adding_up(self) -> list[Operation]:
        parts, every = self.parts, np.arange(len(self.point_of))
        operations: list[Operation] = []
        for whole, own in (
            (self.stress, parts.stress),
            (self.tangent, parts.tangent),
            (self.viscosity, parts.viscosity),
        ):
            if whole is not None and own is not None:
                operations += zeroed(whole), added_sparse(whole, self.point_of, every, self._factors, own)
        return operations
