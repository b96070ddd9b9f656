"""The command, and the bar's step: along its branches, with their fatigue, and back to engineering stress."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import KW_ONLY
from types import SimpleNamespace
from typing import Any

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import NO_STEP, CompiledMaterial, State
from interpreter.materials.uniaxial.steel.reinforcing_steel.backbone import BACKBONE, BEND_REACH, Bar, set_plateau
from interpreter.materials.uniaxial.steel.reinforcing_steel.branches import (
    BRANCHES,
    DEEPEST,
    on_branch,
    on_side,
    redraw_major_branch,
    reverse,
)
from interpreter.materials.uniaxial.steel.reinforcing_steel.buckling import dhakal_maekawa, gomes_appleton

_CURVE = 1 / 3, 18.0, 4.0
# The numbers of each option, with the defaults of those that may be left out.
_OPTIONS: dict[str, dict[str, float | None]] = {
    "GABuck": {"lsr": None, "beta": None, "r": None, "gamma": None},
    "DMBuck": {"lsr": None, "alpha": 1.0},
    "CMFatigue": {"Cf": None, "alpha": None, "Cd": None},
    "IsoHard": {"a1": 4.3, "limit": 0.01},
    "MPCurveParams": dict(zip(("R1", "R2", "R3"), _CURVE, strict=True)),
}
# An iteration may try a strain of -1 or less, which has no logarithm.
_SHORTEST = -0.95
# A bar that has gone no further, in yield strains, is still rounding its corner, and may step back along its backbone.
_ROUNDING_ENDS = 1.25
# A broken bar loses its stress over this much more damage.
_BREAKING = 0.04

FORGOTTEN_YIELD = Difference(
    "A `ReinforcingSteel` material that has yielded, and is unloaded in a single step to below its yield strain",
    "forgets that it has yielded",
    "unloads it from where it was",
    "take smaller steps",
)
NESTED_LOOPS = Difference(
    "A `ReinforcingSteel` material with -CMFatigue or -IsoHard, in cycles that die down and then grow",
    "takes back some of the plastic strain as inner loops close, so that the bar weakens less and breaks later",
    "counts every half cycle",
)


@kernel
def _count_half_cycle(bar: Bar, state: State, level: int, strain: float, stress: float) -> None:
    """Bring the half cycle of that level up to this point. Since the levels nest, this is a rainflow count."""
    state.plastic_strain = strain - stress / bar.modulus
    before, now = state.cycle_range[level], abs(state.plastic_strain - state.cycle_start[level])
    state.cycle_range[level] = now
    state.flow += now - before
    if bar.ductility > 0:
        state.damage += (now / bar.ductility) ** bar.fatigue_power - (before / bar.ductility) ** bar.fatigue_power


@kernel
def _pass_ends(bar: Bar, state: State, strain: float) -> int:
    """Close the branches that end before this strain, and give the level that is left."""
    level = int(state.level)
    while level > 0 and state.heading * (strain - state.end_strain[level]) > 0:
        _count_half_cycle(bar, state, level, state.end_strain[level], state.end_stress[level])
        if level == 3 and bar.plateau_loss > 0:
            redraw_major_branch(bar, state, state.heading)
        if level == 1:
            state.cycle_start[0], state.cycle_range[0] = state.cycle_start[1], state.cycle_range[1]
        if level <= 2:
            state.start_stress[0] = state.start_stress[level]
        state.level = level = max(level - 2, 0)
    return level


@declared(
    "uniaxialMaterial ReinforcingSteel",
    example="uniaxialMaterial ReinforcingSteel 9 455e3 640e3 200e6 5.2e6 0.009 0.11",
    shown={
        f"-{flag}": " ".join(name if default is None else f"?{name}?" for name, default in numbers.items())
        for flag, numbers in _OPTIONS.items()
    },
)
class ReinforcingSteel(CompiledMaterial):
    """A reinforcing bar with a yield plateau and strain hardening.

    It yields at fy. Hardening starts at the strain esh with the slope Esh, and reaches the stress fu at the strain
    eult.

    -GABuck and -DMBuck are two models of buckling, where lsr is the bar's free length divided by its diameter.
    -CMFatigue adds fatigue: a half cycle with the plastic strain p uses (p / Cf)^(1/alpha) of the bar's life, and
    removes (p / Cd)^(1/alpha) of its strength.

    With -IsoHard, cycles shorten the plateau, down to the fraction `limit` of its length. -MPCurveParams sets how
    sharply the stress curves after a reversal.
    """

    fy: Positive
    fu: Positive
    Es: Positive
    Esh: NotNegative
    esh: Positive
    eult: Positive
    _: KW_ONLY
    GABuck: tuple[float, ...] | None = None
    DMBuck: tuple[float, ...] | None = None
    CMFatigue: tuple[float, ...] | None = None
    IsoHard: tuple[float, ...] | None = None
    MPCurveParams: tuple[float, ...] | None = None

    # Its tangent leaves out part of what buckling and fatigue do.
    has_exact_tangent = False

    # `true_stress` is that before buckling and fatigue. Each level has a half cycle, from a plastic strain.
    state = (
        *("heading", "natural_strain", "true_stress", "straight_stress", "damage"),
        ("cycle_start", DEEPEST + 1),
        ("cycle_range", DEEPEST + 1),
        *BACKBONE,
        *BRANCHES,
    )

    def check(self, builder: Builder) -> None:
        name = f"uniaxialMaterial {self.tag}"
        for flag, defaults in _OPTIONS.items():
            if (given := getattr(self, flag)) is None:
                continue
            numbers = (*given, *list(defaults.values())[len(given) :])[: len(defaults)]
            hint = f"-{flag} takes {' '.join(defaults)}."
            if None in numbers:
                raise TclError(f"{name}: -{flag} lacks {list(defaults)[len(given)]}", hint)
            if len(given) > len(defaults):
                builder.warn(f"{name}: the last {len(given) - len(defaults)} numbers of -{flag} are ignored. {hint}")
            for label, value in zip(defaults, given, strict=False):
                if value < 0 and label != "r":
                    raise TclError(f"{name}: {label} of -{flag} must be 0 or more, not {value:g}", hint)
            setattr(self, flag, numbers)
        self._check_backbone(name)
        if self.GABuck and self.DMBuck and self.GABuck[0] and self.DMBuck[0]:
            raise TclError(f"{name} takes -GABuck or -DMBuck, not both", "They are two models of the same buckling.")
        if self.GABuck and self.GABuck[0] and self.GABuck[1] != 1:
            builder.warn(f"{name}: beta of -GABuck has no effect, here or in OpenSees. A smaller lsr delays buckling.")
        if self.DMBuck and not 0.75 <= self.DMBuck[1] <= 1:
            raise TclError(
                f"{name}: alpha of -DMBuck must be from 0.75 to 1, not {self.DMBuck[1]:g}",
                "It is 0.75 for steel that does not harden, and 1 for steel that hardens linearly.",
            )

    def _check_backbone(self, name: str) -> None:
        order = "The order is fy fu Es Esh esh eult."
        if self.esh <= self.fy / self.Es:
            cause = f"{name}: esh ({self.esh:g}) must be greater than the yield strain ({self.fy / self.Es:g})"
            raise TclError(cause, order)
        length = self.ultimate_strain - math.log1p(self.esh)
        if length <= BEND_REACH:
            raise TclError(f"{name}: eult ({self.eult:g}) must be greater than esh ({self.esh:g})", order)
        if self.ultimate_stress * (1 - length) <= self.fy * (1 + self.esh):
            raise TclError(f"{name}: fu ({self.fu:g}) must be well above fy ({self.fy:g})", order)
        if self.Esh + self.fy <= self.ultimate_stress:
            cause = f"{name}: Esh ({self.Esh:g}) is too small for the bar to harden to fu"
            raise TclError(cause, "It is a modulus, not a ratio: usually 2% to 4% of Es.")

    def differences_in_cycles(self) -> Iterator[Difference]:
        yield FORGOTTEN_YIELD
        if self.ductility or self.plateau_loss:
            yield NESTED_LOOPS

    # The constants of the backbone, in natural strain and true stress.

    @property
    def yield_strain(self) -> float:
        return math.log1p(self.fy / self.Es)

    @property
    def yield_stress(self) -> float:
        return self.fy * (1 + self.fy / self.Es)

    @property
    def modulus(self) -> float:
        return self.yield_stress / self.yield_strain

    @property
    def ultimate_strain(self) -> float:
        return math.log1p(self.eult)

    @property
    def ultimate_stress(self) -> float:
        return self.fu * (1 + self.eult)

    # The options' numbers. Those of an option that is left out turn it off.

    @property
    def sharpness(self) -> float:
        """The R of a short branch."""
        R1, R2, _ = self.MPCurveParams or _CURVE
        return float(R2 * self.yield_strain**R1)

    @property
    def rounding(self) -> float:
        return (self.MPCurveParams or _CURVE)[2]

    @property
    def plateau_loss(self) -> float:
        return self.IsoHard[0] if self.IsoHard else 0.0

    @property
    def least_plateau(self) -> float:
        return max(self.IsoHard[1], 1e-6) if self.IsoHard else 1.0

    @property
    def slenderness(self) -> float:
        return max(option[0] if option else 0.0 for option in (self.GABuck, self.DMBuck))

    @property
    def unbuckled(self) -> float:
        return min(max(self.GABuck[2], 0.0), 1.0) if self.GABuck else 0.0

    @property
    def pivot(self) -> float:
        return self.GABuck[3] if self.GABuck else 0.0

    @property
    def adjustment(self) -> float:
        return self.DMBuck[1] if self.DMBuck and self.DMBuck[0] else 0.0

    @property
    def ductility(self) -> float:
        return self.CMFatigue[0] if self.CMFatigue and self.CMFatigue[1] else 0.0

    @property
    def fatigue_power(self) -> float:
        return 1 / self.CMFatigue[1] if self.CMFatigue and self.ductility else 0.0

    @property
    def weakening(self) -> float:
        """The share of its strength that the bar has lost when it breaks."""
        Cd = self.CMFatigue[2] if self.CMFatigue else 0.0
        return float((self.ductility / Cd) ** self.fatigue_power) if Cd and self.ductility else 0.0

    def json(self) -> dict[str, Any]:
        constants = {"E": self.Es, "Eh": self.Esh, "fy": self.fy, "fu": self.fu, "epsh": self.esh, "epsu": self.eult}
        return {"type": self.class_name, **constants}

    def initial_state(self) -> dict[str, float]:
        backbone = SimpleNamespace()
        set_plateau(self, backbone, 1.0)
        return {"tangent": self.modulus, **vars(backbone)}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        stretch = 1 + max(strain, _SHORTEST)
        natural = math.log1p(max(strain, _SHORTEST))
        step = natural - last.natural_strain
        if abs(step) < NO_STEP:
            return
        trial.heading = heading = math.copysign(1.0, step)
        may_step_back = -heading * natural <= self.yield_strain
        is_elastic = last.peak_strain == 0 and abs(last.natural_strain) <= _ROUNDING_ENDS * self.yield_strain
        if heading == -last.heading and not (is_elastic and may_step_back):
            reverse(self, trial, heading, last.natural_strain, last.true_stress, natural)
            level = int(trial.level)
            trial.cycle_start[level], trial.cycle_range[level] = last.plastic_strain, 0.0
        level = _pass_ends(self, trial, natural)
        stress, tangent = on_branch(trial, level, natural) if level else on_side(self, trial, heading, natural)
        trial.natural_strain, trial.true_stress = natural, stress
        _count_half_cycle(self, trial, level, natural, stress)
        if self.adjustment > 0:
            stress, tangent = dhakal_maekawa(self, trial, natural, stress, tangent)
        elif self.slenderness > 0:
            stress, tangent = gomes_appleton(self, trial, natural, stress, tangent)
        left = max(1 - self.weakening * trial.damage - max(trial.damage - 1, 0.0) / _BREAKING, 0.0)
        trial.stress, trial.tangent = left * stress / stretch, left * (tangent - trial.true_stress) / stretch**2
