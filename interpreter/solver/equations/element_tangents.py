"""The tangent stiffness of each nonlinear batch, formed only when it is wanted."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from interpreter.arrays import Floats
from interpreter.compiled import BackEnd, Operation, Program, When, assigned
from interpreter.elements.batch import Batch


class ElementTangents(dict[int, Floats]):
    """(elements, m, m) by the batch's number. The arrays stay in place, and `form` brings them up to date."""

    def __init__(self, batches: Sequence[Batch[Any]], back_end: BackEnd) -> None:
        super().__init__({n: np.zeros((*b.dofs.shape, b.dofs.shape[1])) for n, b in enumerate(batches) if not b.linear})
        self._batches, self._back_end = batches, back_end
        # Each update of the elements sets both: that the arrays are out of date, and that the damping which follows is.
        self.are_stale: Floats = np.ones(2)

    @cached_property
    def forming(self) -> list[Operation]:
        operations = [operation for n, out in self.items() for operation in self._batches[n].tangent_operations(out)]
        is_stale = self.are_stale[0, ...]
        return [When(is_stale, [*operations, assigned(is_stale, 0)])]

    @cached_property
    def _program(self) -> Program:
        return Program(self.forming, self._back_end)

    def form(self) -> None:
        if self.are_stale[0]:
            self._program.run()
