"""Concrete with a smooth envelope: Concrete04.

The envelope is that of Popovics (1973), as used by Mander, Priestley and Park (1988). Compression, which is negative,
unloads to the plastic strain of Karsan and Jirsa (1969). Tension decays exponentially, and unloads to the origin.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import exp, log
from typing import Any

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.concrete.compression import compressive
from interpreter.materials.uniaxial.concrete.karsan_jirsa import plastic_share
from interpreter.materials.uniaxial.point_law import LEFT_OUT, NO_STEP, CompiledMaterial, State


@declared(
    "uniaxialMaterial Concrete04",
    example="uniaxialMaterial Concrete04 9 -30e3 -0.002 -0.005 27e6 3e3 0.001",
    json_keys={"ec": "epsc", "ecu": "epscu", "fct": "ft", "et": "epstu"},
)
class Concrete04(CompiledMaterial):
    """Concrete that follows Popovics' curve in compression.

    Its initial modulus is Ec. It reaches its strength fc at the strain ec, and has no stress beyond the strain ecu.
    These three values may have either sign.

    In tension, the stress decays from the strength fct to beta × fct at the strain et. Beyond et it is zero.
    """

    fc: float
    ec: float
    ecu: float
    Ec: Positive
    fct: float = 0.0
    et: float = LEFT_OUT
    beta: NotNegative = 0.1

    state = "min_strain", "plastic_strain", "unloading_slope", "max_strain", "tension_secant"

    def check(self, builder: Builder) -> None:
        self.fc, self.ec, _, self.ecu = compressive(self.fc, self.ec, 0.0, self.ecu)
        if self.Ec <= (secant := self.fc / self.ec):
            fault = f"Concrete04's modulus Ec, {self.Ec:g}, is not above its secant modulus fc / ec, {secant:g}"
            if self.Ec == secant:
                raise TclError(fault, "Popovics' curve needs a greater Ec or ec.")
            builder.warn(f"{fault}, so its curve is not that of concrete. Check their units.")
        if self.fct < 0 or (self.fct > 0 and self.et is LEFT_OUT):
            builder.warn("this Concrete04 carries no tension. For that it needs a positive fct, followed by et.")
            self.fct = 0.0
        if self.et is LEFT_OUT:
            self.et = self.beta = 0.0

    @property
    def exponent(self) -> float:
        return self.Ec / (self.Ec - self.fc / self.ec)

    def words(self) -> Iterable[Any]:
        return super().words() if self.fct else (self.type_name, self.fc, self.ec, self.ecu, self.Ec)

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.Ec, "unloading_slope": self.Ec, "tension_secant": self.Ec}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step = strain - last.strain
        if abs(step) < NO_STEP:
            trial.strain = last.strain
            return
        if strain > 0 and self.fct == 0:
            stress, tangent = 0.0, 0.0
        elif strain > 0 and strain >= last.max_strain:
            cracking = self.fct / self.Ec
            if strain <= cracking:
                stress, tangent = self.Ec * strain, self.Ec
            elif strain <= self.et and self.beta > 0:
                decay = log(self.beta) / (self.et - cracking)
                stress = self.fct * exp(decay * (strain - cracking))
                tangent = decay * stress
            else:
                stress, tangent = 0.0, 0.0
            trial.max_strain, trial.tension_secant = strain, stress / strain
        elif strain > 0 or (strain == 0 and step > 0):
            stress, tangent = last.tension_secant * strain, last.tension_secant
        elif strain > last.plastic_strain:
            stress, tangent = 0.0, 0.0
        elif strain > last.min_strain:
            stress, tangent = last.unloading_slope * (strain - last.plastic_strain), last.unloading_slope
        else:
            eta, r = strain / self.ec, self.exponent
            if strain >= self.ecu:
                ratio = r / (r - 1 + eta**r)
                stress, tangent = self.fc * eta * ratio, self.fc / self.ec * (r - 1) * ratio * (ratio - 1)
            else:
                stress, tangent = 0.0, 0.0
            eta = min(eta, self.ecu / self.ec)
            plastic = self.ec * plastic_share(eta)
            # Unloading is never stiffer than first loading.
            if strain - plastic < stress / self.Ec:
                slope = stress / (strain - plastic)
            else:
                slope, plastic = self.Ec, strain - stress / self.Ec
            trial.min_strain, trial.plastic_strain, trial.unloading_slope = strain, plastic, slope
        trial.stress, trial.tangent = stress, tangent
