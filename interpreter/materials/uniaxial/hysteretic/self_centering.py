"""The flag-shaped loop of a self-centering brace, with a slipping fuse and a bearing stop: SelfCentering.

After Christopoulos, Tremblay, Kim and Lacerte (2008). Each side has an upper and a lower branch of slope k2, and the
stress passes between them along a rung of slope k1, which is dragged along whichever branch the stress is on.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import inf

from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.base import Stepping
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State
from interpreter.materials.uniaxial.steel.hardening import DISCARDED_ITERATIONS


@declared("uniaxialMaterial SelfCentering", example="uniaxialMaterial SelfCentering 9 1000 50 10 0.8")
class SelfCentering(CompiledMaterial):
    """A self-centring material, with flag-shaped loops.

    Its slope changes from k1 to k2 at the stress sigAct, and the height of the flag is beta × sigAct. Beyond the strain
    epsSlip, it slips at a constant stress. Beyond the strain epsBear, it bears with the slope rBear × k1. An epsSlip or
    epsBear of 0 turns that behaviour off.
    """

    k1: Positive
    k2: float
    sigAct: Positive
    beta: NotNegative
    epsSlip: NotNegative = 0.0
    epsBear: NotNegative = 0.0
    rBear: float = 0.0

    # How far the fuse has slipped, and the distance from there at which each side's rung meets its lower branch.
    state = "slip", ("feet", 2)

    def differences_in(self, stepping: Stepping) -> Iterator[Difference]:
        if stepping.tries_again:
            yield DISCARDED_ITERATIONS

    @property
    def activation_strain(self) -> float:
        return self.sigAct / self.k1

    @property
    def closing_strain(self) -> float:
        """Where the lower branch meets the first elastic line."""
        return (1 - self.beta) * self.sigAct / self.k1

    @property
    def slip_strain(self) -> float:
        return self.epsSlip or inf

    @property
    def bearing_strain(self) -> float:
        return self.epsBear or inf

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.k1, "feet": self.closing_strain}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step = strain - last.strain
        if step == 0:
            return
        k1, k2, activation, closing = self.k1, self.k2, self.activation_strain, self.closing_strain
        stretch = strain - last.slip
        sign, side = (1.0, 0) if stretch >= 0 else (-1.0, 1)
        reach, foot, height = abs(stretch), last.feet[side], activation - closing
        if reach <= closing:
            force, tangent = k1 * reach, k1
        elif sign * strain > self.bearing_strain:
            tangent = self.rBear * k1
            force = k1 * activation + k2 * (min(self.slip_strain, self.bearing_strain) - activation)
            force += tangent * (abs(strain) - self.bearing_strain)
        elif reach > self.slip_strain:
            # As in OpenSees, the whole of the step is slip, and the tangent stays what it was.
            force, tangent = k1 * activation + k2 * (self.slip_strain - activation), last.tangent
            trial.slip += step
        elif reach > foot + height:
            force, tangent = k1 * activation + k2 * (reach - activation), k2
            trial.feet[side] = reach - height
        elif reach < foot:
            force, tangent = k1 * closing + k2 * (reach - closing), k2
            trial.feet[side] = reach
        else:
            force, tangent = k1 * closing + k2 * (foot - closing) + k1 * (reach - foot), k1
        trial.stress, trial.tangent = sign * force, tangent
