"""A spring in series with a dashpot that has a relief valve: BilinearOilDamper."""

from __future__ import annotations

from dataclasses import dataclass
from math import copysign

from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.dampers.dormand_prince import NO_RELIEF, force_after_step
from interpreter.materials.uniaxial.dampers.maxwell_damper import MaxwellDamper, at_rest
from interpreter.materials.uniaxial.point_law import State

OIL_DAMPER_AT_REST = at_rest("BilinearOilDamper")
OIL_DAMPER_METHOD = Difference(
    "A `BilinearOilDamper` with NM 2",
    "uses finite differences",
    "solves the same equation by the method of NM 1. The results differ by about 0.05%, or by up to 4% if p is 0",
    "give NM 1",
)


@dataclass(eq=False, repr=False)
class _Constants:
    K: Positive
    Cd: Positive
    Fr: NotNegative = 1.0
    p: NotNegative = 1.0


@declared("uniaxialMaterial BilinearOilDamper", example="uniaxialMaterial BilinearOilDamper 9 200e3 6e3 1000 0.1")
class BilinearOilDamper(MaxwellDamper, _Constants):
    """An oil damper: a spring of stiffness K in series with a dashpot that has a relief valve.

    The damping coefficient is Cd up to the relief force Fr, and p × Cd above it. The other arguments are those of
    ViscousDamper, except that NM may only be 1 or 2.
    """

    # The pins are loose while the strain is within half of LGap from `slack_middle`, once the force has changed sign.
    state = "rate", "slack_middle", "has_reversed"
    last_method, method_difference = 2, OIL_DAMPER_METHOD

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
