"""The updated Voce-Chaboche steel of Hartloper, de Castro e Sousa and Lignos (2021): UVCuniaxial.

The backstresses are integrated exactly, so the stress does not depend on the size of the steps.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.arguments import Count, NotNegative, Positive, Rest
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State, padded

_MOST_BACKSTRESSES = 8
_MOST_ITERATIONS = 100
# The excess over the yield stress that counts as none, as a share of fy.
_TOLERANCE = 1e-12
# Plastic strains that a steel can reach in one direction.
_LIKELY_FLOWS = 0.005, 0.01, 0.02, 0.05, 0.1

YIELD_AT_NO_STRESS = Difference(
    "A `UVCuniaxial` material whose backstresses can outgrow its yield stress",
    "gives a stress of 0 if the material yields just before its stress changes sign in a step",
    "stays on the yield surface",
)


@kernel
def _saturation(gamma: float, flow: float) -> float:
    """(1 - exp(-gamma flow)) / gamma: what a backstress gains in this plastic strain, for a first slope of 1."""
    return -math.expm1(-gamma * flow) / gamma if gamma != 0 else flow


@declared(
    "uniaxialMaterial UVCuniaxial",
    shown={"backstresses": "C1 gamma1 C2 gamma2 ..."},
    example="uniaxialMaterial UVCuniaxial 9 198e6 352e3 125e3 16 105e3 220 2 24e6 190 1.9e6 12",
)
class UVCuniaxial(CompiledMaterial):
    """Structural steel with Voce's isotropic hardening and Chaboche's kinematic hardening.

    With plastic strain, the yield stress fy gains up to QInf at the rate b, and loses up to DInf at the rate a. There
    are N backstresses, each given by C and gamma. A backstress starts with the slope C, and approaches C / gamma.
    """

    E: Positive
    fy: Positive
    QInf: float
    b: NotNegative
    DInf: float
    a: NotNegative
    N: Count
    backstresses: Rest[NotNegative]

    # `flow` is the accumulated plastic strain.
    state = "flow", ("backstress", _MOST_BACKSTRESSES)

    def check(self, builder: Builder) -> None:
        name, given = f"uniaxialMaterial {self.tag}", len(self.backstresses)
        if self.N > _MOST_BACKSTRESSES:
            raise TclError(f"{name}: N must be at most {_MOST_BACKSTRESSES}, not {self.N}", "Two are usual.")
        if given < 2 * self.N:
            cause = f"{name}: N is {self.N}, so {2 * self.N} numbers must follow it, not {given}"
            raise TclError(cause, "Give C and gamma for each backstress.")
        if given > 2 * self.N:
            builder.warn(f"{name}: N is {self.N}, so only the first {2 * self.N} of the numbers after it are used.")
            self.backstresses = self.backstresses[: 2 * self.N]
        if self.fy + self.QInf * (self.b > 0) - self.DInf * (self.a > 0) <= 0:
            cause = f"{name}: fy + QInf - DInf must be greater than 0"
            raise TclError(cause, "It is the yield stress after much plastic strain.")

    def differences_in_cycles(self) -> Iterator[Difference]:
        for flow in _LIKELY_FLOWS:
            backstress = sum(C * _saturation(gamma, flow) for C, gamma in zip(self.C, self.gamma, strict=True))
            if backstress > self.fy - self.QInf * math.expm1(-self.b * flow) + self.DInf * math.expm1(-self.a * flow):
                yield YIELD_AT_NO_STRESS
                return

    @property
    def C(self) -> tuple[float, ...]:
        return padded(self.backstresses[::2])

    @property
    def gamma(self) -> tuple[float, ...]:
        return padded(self.backstresses[1::2])

    def json(self) -> dict[str, Any]:
        constants = {"E": self.E, "fy": self.fy, "Q": self.QInf, "b": self.b, "D": self.DInf, "a": self.a}
        return {"type": self.class_name, **constants, "C": self.backstresses[::2], "gam": self.backstresses[1::2]}

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.E}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        E, count = self.E, int(self.N)
        elastic = relative = last.stress + E * (strain - last.strain)
        for k in range(count):
            relative -= last.backstress[k]
        sign = math.copysign(1.0, relative)
        # Newton's method for the step's plastic strain, which bisects where softening would send it astray.
        flow, low, high = 0.0, 0.0, math.inf
        for _ in range(_MOST_ITERATIONS):
            trial.flow = last.flow + flow
            to_gain = self.QInf * math.exp(-self.b * trial.flow)
            to_lose = self.DInf * math.exp(-self.a * trial.flow)
            excess = abs(relative) - E * flow - (self.fy + (self.QInf - to_gain) - (self.DInf - to_lose))
            if flow == 0 and excess <= _TOLERANCE * self.fy:
                trial.stress, trial.tangent = elastic, E
                return
            hardening = self.b * to_gain - self.a * to_lose
            for k in range(count):
                slope = self.C[k] - sign * self.gamma[k] * last.backstress[k]
                gain = slope * _saturation(self.gamma[k], flow)
                trial.backstress[k] = last.backstress[k] + sign * gain
                excess -= gain
                hardening += slope - self.gamma[k] * gain
            trial.stress, trial.tangent = elastic - sign * E * flow, E * hardening / (E + hardening)
            if abs(excess) <= 1e-2 * _TOLERANCE * (self.fy + abs(relative)):
                return
            low, high = (flow, high) if excess > 0 else (low, flow)
            flow += excess / (E + hardening)
            if not low < flow < high:
                flow = (low + high) / 2 if high < math.inf else low + abs(relative) / E
