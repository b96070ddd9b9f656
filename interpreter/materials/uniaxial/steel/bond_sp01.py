"""The stress of an anchored bar against its slip, by Zhao and Sritharan (2007): Bond_SP01.

It unloads elastically, and reloads along an S-shaped curve to the furthest point that it has reached on that side.
"""

from __future__ import annotations

import math

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.arguments import Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State
from interpreter.materials.uniaxial.steel.menegotto_pinto import rounded_corner

TENSION, COMPRESSION = range(2)
# The exponent of the envelope, which is just over 1 so that it ends level.
_ENVELOPE_R = 1.01
# OpenSees takes the side that is loaded second to have slipped this far already, whatever the units.
_FIRST_TARGET = 0.0040477147455


@kernel
def _rise(share: float, steepness: float, R: float) -> tuple[float, float]:
    """A curve from (0, 0) to (1, 1) that starts with this steepness, and its slope as a share of that."""
    secant, slope = rounded_corner(steepness * share / (1 - share), R)
    return secant * steepness * share / (1 - share), slope / (1 - share) ** 2


@kernel
def _envelope(bar: Bond_SP01, slip: float) -> tuple[float, float]:
    K, size = bar.Fy / bar.Sy, abs(slip)
    if size <= bar.Sy:
        return K * slip, K
    if size >= bar.Su:
        return math.copysign(bar.Fu, slip), 0.0
    rise, slope = _rise((size - bar.Sy) / (bar.Su - bar.Sy), bar.b * (bar.Su - bar.Sy) / bar.Sy, _ENVELOPE_R)
    return math.copysign(bar.Fy + (bar.Fu - bar.Fy) * rise, slip), bar.b * K * slope


@declared(
    "uniaxialMaterial Bond_SP01",
    aliases=("Bond",),
    example="uniaxialMaterial Bond_SP01 9 66 0.019 95 0.66 0.4 0.65",
    json_keys={"Fy": "fy", "Sy": "sy", "Fu": "fu", "Su": "su", "b": "Kz", "la": "lba"},
)
class Bond_SP01(CompiledMaterial):
    """The stress of an anchored bar against its slip at the face of a footing or joint, for a zeroLengthSection.

    The bar yields at the stress Fy and the slip Sy, and reaches its ultimate stress Fu at the slip Su. b sets the
    hardening just after yield, and is usually 0.3 to 0.5. R sets the pinching, and is usually 0.5 to 1. As in OpenSees,
    Cd, db, fc and la have no effect.
    """

    Fy: Positive
    Sy: Positive
    Fu: Positive
    Su: Positive
    b: Positive
    R: Positive
    Cd: float | None = None
    db: float | None = None
    fc: float | None = None
    la: float | None = None

    # It is OpenSees' tangent, which leaves out how the curves are scaled and how their exponent grows.
    has_exact_tangent = False

    # A reloading curve starts at (`start_slip`, `start_stress`). `furthest` is each side's greatest slip.
    state = "heading", "start_slip", "start_stress", "yielded", ("furthest", 2)

    def check(self, builder: Builder) -> None:
        name = f"uniaxialMaterial {self.tag}"
        if self.Su <= self.Sy:
            cause = f"{name}: Su ({self.Su:g}) must be greater than Sy ({self.Sy:g})"
            raise TclError(cause, "The slip at the bar's strength is usually 30 to 40 times that at yield.")
        if self.Fu < self.Fy:
            cause = f"{name}: Fu ({self.Fu:g}) must not be less than Fy ({self.Fy:g})"
            raise TclError(cause, "The order is Fy Sy Fu Su b R.")

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.Fy / self.Sy, "furthest": _FIRST_TARGET}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step, K = strain - last.strain, self.Fy / self.Sy
        if step == 0:
            return
        heading, side = (1.0, TENSION) if step > 0 else (-1.0, COMPRESSION)
        if heading != last.heading:
            trial.heading, trial.start_slip, trial.start_stress = heading, last.strain, last.stress
            if heading * last.stress < 0:
                trial.start_slip, trial.start_stress = last.strain - last.stress / K, 0.0
        if last.heading == 0:
            trial.furthest[side] = 0.0
        target = heading * trial.furthest[side]
        trial.furthest[side] = max(trial.furthest[side], heading * strain)
        trial.yielded = last.yielded or abs(strain) > self.Sy
        if heading * (strain - target) >= 0 or not last.yielded:
            trial.stress, trial.tangent = _envelope(self, strain)
        elif heading * (strain - trial.start_slip) <= 0:
            trial.stress, trial.tangent = K * (strain - trial.start_slip), K
        else:
            peak, span = _envelope(self, target)[0], target - trial.start_slip
            share = (strain - trial.start_slip) / span
            rise, slope = _rise(share, K * span / peak, self.R + (_ENVELOPE_R - self.R) * share ** (1 / self.R**2))
            trial.stress, trial.tangent = trial.start_stress + (peak - trial.start_stress) * rise, K * slope
