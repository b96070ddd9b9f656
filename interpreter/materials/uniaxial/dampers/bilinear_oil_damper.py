"""A spring in series with a dashpot that has a relief valve: BilinearOilDamper.

As in OpenSees the tangent and the viscosity are 0, so iterations take the force as a load.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import copysign

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.base import Stepping
from interpreter.materials.uniaxial.dampers.dormand_prince import NO_RELIEF, force_after_step
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State

OIL_DAMPER_AT_REST = Difference(
    "A `BilinearOilDamper` at a rate of exactly 0, as in statics after a time history",
    "keeps the last rate",
    "uses 0",
    "remove the damper's element before the static analysis",
)
OIL_DAMPER_METHOD = Difference(
    "A `BilinearOilDamper` with NM 2",
    "uses finite differences",
    "solves the same equation by NM 1: about 0.05% apart, or up to 4% if p is 0",
    "give NM 1",
)


@declared("uniaxialMaterial BilinearOilDamper", example="uniaxialMaterial BilinearOilDamper 9 200e3 6e3 1000 0.1")
class BilinearOilDamper(CompiledMaterial):
    """An oil damper: a spring of stiffness K in series with a dashpot that has a relief valve.

    The damping coefficient is Cd up to the relief force Fr, and p × Cd above it. The other arguments are those of
    ViscousDamper, except that NM may only be 1 or 2.
    """

    K: Positive
    Cd: Positive
    Fr: NotNegative = 1.0
    p: NotNegative = 1.0
    LGap: NotNegative = 0.0
    NM: int = 1
    RelTol: NotNegative = 1e-6
    AbsTol: NotNegative = 1e-10
    MaxHalf: NotNegative = 15

    # The pins are loose while the strain is within half of LGap from `slack_middle`, once the force has changed sign.
    state = "rate", "slack_middle", "has_reversed"
    integrates_over_time = True

    def check(self, builder: Builder) -> None:
        if self.NM not in (1, 2):
            raise TclError(f"BilinearOilDamper has no numerical method {self.NM}", "NM is 1 or 2. The default is 1.")
        if self.NM != 1:
            builder.differs(OIL_DAMPER_METHOD, f"material {self.tag}")
        self.NM, self.MaxHalf = 1, int(self.MaxHalf)

    def differences_in(self, stepping: Stepping) -> Iterator[Difference]:
        if stepping.stops_motion:
            yield OIL_DAMPER_AT_REST

    @property
    def least_substep(self) -> float:
        """As a share of the step."""
        return float(0.5**self.MaxHalf)

    def initial_state(self) -> dict[str, float]:
        return {}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        dashpot = self.Cd, 1.0, self.Fr if self.p > 0 else NO_RELIEF, self.p
        force = force_after_step(self, dashpot, last.stress, last.rate, rate, dt)
        if self.p == 0:
            # As in OpenSees, a valve that lets the force rise no further acts only at the step's end.
            force = min(max(force, -self.Fr), self.Fr)
        reverses = force * last.stress < 0
        if reverses:
            # OpenSees measures this fraction of the step back from its end, and not on from its start.
            overrun = (strain - last.strain) * last.stress / (last.stress - force)
            trial.slack_middle, trial.has_reversed = strain - overrun + copysign(self.LGap / 2, force), 1.0
            is_loose = abs(overrun) < self.LGap
        else:
            is_loose = last.stress == 0 and last.has_reversed and abs(strain - last.slack_middle) < self.LGap / 2
        trial.stress, trial.rate = 0.0 if is_loose else force, rate
