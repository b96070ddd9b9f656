"""Frictional plasticity for soil, rock and concrete: DruckerPrager."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Annotated

import numpy as np

from interpreter.arrays import Floats
from interpreter.declaration.arguments import NotNegative, Positive, bounded, read_real
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.named_points import State
from interpreter.materials.nd.base import Formulation
from interpreter.materials.nd.cone import Cone
from interpreter.materials.nd.invariants import deviator_norm
from interpreter.materials.nd.point_law import PointResponse

TENSION_CUTOFF = Difference(
    "A `DruckerPrager` material that passes its cutoff in tension in a long step",
    "keeps all the step's shear stress, and turns the tension into compression",
    "returns to the closest point of the yield surface, if the step overshoots it by half the strength",
    "take shorter steps",
)
KINEMATIC_HARDENING = Difference(
    "A `DruckerPrager` material with H, and theta below 1",
    "moves the yield surface away from the stress, so that it softens",
    "moves it with the stress, as the manual says",
    "use theta 1, or with no friction `Simplified3DJ2`",
)

Share = Annotated[float, bounded(read_real, lambda x: 0 <= x <= 1, "from 0 to 1")]


@declared("nDMaterial DruckerPrager", example="nDMaterial DruckerPrager 9 45e3 21e3 30 0.12 0.04 0 0 0 0 2500 1 1.8")
class DruckerPrager(Cone):
    """A plastic material whose strength grows with pressure. K and G are its bulk and shear moduli.

    Let s be the deviatoric stress, I1 the sum of the normal stresses, and x the equivalent plastic strain. The material
    yields when |s - back stress| + rho I1 reaches √(2/3) times its strength. The strength is sigmaY + theta H x + (Kinf
    - Ko) (1 - exp(-delta1 x)). The rest of H is kinematic hardening. The plastic flow uses rhoBar in place of rho.

    In tension, I1 cannot exceed √(2/3) sigmaY / rho, times exp(-delta2 rhoBar √(3/2) x). As in OpenSees, atm has no
    effect.

    The response `state` gives five values: I1, the norm of s - back stress, the plastic change of volume, the norm of
    the deviatoric plastic strain, and the norm of the whole plastic strain.
    """

    K: Positive
    G: Positive
    sigmaY: NotNegative
    rho: NotNegative
    rhoBar: NotNegative
    Kinf: NotNegative
    Ko: NotNegative
    delta1: NotNegative
    delta2: NotNegative
    H: NotNegative
    theta: Share
    massDensity: NotNegative = 0.0
    atm: float = 101.0

    @property
    def saturation(self) -> float:
        return self.Kinf - self.Ko

    @property
    def Hiso(self) -> float:
        return self.theta * self.H

    @property
    def Hkin(self) -> float:
        return (1 - self.theta) * self.H

    @property
    def density(self) -> float:
        return self.massDensity

    @property
    def symmetric(self) -> bool:
        return not self.rho and not self.rhoBar

    def differences(self) -> Iterator[Difference]:
        if self.rho:
            yield TENSION_CUTOFF
        if self.Hkin:
            yield KINEMATIC_HARDENING

    def response(self, words: Sequence[str], formulation: Formulation) -> PointResponse | None:
        def state(points: State) -> Floats:
            stress, plastic, dilation = points["stress"], points["plastic_deviator"], points["plastic_dilation"]
            relative, flow = deviator_norm(stress - 2 / 3 * self.Hkin * plastic), deviator_norm(plastic)
            return np.column_stack([stress[:, :3].sum(1), relative, dilation, flow, np.hypot(flow, dilation / 3**0.5)])

        return (("I1", "normEta", "epsPv", "normEpsPdev", "normEpsP"), state) if words[0] == "state" else None
