"""A spring in series with a power-law dashpot: ViscousDamper.

As in OpenSees the tangent and the viscosity are 0, so iterations take the force as a load.
"""

from __future__ import annotations

from collections.abc import Iterator

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.base import Stepping
from interpreter.materials.uniaxial.dampers.dormand_prince import NO_RELIEF, force_after_step
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State

DAMPER_AT_REST = Difference(
    "A `ViscousDamper` at a rate of exactly 0, as in statics after a time history",
    "keeps the last rate",
    "uses 0",
    "remove the damper's element before the static analysis",
)
DAMPER_METHOD = Difference(
    "A `ViscousDamper` with NM 2 or 3",
    "uses those methods",
    "solves the same equation by NM 1: up to 0.2% apart",
    "give NM 1",
)


@declared("uniaxialMaterial ViscousDamper", example="uniaxialMaterial ViscousDamper 9 25e3 20 0.35")
class ViscousDamper(CompiledMaterial):
    """A spring of stiffness K in series with a dashpot, whose force is Cd times its velocity to the power alpha.

    LGap is the free movement in the damper's pins. Each time step is halved, up to MaxHalf times, until the error of
    the force is within RelTol or AbsTol. NM chooses the numerical method in OpenSees, and may be 1, 2 or 3. Kingpost
    uses Dormand and Prince's method for all of them.
    """

    K: Positive
    Cd: Positive
    alpha: Positive
    LGap: NotNegative = 0.0
    NM: int = 1
    RelTol: NotNegative = 1e-6
    AbsTol: NotNegative = 1e-10
    MaxHalf: NotNegative = 15

    # The pins are loose between the two strains.
    state = "rate", "slack_from", "slack_to"
    integrates_over_time = True

    def check(self, builder: Builder) -> None:
        if self.NM not in (1, 2, 3):
            raise TclError(f"ViscousDamper has no numerical method {self.NM}", "NM is 1, 2 or 3. The default is 1.")
        if self.NM != 1:
            builder.differs(DAMPER_METHOD, f"material {self.tag}")
        self.NM, self.MaxHalf = 1, int(self.MaxHalf)

    def differences_in(self, stepping: Stepping) -> Iterator[Difference]:
        if stepping.stops_motion:
            yield DAMPER_AT_REST

    @property
    def least_substep(self) -> float:
        """As a share of the step."""
        return float(0.5**self.MaxHalf)

    def initial_state(self) -> dict[str, float]:
        return {}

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
