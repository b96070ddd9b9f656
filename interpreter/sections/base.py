"""What every cross-section provides: a list of resultants, and what resists each."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

from interpreter.arrays import Floats
from interpreter.materials.uniaxial.base import Uniaxial

CODES = ("P", "Mz", "Vy", "My", "Vz", "T")
# The rigidity of a section in space that was given no torsion. It is made far stiffer than in bending.
RIGID_IN_TORSION = -1.0


class Fibers(NamedTuple):
    """Some fibers of one material: (fibers,) each."""

    material: Uniaxial
    y: Floats
    z: Floats
    area: Floats


class Slot(NamedTuple):
    """One resultant. It is resisted by a constant rigidity, by a material, or (None) by the section's fibers."""

    code: str
    law: float | Uniaxial | None


@dataclass(frozen=True)
class Layout:
    """Slots that fibers resist come first: P and Mz, and My in space. Fibers strain about the point `centre`."""

    slots: tuple[Slot, ...]
    fibers: tuple[Fibers, ...] = ()
    centre: tuple[float, float] = (0.0, 0.0)


class Section(ABC):
    """A section as the script gave it. It never changes, and may serve any number of elements."""

    @abstractmethod
    def layout(self, ndm: int) -> Layout: ...
