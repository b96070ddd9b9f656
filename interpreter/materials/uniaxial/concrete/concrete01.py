"""Concrete without tension: Concrete01.

The envelope is that of Kent and Park (1971), as modified by Scott, Park and Priestley (1982). Unloading and reloading
follow one line, to the plastic strain of Karsan and Jirsa (1969). Compression is negative.
"""

from typing import Any

from interpreter.compiled import kernel
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.concrete.compression import compressive
from interpreter.materials.uniaxial.concrete.karsan_jirsa import plastic_share, reach_envelope, stays_inside
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State


@declared(
    "uniaxialMaterial Concrete01",
    example="uniaxialMaterial Concrete01 9 -30e3 -0.002 -6e3 -0.005",
    json_keys={"fpc": "fc", "epsc0": "epsc", "fpcu": "fcu", "epsU": "epscu"},
)
class Concrete01(CompiledMaterial):
    """Concrete that carries no tension.

    The stress follows a parabola up to the strength fpc at the strain epsc0. It then falls along a straight line to
    fpcu at the strain epsU. The four values may have either sign. The initial modulus is 2 fpc / epsc0.
    """

    fpc: float
    epsc0: float
    fpcu: float
    epsU: float

    state = "min_strain", "plastic_strain", "unloading_slope"

    def check(self, builder: Builder) -> None:
        self.fpc, self.epsc0, self.fpcu, self.epsU = compressive(self.fpc, self.epsc0, self.fpcu, self.epsU)

    @property
    def Ec(self) -> float:
        return 2 * self.fpc / self.epsc0

    def json(self) -> dict[str, Any]:
        return super().json() | {"Ec": self.Ec}

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.Ec, "unloading_slope": self.Ec}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        if stays_inside(last, trial, strain):
            return
        eta = strain / self.epsc0
        if strain > self.epsc0:
            envelope, slope = self.fpc * eta * (2 - eta), self.Ec * (1 - eta)
        elif strain > self.epsU:
            slope = (self.fpcu - self.fpc) / (self.epsU - self.epsc0)
            envelope = self.fpc + slope * (strain - self.epsc0)
        else:
            envelope, slope = self.fpcu, 0.0
        plastic = self.epsc0 * plastic_share(min(eta, self.epsU / self.epsc0))
        reach_envelope(last, trial, strain, envelope, slope, plastic, self.Ec)
