"""Bilinear steel, with kinematic hardening and the isotropic hardening of Filippou, Popov and Bertero (1983)."""

from __future__ import annotations

from collections.abc import Iterator

from interpreter.compiled import kernel
from interpreter.compiled.elementary import exp, log
from interpreter.declaration.arguments import Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import NO_STEP, CompiledMaterial, State
from interpreter.materials.uniaxial.steel.isotropic import ZERO_REACH, check_isotropic


@declared(
    "uniaxialMaterial Steel01",
    example="uniaxialMaterial Steel01 9 355e3 200e6 0.01",
    json_keys={"Fy": "fy", "E0": "E"},
)
class Steel01(CompiledMaterial):
    """Bilinear steel, with the yield stress Fy and the modulus E0. After yield its slope is b × E0.

    a1 to a4 add isotropic hardening. Cycles of a2 times the yield strain raise the strength in compression by a1 × Fy.
    In the same way, a3 and a4 raise the strength in tension.
    """

    Fy: Positive
    E0: Positive
    b: float
    a1: float = 0.0
    a2: float = 55.0
    a3: float = 0.0
    a4: float = 55.0

    # The sign of the last move, the extreme strains of reversal, and how far each yield line has moved out.
    state = "heading", "min_strain", "max_strain", "tension_growth", "compression_growth"

    def check(self, builder: Builder) -> None:
        check_isotropic(self.tag, self.a1, self.a2, self.a3, self.a4)

    def differences(self) -> Iterator[Difference]:
        if 0 in (self.a2, self.a4):
            yield ZERO_REACH

    @property
    def grows(self) -> bool:
        return bool(self.a1 or self.a3)

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.E0}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step = strain - last.strain
        if abs(step) <= NO_STEP:
            trial.strain = last.strain
            return
        Fy, E, b = self.Fy, self.E0, self.b
        elastic = last.stress + E * step
        upper = b * E * strain + (1 - b) * Fy * (1 + last.tension_growth)
        lower = b * E * strain - (1 - b) * Fy * (1 + last.compression_growth)
        stress = max(min(elastic, upper), lower)
        trial.stress, trial.tangent = stress, E if abs(stress - elastic) < NO_STEP else b * E
        trial.heading = 1.0 if step > 0 else -1.0
        # As in OpenSees, a reversal moves the yield line ahead only from the next step on.
        if step * last.heading < 0:
            if step < 0:
                trial.max_strain = max(last.max_strain, last.strain)
                trial.compression_growth = _growth(self, trial, self.a1, self.a2)
            else:
                trial.min_strain = min(last.min_strain, last.strain)
                trial.tension_growth = _growth(self, trial, self.a3, self.a4)


@kernel
def _growth(steel: Steel01, trial: State, gain: float, reach: float) -> float:
    if not steel.grows or gain == 0:
        return 0.0
    return gain * exp(0.8 * log((trial.max_strain - trial.min_strain) * steel.E0 / (2 * reach * steel.Fy)))
