"""A spring in series with a power-law dashpot: ViscousDamper.

From Akcelyan, Lignos and Hikino (2018), Soil Dynamics and Earthquake Engineering 106. The force follows
F' = K (v - sign(F) |F / C|^(1 / alpha)), with the velocity v linear over a step. The pair of Dormand and Prince (1980)
integrates it, in substeps that are halved until its two estimates agree.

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
    """A spring K in series with a dashpot, whose force is Cd times its velocity to the power alpha.

    LGap is the slack in its pins. A time step is halved up to MaxHalf times, until the error of the force is within
    RelTol or AbsTol. NM may be 1, 2 or 3: the same equation is integrated by Dormand and Prince's method for each.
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
        old_force, change, power = last.stress, rate - last.rate, 1 / self.alpha
        force, done, substep = old_force, 0.0, 1.0
        while dt > 0 and done < 1:
            v, Kh = last.rate + done * change, self.K * substep * dt
            new, error = _dormand_prince(force, v, substep * change, Kh, self.Cd, power)
            if error < self.RelTol * abs(new) or error <= self.AbsTol or substep <= self.least_substep:
                force, done = new, done + substep
            else:
                substep /= 2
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


@kernel
def _stretch_rate(force: float, v: float, C: float, power: float) -> float:
    """Of the spring: what the dashpot leaves of the velocity."""
    return v - copysign(abs(force / C) ** power, force)


@kernel
def _dormand_prince(F: float, v: float, dv: float, Kh: float, C: float, power: float) -> tuple[float, float]:
    """The force after a substep h in which the velocity grows by dv, and an estimate of its error."""
    k1 = Kh * _stretch_rate(F, v, C, power)
    k2 = Kh * _stretch_rate(F + k1 / 5, v + dv / 5, C, power)
    k3 = Kh * _stretch_rate(F + 3 / 40 * k1 + 9 / 40 * k2, v + 3 / 10 * dv, C, power)
    k4 = Kh * _stretch_rate(F + 44 / 45 * k1 - 56 / 15 * k2 + 32 / 9 * k3, v + 4 / 5 * dv, C, power)
    stage = F + 19372 / 6561 * k1 - 25360 / 2187 * k2 + 64448 / 6561 * k3 - 212 / 729 * k4
    k5 = Kh * _stretch_rate(stage, v + 8 / 9 * dv, C, power)
    stage = F + 9017 / 3168 * k1 - 355 / 33 * k2 + 46732 / 5247 * k3 + 49 / 176 * k4 - 5103 / 18656 * k5
    k6 = Kh * _stretch_rate(stage, v + dv, C, power)
    force = F + 35 / 384 * k1 + 500 / 1113 * k3 + 125 / 192 * k4 - 2187 / 6784 * k5 + 11 / 84 * k6
    k7 = Kh * _stretch_rate(force, v + dv, C, power)
    error = 71 / 57600 * k1 - 71 / 16695 * k3 + 71 / 1920 * k4 - 17253 / 339200 * k5 + 22 / 525 * k6 - k7 / 40
    return force, abs(error)
