"""The later form of the pinched hinge: IMKPinching."""

from __future__ import annotations

from collections.abc import Iterator

from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.hysteretic.imk.imk_peak_oriented import IMKPeakOriented
from interpreter.materials.uniaxial.hysteretic.imk.reloading import SLACK_PINCH
from interpreter.materials.uniaxial.hysteretic.ranges import require


@declared(
    "uniaxialMaterial IMKPinching",
    example="uniaxialMaterial IMKPinching 9 2e6 0.03 0.2 0.4 1e4 1.1 0.4 0.03 0.2 0.4 1e4 1.1 0.4"
    " 2 2 2 2 1 1 1 1 1 1 0.5 0.5",
)
class IMKPinching(IMKPeakOriented):
    """IMKPeakOriented with pinched loops.

    Reloading starts with kappaF times the slope of the line to the earlier peak. It turns towards that peak when the
    deformation reaches 1 - kappaD times the permanent deformation. The other arguments are those of IMKPeakOriented.
    """

    kappaF: float
    kappaD: float

    def check(self, builder: Builder) -> None:
        super().check(builder)
        require(self, "from 0 to 1", "kappaF", "kappaD")

    def differences(self) -> Iterator[Difference]:
        yield from super().differences()
        if self.kappaF == 0:
            yield SLACK_PINCH

    @property
    def pinching(self) -> tuple[float, float]:
        return 1 - self.kappaD, self.kappaF
