"""Many sections of any layouts, each with its own history."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from dsl.values import parse_number
from interpreter.arrays import Flags, Floats, Ints
from interpreter.compiled import KernelCall, Operation, cell, run_once
from interpreter.compiled.operations import (
    gathered,
    placed,
    row_scaled,
    scaled,
)
from interpreter.compiled.terms import Terms, picking, summed_by, terms_of
from interpreter.history import History, Rows
from interpreter.materials.uniaxial.base import MaterialBatch, Uniaxial, distinct, gather_materials, material_response
from interpreter.sections.base import CODES, RIGID_IN_TORSION, Layout, Section, Slot
from interpreter.sections.beam.fiber_batch import FiberBatch
from interpreter.sections.beam.kernels import start_sections

# The names of a result's columns, and a reader of their values.
Reading: TypeAlias = tuple[Sequence[str], Callable[[], Floats]]
UNUSED = -1
_RIGID_OVER_BENDING = 1e4
# Fibers in one line have no EI, or by luck this share of EA. They always get it, so that the model runs either way.
_ROUND_OFF_OF_BENDING = 1e-35


def slots_needed(layout: Layout, with_torsion: bool) -> tuple[Slot, ...]:
    lacks_torsion = with_torsion and all(slot.code != "T" for slot in layout.slots)
    return (*layout.slots, Slot("T", RIGID_IN_TORSION)) if lacks_torsion else layout.slots


class SectionBatch:
    """Vectors are (sections, width). A slot that a section does not use has the code UNUSED and unit stiffness.

    Each member has `count` sections, which follow one another.
    """

    def __init__(
        self, sections: Sequence[Section], ndm: int, width: int, rows: Rows, with_torsion: bool = False, count: int = 1
    ) -> None:
        numbers: dict[int, int] = {}
        self._which = which = np.array([numbers.setdefault(id(s), len(numbers)) for s in sections], dtype=np.intp)
        self._layouts = [section.layout(ndm) for section in {id(s): s for s in sections}.values()]
        slots = [slots_needed(layout, with_torsion) for layout in self._layouts]
        codes, constants = np.full((len(slots), width), UNUSED), np.ones((len(slots), width))
        for row, own in enumerate(slots):
            codes[row, : len(own)] = [CODES.index(slot.code) for slot in own]
            constants[row, : len(own)] = [slot.law if isinstance(slot.law, float) else 0.0 for slot in own]
        self.codes: Ints = codes[which]
        self._members = len(which) // count
        self.is_rigid = (constants[which] == RIGID_IN_TORSION) & (self.codes == CODES.index("T"))
        self._rigidities: Floats = constants[which] * ~self.is_rigid
        self._gather_springs(slots, width, rows)
        self.fibers: FiberBatch | None = None
        if any(layout.fibers for layout in self._layouts):
            self.fibers = FiberBatch(self._layouts, which, count, ndm == 3, rows)
        self.linear = all(part.linear for part in (self._springs, self.fibers) if part)
        self._find_initial_stiffness(width)

        self.deformations = rows.store("deformations", np.zeros(self.codes.shape)).trial
        self.forces, self.stiffness = np.zeros_like(self.deformations), np.zeros_like(self.initial_stiffness)
        run_once(self.stress_operations(cell()))
        # Stored too, so that after a revert they are the committed ones without a pass over the fibers.
        self.forces = rows.store("forces", self.forces).trial
        self.stiffness = rows.store("stiffness", self.stiffness).trial

    def _gather_springs(self, slots: Sequence[Sequence[Slot]], width: int, rows: Rows) -> None:
        own = [[(n, slot.law) for n, slot in enumerate(each) if isinstance(slot.law, Uniaxial)] for each in slots]
        found = [(section, n, law) for section, layout in enumerate(self._which.tolist()) for n, law in own[layout]]
        section, slot = np.array([entry[:2] for entry in found], dtype=np.intp).reshape(-1, 2).T
        # Their places in the flattened vectors and matrices.
        self._in_vectors, self._in_matrices = section * width + slot, (section * width + slot) * width + slot
        self._springs: MaterialBatch | None = None
        if found:
            self._springs = gather_materials(*distinct([law for _, _, law in found]), rows.part("springs", section))

    def _find_initial_stiffness(self, width: int) -> None:
        initial = self._rigidities[:, :, None] * np.eye(width)
        if self._springs:
            initial.reshape(-1)[self._in_matrices] = self._springs.initial_tangent
        if self.fibers:
            self.fibers.add_initial(initial)
        bends = np.isin(self.codes, [CODES.index("Mz"), CODES.index("My")])
        diagonal = np.abs(np.diagonal(initial, axis1=1, axis2=2))
        added = self.is_rigid * _RIGID_OVER_BENDING * (diagonal * bends).max(axis=1, keepdims=True)
        if self.fibers:
            added += (bends & (diagonal == 0)) * _ROUND_OFF_OF_BENDING * diagonal[:, :1]
        self._rigidities += added
        self._constant = self._rigidities[:, :, None] * np.eye(width)
        self.initial_stiffness: Floats = initial + added[:, :, None] * np.eye(width)

    def stress_operations(self, dt: Floats, active: Flags | None = None) -> list[Operation]:
        """What brings `forces` and `stiffness` to the `deformations`, which the caller changes in place.

        The fibers of members that are not `active` are passed over.
        """
        active = np.ones(self._members, np.bool_) if active is None else active
        operations: list[Operation] = (
            [KernelCall(start_sections, active, self._rigidities, self.deformations, self.forces, self.stiffness)]
            if self.fibers
            else [row_scaled(self.forces, self._rigidities, self.deformations), scaled(self.stiffness, self._constant)]
        )
        if springs := self._springs:
            strain, at_rest = np.zeros((2, len(self._in_vectors)))
            operations += (
                gathered(strain, self.deformations, self._in_vectors),
                *springs.stress_operations(strain, at_rest, dt),
            )
            operations.append(placed(self.forces, self._in_vectors, springs.stress))
            operations.append(placed(self.stiffness, self._in_matrices, springs.tangent))
        if self.fibers:
            operations += self.fibers.stress_operations(active, self.deformations, self.forces, self.stiffness, dt)
        return operations

    def rigidities(self, section: int) -> list[float]:
        """The initial EA, EIz, EIy, GJ, G Avy and G Avz."""
        found = dict(
            zip(self.codes[section].tolist(), self.initial_stiffness[section].diagonal().tolist(), strict=True)
        )
        return [found.get(CODES.index(code), 0.0) for code in ("P", "Mz", "My", "T", "Vy", "Vz")]

    def response(self, section: int, words: Sequence[str]) -> Reading | None:
        """Such as `force`, `deformation`, `stiffness` or `fiber y z ?material? stressStrain`."""
        slots = self._layouts[self._which[section]].slots
        name, size = words[0] if words else "", len(slots)
        if name == "section":  # the base of an Aggregator
            size = next(
                (n for n, s in enumerate(slots) if isinstance(s.law, Uniaxial) and (n, s.code) != (3, "T")), size
            )
            words = words[1:]
            name = words[0] if words else ""
        forces = [slot.code for slot in slots[:size]]
        strains = [_DEFORMATION_NAMES[code] for code in forces]
        pairs = [f"{a}_{b}" for a in forces for b in forces]
        if name in ("force", "forces"):
            return forces, picking(self.forces, np.s_[section, :size])
        if name in ("deformation", "deformations"):
            return strains, picking(self.deformations, np.s_[section, :size])
        if name == "forceAndDeformation":
            return strains + forces, lambda: np.append(self.deformations[section, :size], self.forces[section, :size])
        if name == "stiffness":
            return pairs, lambda: self.stiffness[section, :size, :size].ravel()
        if name == "flexibility":
            return pairs, lambda: np.linalg.pinv(self.stiffness[section, :size, :size]).astype(float).ravel()
        if name in ("fiber", "fiberData", "fiberData2") and self.fibers and len(self.fibers.table(section).y):
            if name == "fiber":
                return self._fiber_response(section, words[1:])
            return self._fiber_data(section, with_materials=name == "fiberData2")
        return None

    def _fiber_response(self, section: int, words: Sequence[str]) -> Reading | None:
        """The fiber is named by its number, or is the nearest to y z, or the nearest of a material."""
        assert self.fibers
        table = self.fibers.table(section)
        numbers: list[float] = []
        while len(numbers) < len(words) and (number := parse_number(words[len(numbers)])) is not None:
            numbers.append(number)
        if len(numbers) == 1 and numbers[0] in range(len(table.y)):
            return self._reading(section, int(numbers[0]), words[1:])
        if len(numbers) not in (2, 3) or (numbers[2:] and numbers[2] not in table.tags):
            return None
        # Of several equally near, to the last digit, it is the first.
        distance = (table.y - numbers[0]) ** 2 + (table.z - numbers[1]) ** 2 * table.z.any()
        if numbers[2:]:
            distance[table.tags != numbers[2]] = np.inf
        return self._reading(section, int(distance.argmin()), words[len(numbers) :])

    def _reading(self, section: int, fiber: int, words: Sequence[str]) -> Reading | None:
        assert self.fibers
        materials, place, lever = self.fibers.point(section, fiber)

        own = np.s_[section : section + 1, : len(lever)]
        strain = summed_by(lambda: Terms.of(self.deformations, own, lever), lambda: self.deformations[own] @ lever)
        found = material_response(materials, np.array([place]), strain, words)
        return (found[0], summed_by(lambda: terms_of(found[1]), lambda: found[1]()[0])) if found else None

    def _fiber_data(self, section: int, with_materials: bool) -> Reading:
        assert self.fibers
        table = self.fibers.table(section)
        readers = [found[1] for n in range(len(table.y)) if (found := self._reading(section, n, ["stressStrain"]))]
        names = ["yCoord", "zCoord", "area", *["material"] * with_materials, "stress", "strain"] * len(readers)
        fixed = [table.y, table.z, table.area, *[table.tags] * with_materials]
        return names, lambda: np.column_stack([*fixed, [read() for read in readers]]).ravel()


def initial_rigidities(section: Section, ndm: int) -> list[float]:
    width, rows = len(slots_needed(section.layout(ndm), ndm == 3)), Rows(History(), "", np.zeros(1, dtype=np.intp))
    return SectionBatch([section], ndm, width, rows, ndm == 3).rigidities(0)


_DEFORMATION_NAMES = {"P": "eps", "Mz": "kappaZ", "My": "kappaY", "Vy": "gammaY", "Vz": "gammaZ", "T": "theta"}
