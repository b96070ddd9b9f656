"""The steel of Menegotto and Pinto (1973), with the isotropic hardening of Filippou, Popov and Bertero (1983).

Each branch is a curve from the last reversal, between two asymptotes: the elastic line, and a yield line.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

from interpreter.compiled import kernel
from interpreter.compiled.elementary import exp, log
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import NO_STEP, CompiledMaterial, State
from interpreter.materials.uniaxial.steel.isotropic import ZERO_REACH, check_isotropic


@declared(
    "uniaxialMaterial Steel02",
    example="uniaxialMaterial Steel02 9 355e3 200e6 0.01 18 0.925 0.15",
    json_keys={"Fy": "fy", "E0": "E", "sigInit": "sigini"},
)
class Steel02(CompiledMaterial):
    """Giuffré-Menegotto-Pinto steel, whose slope changes smoothly from E0 to b × E0 around the yield stress Fy.

    R0, cR1 and cR2 set how sharply the slope changes. a1 to a4 add isotropic hardening, as in Steel01. sigInit is an
    initial stress.
    """

    Fy: Positive
    E0: Positive
    b: float
    R0: Positive = 15.0
    cR1: float = 0.925
    cR2: NotNegative = 0.15
    a1: float = 0.0
    a2: float = 1.0
    a3: float = 0.0
    a4: float = 1.0
    sigInit: float = 0.0

    # The branch: its sign (0 before any), where it starts, the strain from there to the asymptotes' corner, and its R.
    # Then the extreme strains so far. These strains include that of the initial stress.
    state = "heading", "start_strain", "start_stress", "span", "R", "min_strain", "max_strain"

    def check(self, builder: Builder) -> None:
        check_isotropic(self.tag, self.a1, self.a2, self.a3, self.a4)

    def differences(self) -> Iterator[Difference]:
        if 0 in (self.a2, self.a4):
            yield ZERO_REACH

    @property
    def strain_offset(self) -> float:
        return self.sigInit / self.E0

    @property
    def yield_strain(self) -> float:
        return self.Fy / self.E0

    @property
    def grows(self) -> bool:
        return bool(self.a1 or self.a3)

    def initial_state(self) -> dict[str, float]:
        extremes = {"min_strain": -self.yield_strain, "max_strain": self.yield_strain}
        return {"stress": self.sigInit, "tangent": self.E0, "span": self.yield_strain, "R": self.R0, **extremes}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step, heading = strain - last.strain, last.heading
        if step == 0 or (heading == 0 and abs(step) < 10 * NO_STEP):
            trial.strain = last.strain
            return
        E, b, yield_strain = self.E0, self.b, self.yield_strain
        if heading == 0:
            trial.heading, trial.span = math.copysign(1.0, step), math.copysign(yield_strain, step)
        elif step * heading < 0:
            heading, start = -heading, last.strain + self.strain_offset
            if heading > 0:
                trial.min_strain = min(last.min_strain, start)
                furthest, gain, reach = last.max_strain, self.a3, self.a4
            else:
                trial.max_strain = max(last.max_strain, start)
                furthest, gain, reach = last.min_strain, self.a1, self.a2
            strength = self.Fy
            if self.grows and gain != 0:
                strength *= 1 + gain * exp(
                    0.8 * log((trial.max_strain - trial.min_strain) / (2 * reach * yield_strain))
                )
            span = heading * yield_strain  # with b = 1 the asymptotes are parallel, and any span gives the same line
            if b != 1:
                span = (heading * strength * (1 - b) + b * E * start - last.stress) / (E * (1 - b))
            excursion = abs(furthest - start - span) / yield_strain
            trial.R = self.R0 * (1 - self.cR1 * excursion / (self.cR2 + excursion)) if excursion > 0 else self.R0
            trial.heading, trial.span, trial.start_strain, trial.start_stress = heading, span, start, last.stress
        along = strain + self.strain_offset - trial.start_strain
        # With x = along / span, the bend is 1 + |x|^R and the secant factor is its power -1/R.
        power = trial.R * log(abs(along / trial.span))
        if power < -37:  # |x|^R is lost in the round-off of 1
            secant = slope = 1.0
        elif power > 37:
            secant, slope = abs(trial.span / along), 0.0
        else:
            bend = 1 + exp(power)
            secant = exp(-log(bend) / trial.R)
            slope = secant / bend
        trial.stress = trial.start_stress + E * along * (b + (1 - b) * secant)
        trial.tangent = E * (b + (1 - b) * slope)
