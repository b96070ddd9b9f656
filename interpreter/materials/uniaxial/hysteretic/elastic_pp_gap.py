"""A gap that closes on a bilinear spring, in tension or in compression: ElasticPPGap."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from dsl.values import to_text
from interpreter.compiled import kernel
from interpreter.declaration.arguments import Positive, Word
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State


@declared(
    "uniaxialMaterial ElasticPPGap",
    example="uniaxialMaterial ElasticPPGap 9 1e5 -200 -0.01 0.02 damage",
    class_name="EPPGap",
    json_keys={"Fy": "fy", "damage": "damageFlag"},
)
class ElasticPPGap(CompiledMaterial):
    """A gap in series with a spring of stiffness E. The spring yields at Fy, and its slope is then eta × E.

    For a gap that closes in compression, Fy and gap are negative. If the last word is `damage`, yielding widens the gap
    permanently. Otherwise the gap shrinks again as the strain returns.
    """

    E: Positive
    Fy: float
    gap: float
    eta: float = 0.0
    damage: Word = "noDamage"

    # The ends of the elastic range, as strains in the direction that closes the gap.
    # `tried` is 0 until the first update, which finds the stress of a gap that starts overlapped.
    state = "contact", "limit", "tried"

    def check(self, builder: Builder) -> None:
        word = to_text(self.damage)
        self.damage = "damage" if word in ("damage", "Damage") else "noDamage"
        if self.recentres and word.lower() != "nodamage":
            builder.warn(f'ElasticPPGap takes "{word[:60]}" to mean noDamage. For damage, write: damage')
        if self.eta >= 1:
            builder.warn("the eta of ElasticPPGap must be less than 1, so it is taken as 0, as in OpenSees.")
            self.eta = 0.0
        if self.Fy * self.gap < 0:
            builder.warn("Fy and gap have opposite signs, so this ElasticPPGap starts closed and under stress.")

    @property
    def recentres(self) -> bool:
        return bool(self.damage != "damage")

    @property
    def sign(self) -> float:
        """Of the strains that close the gap."""
        return 1.0 if self.Fy >= 0 else -1.0

    def words(self) -> Iterable[Any]:
        return self.type_name, self.E, self.Fy, self.gap, self.eta, () if self.recentres else "damage"

    def json(self) -> dict[str, Any]:
        return super().json() | {"damageFlag": int(not self.recentres)}

    def initial_state(self) -> dict[str, float]:
        gap = self.sign * self.gap
        return {"tangent": 0.0 if gap > 0 else self.E, "contact": gap, "limit": gap + abs(self.Fy) / self.E}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        E, eta, sign = self.E, self.eta, self.sign
        closing, gap, strength = sign * strain, sign * self.gap, abs(self.Fy)
        if closing > last.limit:
            stress, tangent = strength + eta * (E * (closing - gap) - strength), eta * E
            trial.contact, trial.limit = closing - stress / E, closing
        elif closing >= last.contact:
            stress, tangent = E * (closing - last.contact), E
        else:
            stress = tangent = 0.0
            if self.recentres and closing > gap:
                trial.contact, trial.limit = closing, strength / E + (closing - eta * gap) / (1 - eta)
        if strain != last.strain or not last.tried:
            trial.stress, trial.tangent, trial.tried = sign * stress + 0.0, tangent, 1.0
