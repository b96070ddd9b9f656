"""Materials end to end: they share a stress, and their strains add."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY
from functools import cached_property
from typing import Any

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, Operation, While, assigned, cell, checked
from interpreter.compiled.operations import gathered, row_scaled, scaled
from interpreter.declaration.arguments import Rest
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.errors import StepFailure
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import MaterialBatch, Uniaxial
from interpreter.materials.uniaxial.specimen import Specimen
from interpreter.materials.uniaxial.wrappers.composite import CompositeBatch
from interpreter.materials.uniaxial.wrappers.series_balance import MOVE, PART, SEARCH, WHOLE, improve, predict

SERIES = Difference(
    "A `Series` material with a nonlinear part",
    "makes one pass for each strain, so its parts can carry different stresses",
    "iterates until they carry the same stress",
    "give each part an element of its own, end to end",
)

_MOST_TRIALS = 400
# A part with no stiffness is given this fraction of the softest initial one, so that it has a flexibility.
_SLACK = 1e-12


@declared(
    "uniaxialMaterial Series",
    class_name="SeriesMaterial",
    shown={"-iter": "maxIter tol", "others": "..."},
    example="uniaxialMaterial Series 9 1 2",
)
class Series(Uniaxial):
    """Materials in series: they have the same stress, and their strains are added.

    Kingpost always iterates until their stresses are equal, so -iter is not needed. The materials do not get the strain
    rate.
    """

    material: Uniaxial
    others: Rest[Uniaxial]
    _: KW_ONLY
    iter_: tuple[int, float] | None = None

    @property
    def parts(self) -> tuple[Uniaxial, ...]:
        return self.material, *self.others

    def check(self, builder: Builder) -> None:
        for part in self.parts:
            if Specimen(part).point.viscosity is not None:
                cause = f"Series passes no strain rate to material {part.tag}, so its viscosity is lost."
                builder.warn(f"{cause} For a dashpot in series, use two elements or a ViscousDamper.")

    def differences(self) -> Iterable[Difference]:
        return [SERIES] if self._needs_iteration else []

    @cached_property
    def _needs_iteration(self) -> bool:
        return bool(self.others) and not self.is_linear

    def arguments(self) -> dict[str, Any]:
        return {"materials": self.parts}

    @property
    def is_linear(self) -> bool:
        return all(part.is_linear for part in self.parts)

    @classmethod
    def gather(cls, materials: Sequence[Series], which: Ints, rows: Rows) -> MaterialBatch:
        return _SeriesBatch(materials, which, rows)


class _SeriesBatch(CompositeBatch):
    def __init__(self, materials: Sequence[Series], which: Ints, rows: Rows) -> None:
        super().__init__([material.parts for material in materials], which, rows)
        self._tags = np.array([material.tag for material in materials])[which]
        initial = self.parts.initial_tangent
        softest = np.minimum.reduceat(np.where(initial == 0, np.inf, abs(initial)), self.starts)
        self._softest = np.where(np.isinf(softest), 1.0, softest)
        flexibility = 1 / np.where(initial == 0, _SLACK * self._softest[self.point_of], initial)
        total = self.total(flexibility)
        self.initial_tangent = np.divide(1, total, out=np.zeros_like(total), where=total != 0)
        self._shares = flexibility * self.initial_tangent[self.point_of]
        self.linear = self.parts.linear
        self.stress, self.tangent = np.zeros(len(which)), self.initial_tangent.copy()
        self._at_rest = np.zeros(len(initial))
        # These exist even in a linear batch, since an edit may add nonlinear points to it.
        self._whole = rows.named_store("whole", np.zeros(len(which), WHOLE))
        unstrained = np.zeros(len(initial), PART)
        unstrained["tangent"] = initial
        self._shared = self.part_rows.named_store("shared", unstrained)

    def stress_operations(self, strain: Floats, rate: Floats, dt: Floats) -> list[Operation]:
        whole, shared, parts = self._whole.trial, self._shared.trial, self.parts
        straining_parts = parts.stress_operations(self.part_strain, self._at_rest, dt)
        if self.linear:
            sharing: list[Operation] = [
                gathered(self.part_strain, strain, self.point_of),
                row_scaled(self.part_strain, self._shares, self.part_strain),
                *straining_parts,
                row_scaled(self.stress, self.tangent, strain),
            ]
        else:
            sharing = self._balancing(strain, straining_parts)
        return [
            *sharing,
            scaled(whole["strain"], strain),
            scaled(whole["stress"], self.stress),
            scaled(shared["strain"], self.part_strain),
            scaled(shared["tangent"], parts.tangent),
        ]

    def _balancing(self, strain: Floats, straining_parts: list[Operation]) -> list[Operation]:
        parts, layout = self.parts, (self.starts, self.counts, self._softest, _SLACK)
        search, moves = np.zeros(len(strain), SEARCH), np.zeros(len(self._at_rest), MOVE)
        before, unbalanced, trial = (self._whole.committed, self._shared.committed), cell(), cell()
        found, whole = (parts.stress, parts.tangent, self.part_strain), (self.stress, self.tangent)
        improving = KernelCall(improve, *layout, *found, moves, search, *whole, trial).into(unbalanced)

        def failure(number: int) -> StepFailure:
            cause = f"the parts of Series material {self._tags[number - 1]} find no common stress"
            return StepFailure(f"{cause} at a strain of {strain[number - 1]:g}", "Try smaller steps.")

        return [
            KernelCall(predict, *layout, *before, parts.initial_tangent, strain, self.part_strain, moves, search),
            assigned(unbalanced, 1),
            While(unbalanced, [*straining_parts, improving], _MOST_TRIALS, trial),
            checked(unbalanced, failure),
        ]
