"""What Parallel and Series share: each point is made of several parts, and all the parts are one batch."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import (
    MaterialBatch,
    Reading,
    Uniaxial,
    distinct,
    gather_materials,
    material_response,
)


class CompositeBatch(MaterialBatch):
    """The parts of point n are `counts[n]` rows of `parts`, from `starts[n]`."""

    part_strain: Floats

    def __init__(self, recipes: Sequence[Sequence[Uniaxial]], which: Ints, rows: Rows) -> None:
        sizes = np.array([len(recipe) for recipe in recipes], dtype=np.intp)
        self.counts = sizes[which]
        self.starts = np.cumsum(self.counts) - self.counts
        self.point_of = np.repeat(np.arange(len(which)), self.counts)
        # Each part's place in the recipes, laid end to end.
        self.entry_of = ((np.cumsum(sizes) - sizes)[which] - self.starts)[self.point_of] + np.arange(len(self.point_of))
        materials, numbers = distinct([part for recipe in recipes for part in recipe])
        self.part_rows = rows.part("parts", self.point_of)
        self.parts = gather_materials(materials, numbers[self.entry_of], self.part_rows)
        self.part_strain = np.zeros(len(self.point_of))

    def total(self, of_parts: Floats) -> Floats:
        return np.add.reduceat(of_parts, self.starts)

    def response(self, points: Ints, words: Sequence[str]) -> Reading | None:
        counts, starts = self.counts[points], self.starts[points]
        if words[0] in ("stresses", "strains") and len(set(counts.tolist())) == 1:
            every = starts[:, None] + np.arange(counts[0])
            if words[0] == "stresses":
                return ["stress"] * every.shape[1], lambda: self.parts.stress[every]
            return ["strain"] * every.shape[1], lambda: self.part_strain[every]
        names_part = words[0] in ("material", "component") and len(words) > 2 and words[1].isdecimal()
        if names_part and np.all(counts >= int(words[1])) and int(words[1]) > 0:
            chosen = starts + int(words[1]) - 1
            return material_response(self.parts, chosen, lambda: self.part_strain[chosen], words[2:])
        return None
