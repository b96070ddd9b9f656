"""The tangent stiffness of each nonlinear batch, formed only when it is wanted."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from interpreter.arrays import Floats
from interpreter.compiled import BackEnd, Operation, Program
from interpreter.elements.base import Batch


class ElementTangents(dict[int, Floats]):
    """(elements, m, m) by the batch's number. The arrays stay in place, and `form` brings them up to date."""

    def __init__(self, batches: Sequence[Batch[Any]], back_end: BackEnd) -> None:
        super().__init__({n: np.zeros((*b.dofs.shape, b.dofs.shape[1])) for n, b in enumerate(batches) if not b.linear})
        self._batches, self._back_end = batches, back_end
        # Each counts updates of the elements: all of them, and those up to the last that the arrays followed.
        self.updates, self._formed_at = 0, -1

    @cached_property
    def operations(self) -> list[Operation]:
        return [operation for n, out in self.items() for operation in self._batches[n].tangent_operations(out)]

    @cached_property
    def _forming(self) -> Program:
        return Program(self.operations, self._back_end)

    def form(self) -> None:
        if self._formed_at != self.updates:
            self._forming.run()
            self._formed_at = self.updates
