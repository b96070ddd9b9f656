"""A rubber bearing with a lead core, which weakens as it heats (Kalpakidis, Constantinou and Whittaker 2010)."""

from __future__ import annotations

import math
from typing import Any

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.elements.base import TagOf
from interpreter.elements.bearing.laminated import PI, Laminated, OnOrOff, deform
from interpreter.elements.declaring import declared_element
from interpreter.materials.named_points import State

# Lead's strength falls by this share for each degree Celsius.
_SOFTENING = 0.0069


@declared_element(
    "element LeadRubberX",
    nodes="i j",
    class_tag=153,
    dimensions=(3,),
    example="element LeadRubberX 9 2 3 60 0.1 800 2e6 0.1 0.6 0.003 0.01 20",
)
class LeadRubberX(Laminated):
    """A lead-rubber bearing: an ElastomericX whose hole, of diameter D1, holds a core of lead.

    The core heats in a time history, and weakens if tag5 is 1. qL and cL are the density and the specific heat of
    lead. kS and aS are the thermal conductivity and diffusivity of steel. Their defaults are in N, m, s and °C, so give
    all four in any other units. The other arguments are those of ElastomericX.

    The response Parameters also gives the core's rise in temperature, and its strength.
    """

    qL: Positive = 11200.0
    cL: Positive = 130.0
    kS: NotNegative = 50.0
    aS: Positive = 1.41e-5
    tag1: OnOrOff = 0
    tag2: OnOrOff = 0
    tag3: OnOrOff = 0
    tag4: OnOrOff = 0
    tag5: OnOrOff = 0

    reported = *Laminated.reported, "DeltaT", "qYield"

    @property
    def shape_factor(self) -> float:
        """The core keeps the rubber from bulging into the hole."""
        return (self.D2**2 - self.D1**2) / (4 * self.D2 * self.tr)

    @property
    def feels_rate(self) -> bool:
        return self.cd > 0 or self.D1 > 0

    def check(self, builder: Builder) -> None:
        super().check(builder)
        if self.tag5 and not self.D1:
            raise TclError(f"element {self.tag} has no lead core to heat", "Give its diameter as D1, or set tag5 to 0.")

    def json(self, tag_of: TagOf) -> dict[str, Any]:
        return super().json(tag_of) | {"qL": self.qL, "cL": self.cL, "kS": self.kS, "aS": self.aS}

    @kernel
    def law(self, last: State, trial: State, time: float, dt: float) -> None:
        deform(self, last, trial)
        if self.D1 > 0 and dt > 0 and time > 0:
            # Heun's method. As in OpenSees, the last step's force works at this step's speed, and the first slope
            # is never one of cooling.
            power = last.qYield * math.hypot(last.z[0], last.z[1]) * math.hypot(trial.rate[0], trial.rate[1])
            heat_capacity = self.qL * self.cL * self.height * PI * self.D1**2 / 4
            first = max(power - _conductance(self, time) * last.DeltaT, 0.0) / heat_capacity
            second = (power - _conductance(self, time + dt) * (last.DeltaT + dt * first)) / heat_capacity
            trial.DeltaT = last.DeltaT + dt * (first + second) / 2
            if self.tag5:
                trial.qYield = self.Fy * math.exp(-_SOFTENING * trial.DeltaT)


@kernel
def _conductance(bearing: LeadRubberX, time: float) -> float:
    """The flow of heat into the end plates and the shims, for each degree by which the core has warmed."""
    radius = bearing.D1 / 2
    tau = bearing.aS * time / radius**2
    if tau < 0.6:
        plates = 2 * math.sqrt(tau / PI) - tau / PI * (2 - tau / 4 - (tau / 4) ** 2 - 15 / 4 * (tau / 4) ** 3)
    else:
        series = 1 - 1 / (12 * tau) + 1 / (6 * (4 * tau) ** 2) - 1 / (12 * (4 * tau) ** 3)
        plates = 8 / (3 * PI) - series / (2 * math.sqrt(PI * tau))
    shims = 1.274 * (bearing.n - 1) * bearing.ts / radius * tau ** (-1 / 3)
    return float(PI * radius * bearing.kS * (1 / plates + shims))
