"""Concrete without tension: Concrete01.

The envelope is that of Kent and Park (1971), as modified by Scott, Park and Priestley (1982). Unloading and reloading
follow one line, to the plastic strain of Karsan and Jirsa (1969). Compression is negative.
"""

from typing import Any

from interpreter.compiled import kernel
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.concrete.compression import compressive
from interpreter.materials.uniaxial.point_law import NO_STEP, CompiledMaterial, State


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
        step, slope = strain - last.strain, last.unloading_slope
        stress = last.stress + slope * step
        if abs(step) < NO_STEP:
            trial.strain = last.strain
        elif strain > last.plastic_strain or stress > 0:
            trial.stress, trial.tangent = 0.0, 0.0
        elif strain > last.min_strain:
            trial.stress = max(stress, slope * (strain - last.plastic_strain)) if step < 0 else stress
            trial.tangent = slope
        else:
            eta = strain / self.epsc0
            if strain > self.epsc0:
                envelope, envelope_slope = self.fpc * eta * (2 - eta), self.Ec * (1 - eta)
            elif strain > self.epsU:
                envelope_slope = (self.fpcu - self.fpc) / (self.epsU - self.epsc0)
                envelope = self.fpc + envelope_slope * (strain - self.epsc0)
            else:
                envelope, envelope_slope = self.fpcu, 0.0
            eta = min(eta, self.epsU / self.epsc0)
            plastic = self.epsc0 * (eta * (0.145 * eta + 0.13) if eta < 2 else 0.707 * (eta - 2) + 0.834)
            # Unloading is never stiffer than first loading.
            if strain - plastic < envelope / self.Ec:
                slope = envelope / (strain - plastic)
            else:
                slope, plastic = self.Ec, strain - envelope / self.Ec
            trial.min_strain, trial.plastic_strain, trial.unloading_slope = strain, plastic, slope
            # The stress lags behind an envelope that rises more steeply than the reloading line.
            trial.stress, trial.tangent = (envelope, envelope_slope) if envelope >= stress else (stress, slope)
