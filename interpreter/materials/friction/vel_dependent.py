"""The friction of PTFE on steel (Constantinou, Mokha and Reinhorn 1990)."""

from interpreter.declaration.arguments import NotNegative
from interpreter.declaration.records import declared
from interpreter.materials.friction.base import FrictionCurve, FrictionModel


@declared("frictionModel VelDependent", example="frictionModel VelDependent 9 0.04 0.11 22")
class VelDependent(FrictionModel):
    """For sliding bearings: a coefficient of friction that changes with the speed.

    At the speed v, the coefficient is muFast - (muFast - muSlow) exp(-transRate v).
    """

    mu_slow: NotNegative
    mu_fast: NotNegative
    trans_rate: NotNegative

    @property
    def curve(self) -> FrictionCurve:
        return FrictionCurve(self.mu_slow, self.mu_fast, self.trans_rate)
