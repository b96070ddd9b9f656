"""A peak-oriented spring with pinching and damage: Hysteretic.

Reloading aims at the furthest point reached on that side (Clough and Johnston 1966), by way of a pinching point.
Damage moves that target outwards, and unloading grows softer with ductility (Takeda, Sozen and Nielsen 1970).

The law is written once, for a step towards the side `ahead`, in strains and stresses that are positive on that side.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from math import inf
from typing import Any, TypeAlias

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.arguments import Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.forms import form
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import (
    NO_STEP,
    CompiledMaterial,
    Sides,
    State,
)
from interpreter.materials.uniaxial.polyline import slopes_between

# The tangent where the stress is constant, over the initial one. OpenSees has this in place of 0.
FLAT = 1e-9
# Damage compounds at each reversal. This limit on the target's strain keeps it from overflowing.
FURTHEST = 1e16

# For each side, positive first: a value for each of the envelope's three points, or for the lines that end at them.
Envelopes: TypeAlias = tuple[Sequence[float], Sequence[float]]


@declared(
    "uniaxialMaterial Hysteretic",
    example="uniaxialMaterial Hysteretic 9 50 0.01 60 0.05 20 0.1 -50 -0.01 -60 -0.05 -20 -0.1 0.8 0.2 0 0",
    class_name="HystereticMaterial",
    json_keys={"damage1": "damfc1", "damage2": "damfc2"},
)
class Hysteretic(CompiledMaterial):
    """A material that reloads towards its earlier peaks. Its envelope has three points in each direction.

    Each point is a stress s and a strain e, in the positive (p) or the negative (n) direction. pinchX and pinchY pinch
    the reloading path in strain and in stress. If both are 1, there is no pinching.

    damage1 and damage2 move the target of reloading outwards: damage1 with the ductility, and damage2 with the
    dissipated energy. The unloading stiffness is multiplied by the ductility to the power -beta.
    """

    s1p: float
    e1p: float
    s2p: float
    e2p: float
    s3p: float
    e3p: float
    s1n: float
    e1n: float
    s2n: float
    e2n: float
    s3n: float
    e3n: float
    pinchX: float
    pinchY: float
    damage1: float
    damage2: float
    beta: float = 0.0

    # For each side: the strain that reloading aims at, and the one that it starts from.
    state = "heading", "energy", ("peaks", 2), ("releases", 2)

    def check(self, builder: Builder) -> None:
        _check_order((self.e1p, self.e2p, self.e3p), (self.e1n, self.e2n, self.e3n))
        if self.s1p < 0 or self.s1n > 0:
            builder.warn("Hysteretic's first stress and strain have opposite signs. s1p is positive, and s1n negative")

    @property
    def strains(self) -> Envelopes:
        return (self.e1p, self.e2p, self.e3p), (-self.e1n, -self.e2n, -self.e3n)

    @property
    def stresses(self) -> Envelopes:
        return (self.s1p, self.s2p, self.s3p), (-self.s1n, -self.s2n, -self.s3n)

    @cached_property
    def slopes(self) -> Envelopes:
        positive, negative = (slopes_between((0.0, *self.strains[n]), (0.0, *self.stresses[n])) for n in (0, 1))
        return positive, negative

    @property
    def steepest(self) -> Sides:
        return max(self.slopes[0]), max(self.slopes[1])

    @property
    def capacity(self) -> float:
        """The area under both envelopes."""
        sides = (pairwise(zip((0.0, *self.strains[n]), (0.0, *self.stresses[n]), strict=True)) for n in (0, 1))
        return sum(sum((s1 + s0) * (e1 - e0) / 2 for (e0, s0), (e1, s1) in lines) for lines in sides)

    def json(self) -> dict[str, Any]:
        slopes = {f"E{n + 1}{letter}": self.slopes[side][n] for side, letter in enumerate("pn") for n in range(3)}
        return super().json() | slopes | {"energyA": self.capacity}

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.slopes[0][0]}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step = strain - last.strain
        if abs(step) < NO_STEP:
            trial.strain = last.strain
            return
        beyond = strain >= last.peaks[0] or -strain >= last.peaks[1]
        forwards = strain >= last.peaks[0] if beyond else step > 0
        sign, ahead, behind = (1.0, 0, 1) if forwards else (-1.0, 1, 0)
        eps, old_eps, old_stress = sign * strain, sign * last.strain, sign * last.stress
        if beyond:
            peak = eps
            stress, tangent = _envelope(self, ahead, eps)
        else:
            peak, peak_behind = last.peaks[ahead], last.peaks[behind]
            elastic, unloading = _unloading_slope(self, ahead, peak), _unloading_slope(self, behind, peak_behind)
            if last.heading == -sign and old_stress <= 0:
                trial.releases[ahead] = old_eps - old_stress / unloading
                ductility = peak_behind / self.strains[behind][0]
                if ductility > 1:
                    dissipated = last.energy - old_stress**2 / (2 * unloading)
                    peak *= 1 + self.damage1 * (ductility - 1) + self.damage2 * dissipated / self.capacity
            peak = min(max(peak, self.strains[ahead][0]), FURTHEST)
            target = _envelope(self, ahead, peak)[0]
            unloaded = trial.releases[ahead]
            release = max(unloaded, -_exhausted_at(self, behind, peak_behind))
            if eps < unloaded:
                stress, tangent = unload(old_stress, eps - old_eps, unloading, self.slopes[behind][0])
            else:
                ends = release, peak, target
                stress, tangent = reload(self, ends, old_stress, old_eps, eps, elastic, self.slopes[ahead][0])
        trial.stress, trial.tangent, trial.heading, trial.peaks[ahead] = sign * stress, tangent, sign, peak
        trial.energy += (old_stress + stress) * (eps - old_eps) / 2


@form(
    "uniaxialMaterial Hysteretic", example="uniaxialMaterial Hysteretic 9 50 0.01 60 0.05 -50 -0.01 -60 -0.05 1 1 0 0"
)
def bilinear(
    builder: Builder,
    tag: Tag,
    s1p: float,
    e1p: float,
    s2p: float,
    e2p: float,
    s1n: float,
    e1n: float,
    s2n: float,
    e2n: float,
    pinchX: float,
    pinchY: float,
    damage1: float,
    damage2: float,
    beta: float = 0.0,
) -> None:
    """The same material, with an envelope of two points in each direction."""
    _check_order((e1p, e2p), (e1n, e2n))
    positive = s1p, e1p, (s1p + s2p) / 2, (e1p + e2p) / 2, s2p, e2p
    negative = s1n, e1n, (s1n + s2n) / 2, (e1n + e2n) / 2, s2n, e2n
    builder.define(tag, Hysteretic(*positive, *negative, pinchX, pinchY, damage1, damage2, beta))


def _check_order(positive: tuple[float, ...], negative: tuple[float, ...]) -> None:
    for sign, strains in (1, positive), (-1, negative):
        if any(sign * after <= sign * before for before, after in pairwise((0.0, *strains))):
            side, order = ("positive", "0 < e1p < e2p < e3p") if sign > 0 else ("negative", "0 > e1n > e2n > e3n")
            raise TclError(
                f"the strains of Hysteretic's {side} envelope are out of order: {', '.join(f'{e:g}' for e in strains)}",
                f"Give each point as stress, then strain, with {order}.",
            )


@kernel
def unload(old_stress: float, step: float, slope: float, first_slope: float) -> tuple[float, float]:
    """The stress and tangent while the side behind is still loaded."""
    stress = old_stress + slope * step
    return (stress, slope) if stress < 0 else (0.0, FLAT * first_slope)


@kernel
def reload(
    spring: Any,
    ends: tuple[float, float, float],
    old_stress: float,
    old_eps: float,
    eps: float,
    elastic: float,
    first_slope: float,
) -> tuple[float, float]:
    """The stress and tangent on the way to the pinched path, or on it.

    `ends` has the strain at which that path leaves zero stress, and the strain and stress that it aims at.
    """
    release, peak, target = ends
    pinch_stress = spring.pinchY * target
    # With a pinchX of 1, the pinching point is on the line that unloads from the target.
    pinch = release + spring.pinchX * (peak - (target - pinch_stress) / elastic - release)
    if eps < pinch and eps <= release:
        return 0.0, FLAT * first_slope
    if eps < pinch:
        tangent = pinch_stress / (pinch - release)
        stress = tangent * (eps - release)
    else:
        tangent = (target - pinch_stress) / (peak - pinch)
        stress = pinch_stress + tangent * (eps - pinch)
    elastic_stress = old_stress + elastic * (eps - old_eps)
    return (elastic_stress, elastic) if elastic_stress < stress else (stress, tangent)


@kernel
def _envelope(spring: Hysteretic, side: int, eps: float) -> tuple[float, float]:
    strains, stresses, slopes = spring.strains[side], spring.stresses[side], spring.slopes[side]
    if eps <= strains[0]:
        return slopes[0] * eps, slopes[0]
    if eps <= strains[1]:
        return stresses[0] + slopes[1] * (eps - strains[0]), slopes[1]
    if eps <= strains[2] or slopes[2] > 0:
        return stresses[1] + slopes[2] * (eps - strains[1]), slopes[2]
    return stresses[2], FLAT * slopes[0]


@kernel
def _exhausted_at(spring: Hysteretic, side: int, peak: float) -> float:
    """The strain at which the softening branch that holds `peak` loses all its strength, if it ever does."""
    strains, stresses, slopes = spring.strains[side], spring.stresses[side], spring.slopes[side]
    if strains[0] < peak <= strains[1] and slopes[1] < 0:
        eps = strains[0] - stresses[0] / slopes[1]
    elif peak > strains[1] and slopes[2] < 0:
        eps = strains[1] - stresses[1] / slopes[2]
    else:
        return inf
    return inf if _envelope(spring, side, eps)[0] > 0 else eps


@kernel
def _unloading_slope(spring: Hysteretic, side: int, peak: float) -> float:
    return float(spring.steepest[side] / max((peak / spring.strains[side][0]) ** spring.beta, 1.0))
