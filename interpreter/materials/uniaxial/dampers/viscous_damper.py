"""A spring in series with a power-law dashpot: ViscousDamper."""

from __future__ import annotations

from dataclasses import dataclass

from interpreter.compiled import kernel
from interpreter.declaration.arguments import Positive
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.dampers.dormand_prince import NO_RELIEF, force_after_step
from interpreter.materials.uniaxial.dampers.maxwell_damper import MaxwellDamper, at_rest
from interpreter.materials.uniaxial.point_law import State

DAMPER_AT_REST = at_rest("ViscousDamper")
DAMPER_METHOD = Difference(
    "A `ViscousDamper` with NM 2 or 3",
    "uses those numerical methods",
    "solves the same equation by the method of NM 1. The results differ by up to 0.2%",
    "give NM 1",
)


@dataclass(eq=False, repr=False)
class _Constants:
    K: Positive
    Cd: Positive
    alpha: Positive


@declared("uniaxialMaterial ViscousDamper", example="uniaxialMaterial ViscousDamper 9 25e3 20 0.35")
class ViscousDamper(MaxwellDamper, _Constants):
    """A spring of stiffness K in series with a dashpot, whose force is Cd times its velocity to the power alpha.

    LGap is the free movement in the damper's pins. Each time step is halved, up to MaxHalf times, until the error of
    the force is within RelTol or AbsTol. NM chooses the numerical method in OpenSees, and may be 1, 2 or 3. Kingpost
    uses Dormand and Prince's method for all of them.
    """

    # The pins are loose between the two strains.
    state = "rate", "slack_from", "slack_to"
    last_method, method_difference = 3, DAMPER_METHOD

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        old_force, dashpot = last.stress, (self.Cd, 1 / self.alpha, NO_RELIEF, 1.0)
        force = force_after_step(self, dashpot, old_force, last.rate, rate, dt)
        gap = self.LGap
        if gap > 0 and force * old_force < 0:
            # OpenSees measures this fraction of the step back from its end, and not on from its start.
            loose = strain - (strain - last.strain) * old_force / (old_force - force)
            trial.slack_from, trial.slack_to = (loose - gap, loose) if old_force > 0 else (loose, loose + gap)
            if abs(strain - loose) < gap:
                force = 0.0
        elif old_force == 0 and last.slack_from < strain < last.slack_to:
            force = 0.0
        trial.stress, trial.rate = force, rate
