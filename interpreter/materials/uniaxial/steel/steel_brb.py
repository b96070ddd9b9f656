"""The core of a buckling-restrained brace, after Zona and Dall'Asta (2012): SteelBRB.

While the stress grows in size, the share of a strain that is plastic is |(stress - back stress) / yield stress|^alpha.
A step takes that share at its end.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State

FIRST_STEP_IN_COMPRESSION = Difference(
    "A `SteelBRB` material whose first step is in compression",
    "takes that step with the constants for tension",
    "takes those for compression",
    "make the first step small",
)


@declared(
    "uniaxialMaterial SteelBRB",
    example="uniaxialMaterial SteelBRB 9 200e6 275e3 440e3 0.8 0.01 0.8 528e3 0.6 0.02 1.0",
)
class SteelBRB(CompiledMaterial):
    """Steel for a buckling-restrained brace, which hardens differently in tension (T) and in compression (C).

    With the cumulative plastic strain x, the yield stress grows from sigmaY0 towards sigmaYT in proportion to 1 -
    exp(-x / deltaT). The back stress is betaT E times the plastic strain. A greater alphaT makes yielding more abrupt.
    tol has no effect, because each step is solved to round-off.
    """

    E: Positive
    sigmaY0: Positive
    sigmaYT: Positive
    alphaT: Positive
    betaT: NotNegative
    deltaT: Positive
    sigmaYC: Positive
    alphaC: Positive
    betaC: NotNegative
    deltaC: Positive
    tol: float | None = None

    state = "plastic_strain", "cumulative_plastic_strain"

    def differences(self) -> Iterator[Difference]:
        if (self.sigmaYT, self.alphaT, self.betaT, self.deltaT) != (self.sigmaYC, self.alphaC, self.betaC, self.deltaC):
            yield FIRST_STEP_IN_COMPRESSION

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.E}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        E, step = self.E, strain - last.strain
        if step == 0:
            return
        sign = 1.0 if step > 0 else -1.0
        trial.stress, trial.tangent = last.stress + E * step, E
        # From here on, sizes are in the direction of the step. It is elastic until the stress has that sign.
        elastic = sign * trial.stress
        loading = min(abs(step), elastic / E)
        if loading <= 0:
            return
        saturated, alpha = (self.sigmaYT, self.alphaT) if step > 0 else (self.sigmaYC, self.alphaC)
        beta, delta = (self.betaT, self.deltaT) if step > 0 else (self.betaC, self.deltaC)
        flow, low, high, share, by_stress, resistance = 0.0, 0.0, loading, 0.0, 0.0, 1.0
        for _ in range(200):
            to_come = (saturated - self.sigmaY0) * math.exp(-(last.cumulative_plastic_strain + flow) / delta)
            strength = saturated - to_come
            relative = elastic - E * flow - beta * E * (sign * last.plastic_strain + flow)
            share = abs(relative / strength) ** alpha
            by_stress = alpha * share / relative if relative else 0.0
            resistance = 1 + loading * (by_stress * E * (1 + beta) + alpha * share * to_come / (delta * strength))
            excess = share * loading - flow
            low, high = (flow, high) if excess > 0 else (low, flow)
            if abs(excess) <= 1e-14 * loading * abs(resistance) or high - low <= 1e-15 * loading:
                break
            flow += excess / resistance
            if not low < flow < high:
                flow = (low + high) / 2
        trial.plastic_strain += sign * flow
        trial.cumulative_plastic_strain += flow
        trial.stress -= sign * E * flow
        trial.tangent = E * (1 - (share + loading * by_stress * E) / resistance)
