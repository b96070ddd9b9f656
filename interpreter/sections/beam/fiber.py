"""A section of fibers: Fiber. Plane sections stay plane: ε = ε0 - y κz + z κy."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import KW_ONLY, field, replace
from enum import IntEnum
from functools import cached_property
from operator import itemgetter
from typing import Any

import numpy as np

from interpreter.declaration.arguments import NotNegative, Script, Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.forms import form
from interpreter.declaration.records import Record, declared
from interpreter.history import History, Rows
from interpreter.materials.uniaxial.base import Uniaxial, gather_materials
from interpreter.sections.base import RIGID_IN_TORSION, Fibers, Layout, Section, Slot
from interpreter.sections.beam.fiber_shapes import check_count

NO_TORSION = Difference(
    "a fiber section in space with no `-GJ` or `-torsion`",
    "stops with an error",
    "makes it rigid in torsion, as older releases did, unless an Aggregator adds a torsional stiffness",
    "give it `-GJ`",
)


class Part(IntEnum):
    """In the order in which OpenSees numbers fibers."""

    SINGLE = 0
    PATCH = 1
    LAYER = 2


@declared("section Fiber")
class FiberSection(Section):
    """As in OpenSees, the member's axis passes through the centroid of the fibers' areas, unless `no_centroid`."""

    _: KW_ONLY
    GJ: float | None = None
    torsion: Uniaxial | None = None
    no_centroid: bool = False

    count: int = field(default=0, init=False)
    # A section shares its list with those that grow from it, and owns the first `_length` entries.
    _parts: list[tuple[Part, Fibers]] = field(default_factory=list, init=False)
    _length: int = field(default=0, init=False)

    def check(self, builder: Builder) -> None:
        super().check(builder)
        if self._is_rigid_in_torsion and builder.ndm == 3:
            builder.differs(NO_TORSION)

    @property
    def _is_rigid_in_torsion(self) -> bool:
        return self.GJ is None and self.torsion is None

    def with_fibers(self, part: Part, fibers: Fibers) -> FiberSection:
        check_count(self.count + len(fibers.area))
        grown = replace(self)
        grown.tag, grown.defined_at, grown.ndm = self.tag, self.defined_at, self.ndm
        grown._parts = self._parts if len(self._parts) == self._length else self._parts[: self._length]
        grown._parts.append((part, fibers))
        grown.count, grown._length = self.count + len(fibers.area), self._length + 1
        return grown

    @cached_property
    def patches(self) -> tuple[Fibers, ...]:
        return tuple(fibers for part, fibers in self._parts[: self._length] if part == Part.PATCH)

    @property
    def parts(self) -> list[tuple[Part, Fibers]]:
        return sorted(self._parts[: self._length], key=itemgetter(0))

    @cached_property
    def fibers(self) -> tuple[Fibers, ...]:
        return tuple(fibers for _, fibers in self.parts)

    @cached_property
    def centre(self) -> tuple[float, float]:
        area = sum(float(part.area.sum()) for part in self.fibers)
        if self.no_centroid or not area:
            return 0.0, 0.0
        return sum(float(p.y @ p.area) for p in self.fibers) / area, sum(
            float(p.z @ p.area) for p in self.fibers
        ) / area

    def layout(self, ndm: int) -> Layout:
        twist = self.torsion or (RIGID_IN_TORSION if self.GJ is None else self.GJ)
        slots = (Slot("P", None), Slot("Mz", None), Slot("My", None), Slot("T", twist))
        return Layout(slots if ndm == 3 else slots[:2], self.fibers, self.centre, self.patches)

    def made_of(self) -> Iterable[Record]:
        return [*super().made_of(), *{id(part.material): part.material for part in self.fibers}.values()]

    def words(self, ndm: int = 0) -> Iterable[Any]:
        twist: tuple[Any, ...] = ()
        if (ndm or self.ndm) == 3 and not self._is_rigid_in_torsion:
            twist = ("-torsion", self.torsion) if self.torsion else ("-GJ", self.GJ)
        return self.type_name, *twist, *["-noCentroid"] * self.no_centroid

    def body(self) -> Iterator[tuple[Any, ...]]:
        return (("fiber", *fiber) for fiber in self._each_fiber())

    def _each_fiber(self) -> Iterator[tuple[float, float, float, Uniaxial]]:
        for part in self.fibers:
            for y, z, area in zip(part.y.tolist(), part.z.tolist(), part.area.tolist(), strict=True):
                yield y, z, area, part.material

    def export_gaps(self, ndm: int) -> tuple[str, ...]:
        gap = "a fiber section in space is rigid in torsion here, and OpenSees needs -GJ"
        return (gap,) if ndm == 3 and self._is_rigid_in_torsion else ()

    def json(self) -> dict[str, Any]:
        in_space = self.ndm == 3
        head = {"type": "FiberSection3d", "torsion": self._initial_gj()} if in_space else {"type": "FiberSection2d"}
        fibers = [
            {"coord": (y, z if in_space else 0.0), "area": area, "material": material}
            for y, z, area, material in self._each_fiber()
        ]
        # The executable lists single fibers last here, and reverses their y.
        shapes: list[Mapping[str, Any]] = [part.shape for part in self.fibers if part.shape]
        shapes += (
            {"type": "fiber", "material": p.material.tag, "area": area, "coord": (0.0 - y, z if in_space else 0.0)}
            for p in self.fibers
            if not p.shape
            for y, z, area in zip(p.y.tolist(), p.z.tolist(), p.area.tolist(), strict=True)
        )
        return {**head, "fibers": fibers, "sectionRepr": shapes}

    def _initial_gj(self) -> float:
        if self.torsion is None:
            return math.inf if self.GJ is None else self.GJ
        point = np.zeros(1, dtype=np.intp)
        return float(gather_materials([self.torsion], point, Rows(History(), "", point)).initial_tangent[0])


@form("section Fiber", aliases=("fiberSec",), example="section Fiber 9 -GJ 1e4 { patch rect 1 10 1 -0.2 -0.1 0.2 0.1 }")
def fiber_section(
    builder: Builder,
    tag: Tag,
    fibers: Script = "",
    *,
    GJ: NotNegative | None = None,
    torsion: Uniaxial | None = None,
    no_centroid: bool = False,
) -> None:
    """A section made of fibers. Give them with `patch`, `layer` and `fiber`, in the braces or after this command.

    The member's axis passes through the centroid of the fibers' areas. With -noCentroid, it passes through the origin.
    In a 3D model, give the stiffness in torsion with -GJ, or a material for it with -torsion.
    """
    builder.define(tag, FiberSection(GJ=GJ, torsion=torsion, no_centroid=no_centroid))
    builder.fill_section(tag, fibers)
