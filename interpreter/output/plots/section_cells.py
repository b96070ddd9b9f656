"""The cells of a patch. A section keeps only its fibers' centres and areas, so the cells are found from those."""

from __future__ import annotations

from interpreter.arrays import Floats
from interpreter.sections.base import Fibers


def cells_of(part: Fibers) -> Floats | None:
    return None
