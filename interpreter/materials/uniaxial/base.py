"""What every uniaxial material provides, and how points of mixed materials are gathered by kind."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from operator import is_not
from typing import Any, Literal, NamedTuple, Self, TypeAlias, TypeVar

import numpy as np

from interpreter.arrays import Flags, Floats, Ints
from interpreter.compiled import Operation, cell, run_once
from interpreter.compiled.operations import (
    gathered,
    placed,
)
from interpreter.compiled.terms import Terms, picking, side_by_side, summed_by, terms_of
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import Record
from interpreter.history import Rows

Shared = TypeVar("Shared")
# The names of some columns, and a reader of them, (points, columns).
Reading: TypeAlias = tuple[Sequence[str], Callable[[], Floats]]


class Part(NamedTuple):
    """The points of a batch from the `first` on, with the member of each. Only `active` members need be strained."""

    first: int
    members: Ints
    active: Flags


class MaterialBatch(ABC):
    """Many points, each with its own strain history. The arrays, (points,), stay in place and show the trial state."""

    # The tangent never changes, and the stress is proportional to the strain.
    linear = False
    # `operations_on` leaves the other points alone.
    takes_parts = False
    stress: Floats
    tangent: Floats
    initial_tangent: Floats
    # d stress / d strain rate, for a material that feels the rate.
    viscosity: Floats | None = None
    # What each point's material adds to its strain, if any does. Recorders show the sum.
    strain_offset: Floats | None = None

    @abstractmethod
    def stress_operations(self, strain: Floats, rate: Floats, dt: Floats) -> list[Operation]:
        """What tries that array's strain, in one step from the committed state. In statics `rate` and `dt` are 0."""

    def operations_on(self, part: Part, strain: Floats, rate: Floats, dt: Floats) -> list[Operation]:
        """The same for some of the points, or more. The arrays are those of all."""
        return self.stress_operations(strain, rate, dt)

    def update(self, strain: Floats, rate: Floats, dt: float) -> None:
        run_once(self.stress_operations(strain, rate, cell(dt)))

    def response(self, points: Ints, words: Sequence[str]) -> Reading | None:
        """A response that only this kind has, if all these points have it."""
        return None


class Stepping(NamedTuple):
    """How the analysis to come takes its steps, for the differences from OpenSees that depend on it."""

    # A step may try several strains.
    tries_again: bool
    # A step starts from the current tangent, and is not corrected until a test is met.
    trusts_tangent: bool
    # It is static, and may take a step of size 0.
    may_stand_still: bool
    # It is static, and a time history has left the structure moving.
    stops_motion: bool
    # The loading may change direction.
    may_turn_back: bool
    # It is static, and nothing has been analysed before it.
    is_first_loading: bool


class Uniaxial(Record, ABC):
    """A stress-strain law, as the script gave it. It never changes, and may serve any number of points."""

    family = "uniaxialMaterial"
    # It is a whole section, standing in for the material of a bar.
    is_section = False
    # Its stress is integrated over the time step, and so depends on the step's length.
    integrates_over_time = False
    # Its tangent is the derivative of its stress, even in a long step of yielding.
    has_exact_tangent = True

    @classmethod
    @abstractmethod
    def gather(cls, materials: Sequence[Self], which: Ints, rows: Rows) -> MaterialBatch:
        """A batch in which point n is of `materials[which[n]]`. Its state is kept in `rows`."""

    @property
    def kind(self) -> str:
        """Materials of one kind share a batch."""
        return type(self).__name__

    @property
    def strain_offset(self) -> float:
        """Its own strain when its element has none."""
        return 0.0

    @property
    def is_linear(self) -> bool:
        """Its tangent never changes."""
        return False

    @property
    def dashpot(self) -> Literal["linear", "nonlinear"] | None:
        """How its own stress grows with the strain rate, if it does. Its parts are not counted."""
        return None

    @property
    def equivalent(self) -> Uniaxial:
        """What is analysed and exported in its place, if its arguments make it a material of another type."""
        return self

    def words(self) -> Iterable[Any]:
        return super().words() if self.equivalent is self else self.equivalent.words()

    def differences_in(self, stepping: Stepping) -> Iterable[Difference]:
        """Those from OpenSees that it meets only in some analyses."""
        return ()

    def differences_in_cycles(self) -> Iterable[Difference]:
        """Those that it meets only if its loading turns back."""
        return ()

    def response_difference(self, words: Sequence[str]) -> Difference | None:
        """If OpenSees gives other numbers for the response of an element that ends in these words."""
        return None


def distinct(points: Sequence[Shared]) -> tuple[list[Shared], Ints]:
    """The different materials of some points, or other things that they share, and which of them each point has."""
    if len(points) and not any(map(is_not, points, repeat(points[0]))):
        return [points[0]], np.zeros(len(points), np.intp)
    _, firsts, which = np.unique(np.fromiter(map(id, points), np.uintp), return_index=True, return_inverse=True)
    in_turn = np.argsort(firsts)
    return [points[first] for first in firsts[in_turn].tolist()], np.argsort(in_turn)[which]


def gather_by_kind(materials: Sequence[Uniaxial], which: Ints, rows: Rows) -> list[tuple[Ints, MaterialBatch]]:
    """One batch for each kind of material, with the points that are in it."""
    materials = [material.equivalent for material in materials]
    kinds: dict[str, list[int]] = {}
    for number in np.flatnonzero(np.bincount(which)).tolist():
        kinds.setdefault(materials[number].kind, []).append(number)
    groups = []
    for kind, numbers in kinds.items():
        points = np.flatnonzero(np.isin(which, numbers))
        members = [materials[number] for number in numbers]
        batch = members[0].gather(members, np.searchsorted(numbers, which[points]), rows.part(kind, points))
        if any(member.strain_offset for member in members):
            offsets = np.array([member.strain_offset for member in members])
            batch.strain_offset = offsets[np.searchsorted(numbers, which[points])]
        groups.append((points, batch))
    return groups


def gather_materials(materials: Sequence[Uniaxial], which: Ints, rows: Rows) -> MaterialBatch:
    """One batch for points of any kinds."""
    groups = gather_by_kind(materials, which, rows)
    return groups[0][1] if len(groups) == 1 else _Mixed(groups, len(which))


class _Mixed(MaterialBatch):
    def __init__(self, groups: list[tuple[Ints, MaterialBatch]], size: int) -> None:
        self._groups = groups
        self.linear = all(batch.linear for _, batch in groups)
        self.stress, self.tangent, self.initial_tangent = np.zeros((3, size))
        if any(batch.viscosity is not None for _, batch in groups):
            self.viscosity = np.zeros(size)
        if any(batch.strain_offset is not None for _, batch in groups):
            self.strain_offset = np.zeros(size)
        for points, batch in groups:
            self.initial_tangent[points] = batch.initial_tangent
            if self.strain_offset is not None and batch.strain_offset is not None:
                self.strain_offset[points] = batch.strain_offset
            run_once(self._collecting(points, batch))

    def stress_operations(self, strain: Floats, rate: Floats, dt: Floats) -> list[Operation]:
        operations: list[Operation] = []
        for points, batch in self._groups:
            own_strain, own_rate = np.zeros((2, len(points)))
            operations += gathered(own_strain, strain, points), gathered(own_rate, rate, points)
            operations += *batch.stress_operations(own_strain, own_rate, dt), *self._collecting(points, batch)
        return operations

    def response(self, points: Ints, words: Sequence[str]) -> Reading | None:
        places, readings = [], []
        for members, batch in self._groups:
            place = np.flatnonzero(np.isin(points, members))
            if len(place):
                reading = batch.response(np.searchsorted(members, points[place]), words)
                if reading is None:
                    return None
                places.append(place)
                readings.append(reading)
        if len({tuple(names) for names, _ in readings}) != 1:
            return None
        order = np.argsort(np.concatenate(places))
        return readings[0][0], lambda: np.vstack([read() for _, read in readings])[order]

    def _collecting(self, points: Ints, batch: MaterialBatch) -> list[Operation]:
        pairs = (self.stress, batch.stress), (self.tangent, batch.tangent), (self.viscosity, batch.viscosity)
        return [placed(whole, points, own) for whole, own in pairs if whole is not None and own is not None]


_RESPONSES = {
    "stress": ("stress",),
    "strain": ("strain",),
    "tangent": ("tangent",),
    **dict.fromkeys(("stressStrain", "stressANDstrain", "stressAndStrain"), ("stress", "strain")),
    **dict.fromkeys(("stressStrainTangent", "stressANDstrainANDtangent"), ("stress", "strain", "tangent")),
}


def material_response(
    batch: MaterialBatch, points: Ints, strain: Callable[[], Floats], words: Sequence[str]
) -> Reading | None:
    """The names and a reader, (points, columns), of a response such as stressStrain. `strain` reads those points'."""
    names = _RESPONSES.get(words[0]) if words else None
    if names is None:
        return batch.response(points, words) if words else None
    offset = 0.0 if batch.strain_offset is None else batch.strain_offset[points]
    readers = [strain if name == "strain" else picking(getattr(batch, name), points) for name in names]

    def terms() -> Terms | None:
        whole = None if np.any(offset) else side_by_side([*map(terms_of, readers)])
        return whole and whole.taken(np.arange(whole.width).reshape(len(names), -1).T.ravel())

    return names, summed_by(terms, lambda: np.column_stack([read() + offset * (read is strain) for read in readers]))
