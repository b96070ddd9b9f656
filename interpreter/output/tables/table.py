"""A table of results, apart from how it is shown or saved."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from interpreter.errors import not_finite

# None leaves a cell empty.
Cell: TypeAlias = str | int | float | None


@dataclass(frozen=True)
class Column:
    """A number far below `scale`, the size of quantities like it, is round-off and is shown as 0.

    A `marked` column has a star at its largest magnitude.
    """

    name: str
    scale: float = 0.0
    marked: bool = False


@dataclass(frozen=True)
class Table:
    """The first `keys` columns say what a row is about. They are repeated when a wide table is split.

    If the marked columns hold a different quantity in each row, the last key names it, and `quantities` has its scale.
    An `aside` is worked out from another table, and a CSV file leaves it out.
    """

    title: str
    columns: Sequence[Column | str]
    rows: Sequence[Sequence[Cell]]
    notes: Sequence[str] = ()
    keys: int = 1
    quantities: Mapping[str, float] = field(default_factory=dict)
    aside: bool = False

    def __post_init__(self) -> None:
        """A result has a scale, and must be finite. Other things, such as a rigid body's period, may be infinite."""
        scales = [column.scale for column in self.headings]
        for row in self.rows:
            for cell, scale in zip(row, scales, strict=False):
                if isinstance(cell, float) and not math.isfinite(cell) and (scale or math.isnan(cell)):
                    raise not_finite(f'a value in the table "{self.title}"')

    @property
    def headings(self) -> list[Column]:
        return [Column(column) if isinstance(column, str) else column for column in self.columns]
