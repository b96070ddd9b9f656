"""The earlier form of the pinched hinge: ModIMKPinching."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.hysteretic.imk.earlier_hinge import Yielding
from interpreter.materials.uniaxial.hysteretic.imk.mod_imk_peak_oriented import ModIMKPeakOriented
from interpreter.materials.uniaxial.hysteretic.imk.reloading import SLACK_PINCH
from interpreter.materials.uniaxial.hysteretic.ranges import require

RELOADED_PINCHING = Difference(
    "A `ModIMKPinching` hinge that unloads from its envelope, and reloads before its stress changes sign",
    "can lose all its strength permanently",
    "returns to the envelope",
    "use its successor, `IMKPinching`",
)


@dataclass(eq=False, repr=False)
class _Pinch(Yielding):
    """As the last base class, it puts these arguments directly after those of `Yielding`."""

    FprPos: float
    FprNeg: float
    A_pinch: float


@declared(
    "uniaxialMaterial ModIMKPinching",
    example="uniaxialMaterial ModIMKPinching 9 2e6 0.01 0.01 1e4 -1e4 0.5 0.5 0.5"
    " 2 2 2 2 1 1 1 1 0.03 0.03 0.2 0.2 0.4 0.4 0.4 0.4 1 1",
)
class ModIMKPinching(ModIMKPeakOriented, _Pinch):
    """The earlier form of IMKPinching. It is ModIMKPeakOriented with pinched loops.

    Reloading starts with Fpr times the slope of the line to the earlier peak. It turns towards that peak when the
    deformation reaches APinch times the permanent deformation. The other arguments are those of ModIMKPeakOriented.
    """

    json_names = (*ModIMKPeakOriented.json_names[:5], "FprPos", "FprNeg", "A_Pinch", *ModIMKPeakOriented.json_names[5:])

    def check(self, builder: Builder) -> None:
        super().check(builder)
        require(self, "from 0 to 1", "FprPos", "FprNeg", "A_pinch")

    def differences_in_cycles(self) -> Iterator[Difference]:
        yield RELOADED_PINCHING

    def differences(self) -> Iterator[Difference]:
        yield from super().differences()
        if 0 in (self.FprPos, self.FprNeg):
            yield SLACK_PINCH

    @property
    def pinching(self) -> tuple[float, float, float]:
        return self.FprPos, self.FprNeg, self.A_pinch
