"""A pinched spring that loses stiffness and strength: Pinching4.

The model is that of Lowes, Mitra and Altoontash (2003), PEER report 2003/10. From each reversal a path of up to three
lines unloads, slips, and reloads to a target on the envelope. Three damage indices grow with the greatest deformation,
and with the energy or the number of cycles. A path takes them as they were at its reversal.

The law is written once, for a step towards the side `ahead`, in strains and stresses that are positive on that side.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, TypeAlias

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive, Tag, choice
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.forms import form
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.base import Stepping
from interpreter.materials.uniaxial.hysteretic.ranges import require
from interpreter.materials.uniaxial.point_law import CompiledMaterial, Sides, State

LEVEL_LINE = Difference(
    "A `Pinching4` material with equal forces at two neighbouring points, or with rForceP and uForceP both 0",
    "jumps from the horizontal line to the extension of the next line",
    "follows the horizontal line",
    "make the two values differ slightly",
)
ELASTIC_ROUND_OFF = Difference(
    "A `Pinching4` material before it yields, with energy to the power 0, or uForce 0 and rDisp 0 or less",
    "lets round-off decide its damage or its path",
    "ignores the round-off",
    "give them small positive values",
)
DISCARDED_REVERSAL = Difference(
    "A `Pinching4` material with gK or gF damage, in a step whose iterations turn back and then go on",
    "keeps the damage that a reversal would bring, so that forces can differ by up to a fifth",
    "counts only the converged strain",
)

# A smaller step is no reversal.
_LEAST_STEP = 1e-12
# The envelopes share one line through the origin, up to this share of the greater first deformation.
_SHARED = 1e-4
# An envelope that does not end rising gains a tenth of its last force by this multiple of its last deformation.
_FAR = 1e6
# As a share of a strain or an energy.
_ROUND_OFF = 1e-12

Point: TypeAlias = tuple[float, float]
DamageType = Annotated[str, choice("energy", "cycle", "damageEnergy", "damageCycle")]
_DEGRADATION = "1 0.2 0.3 0.2 0.9 0.5 0.5 2 2 0.5 1 0 1 1 0.9 10 energy"


@declared(
    "uniaxialMaterial Pinching4",
    example="uniaxialMaterial Pinching4 9 40 0.001 80 0.005 90 0.012 30 0.03 -30 -0.001 -70 -0.005 -80 -0.012 -20 -0.03"
    f" 0.5 0.25 0.05 0.5 0.25 0.05 {_DEGRADATION}",
    class_name="Pinching4Material",
)
class Pinching4(CompiledMaterial):
    """A material with pinched loops that degrades. Its envelope has four points in each direction.

    Each point is a force f and a deformation d, in the positive (P) or the negative (N) direction. The material unloads
    to uForce times the strength in the direction that it is moving towards. It then slips to the point whose
    deformation and force are rDisp and rForce times those of the earlier peak.

    There are three kinds of damage: gK reduces the unloading stiffness, gD moves the peak outwards, and gF lowers the
    envelope. Each damage index is g1 × deformation^g3 + g2 × use^g4, and is at most gLim. The deformation is a fraction
    of that of the last point.

    If the last word is `cycle`, the use is the number of cycles. If it is `energy`, the use is the dissipated energy,
    divided by gE times the area under the envelope.
    """

    ePf1: Positive
    ePd1: Positive
    ePf2: float
    ePd2: float
    ePf3: float
    ePd3: float
    ePf4: float
    ePd4: float
    eNf1: float
    eNd1: float
    eNf2: float
    eNd2: float
    eNf3: float
    eNd3: float
    eNf4: float
    eNd4: float
    rDispP: float
    rForceP: float
    uForceP: float
    rDispN: float
    rForceN: float
    uForceN: float
    gK1: float
    gK2: float
    gK3: float
    gK4: float
    gKLim: float
    gD1: float
    gD2: float
    gD3: float
    gD4: float
    gDLim: float
    gF1: float
    gF2: float
    gF3: float
    gF4: float
    gFLim: float
    gE: NotNegative
    dmgType: DamageType

    state = (
        "heading",
        "on_path",
        # The ends of the path, as (strain, stress).
        ("start", 2),
        ("target", 2),
        # For each side, the greatest deformation so far, counted when the envelope is left.
        ("demands", 2),
        "energy",
        "cycles",
        # The damage to unloading, reloading and strength, as it is now. The first and last act from a reversal on.
        ("damage", 3),
        "softening",
        "weakening",
    )

    def check(self, builder: Builder) -> None:
        require(self, "negative", "eNf1", "eNd1")
        for letter, sign, strains in zip("PN", (1, -1), self.strains, strict=True):
            for point, (before, after) in enumerate(pairwise(strains[1:5]), 2):
                if after < before:
                    raise TclError(
                        f"Pinching4's e{letter}d{point} is {sign * after:g}, which is not beyond"
                        f" e{letter}d{point - 1}, {sign * before:g}",
                        "Give each point as force, then deformation, outwards from the origin.",
                    )
        self.dmgType = self.dmgType.lower().removeprefix("damage")

    def differences(self) -> Iterator[Difference]:
        jumps = any(f[n] == f[n + 1] != f[n + 2] for f in self.stresses for n in (1, 2))
        if jumps or self.rForceP == self.uForceP == 0:
            yield LEVEL_LINE
        sudden = not self.counts_cycles and any(g2 != 0 and g4 == 0 < limit for _, g2, _, g4, limit in self.degradation)
        if sudden or any(rDisp <= 0 == uForce for rDisp, _, uForce in self.pinching):
            yield ELASTIC_ROUND_OFF

    def differences_in(self, stepping: Stepping) -> Iterator[Difference]:
        unloading, _, strength = self.degradation
        if stepping.tries_again and any(limit and (g1 or g2) for g1, g2, _, _, limit in (unloading, strength)):
            yield DISCARDED_REVERSAL

    @property
    def stiffnesses(self) -> Sides:
        return self.ePf1 / self.ePd1, self.eNf1 / self.eNd1

    @cached_property
    def strains(self) -> tuple[Sequence[float], ...]:
        """For each side: the end of the shared line, the four points, and one far beyond them."""
        shared = _SHARED * max(self.ePd1, -self.eNd1)
        positive = self.ePd1, self.ePd2, self.ePd3, self.ePd4
        negative = -self.eNd1, -self.eNd2, -self.eNd3, -self.eNd4
        return tuple((shared, *side, _FAR * side[3]) for side in (positive, negative))

    @cached_property
    def stresses(self) -> tuple[Sequence[float], ...]:
        positive = self.ePf1, self.ePf2, self.ePf3, self.ePf4
        negative = -self.eNf1, -self.eNf2, -self.eNf3, -self.eNf4
        sides = []
        for (shared, _, _, d3, d4, far), (f1, f2, f3, f4) in zip(self.strains, (positive, negative), strict=True):
            last = f4 + (f4 - f3) / (d4 - d3) * (far - d4) if f4 > f3 and d4 > d3 else 1.1 * f4
            sides.append((shared * max(self.stiffnesses), f1, f2, f3, f4, last))
        return tuple(sides)

    @property
    def pinching(self) -> tuple[Sequence[float], ...]:
        return (self.rDispP, self.rForceP, self.uForceP), (self.rDispN, self.rForceN, self.uForceN)

    @property
    def degradation(self) -> tuple[Sequence[float], ...]:
        return tuple(tuple(getattr(self, f"g{index}{n}") for n in (1, 2, 3, 4, "Lim")) for index in "KDF")

    @property
    def counts_cycles(self) -> bool:
        return self.dmgType == "cycle"

    @property
    def capacity(self) -> float:
        """The energy at which all damage reaches its limit."""
        sides = (
            zip((0.0, *d[:5]), (0.0, *f[:5]), strict=True) for d, f in zip(self.strains, self.stresses, strict=True)
        )
        return self.gE * max(sum((f0 + f1) * (d1 - d0) / 2 for (d0, f0), (d1, f1) in pairwise(side)) for side in sides)

    def initial_state(self) -> dict[str, Any]:
        return {"tangent": max(self.stiffnesses), "demands": (self.ePd1, -self.eNd1)}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step = strain - last.strain
        if step == 0:
            return
        if last.heading == 0:
            if abs(strain) > self.strains[0][0]:
                trial.heading = 1.0 if strain > 0 else -1.0
        elif step * last.heading <= -_LEAST_STEP:
            _reverse(self, last, trial)
        sign, ahead = (-1.0, 1) if trial.heading < 0 else (1.0, 0)
        if sign * strain > trial.target[0]:
            trial.on_path = 0.0
        if trial.heading == 0:
            stress, tangent = last.tangent * strain, last.tangent
        elif trial.on_path:
            stress, tangent = _follow_path(self, last, trial, ahead, sign * strain)
        else:
            stress, tangent = _envelope(self, ahead, sign * strain, trial.weakening)
        trial.stress, trial.tangent = sign * stress, tangent
        trial.energy += (last.stress + trial.stress) * step / 2
        trial.cycles += abs(step) / (4 * max(trial.demands[0], trial.demands[1]))
        _update_damage(self, last, trial, ahead)


@form(
    "uniaxialMaterial Pinching4",
    example=f"uniaxialMaterial Pinching4 9 40 0.001 80 0.005 90 0.012 30 0.03 0.5 0.25 0.05 {_DEGRADATION}",
)
def symmetric(
    builder: Builder,
    tag: Tag,
    ePf1: Positive,
    ePd1: Positive,
    ePf2: float,
    ePd2: float,
    ePf3: float,
    ePd3: float,
    ePf4: float,
    ePd4: float,
    rDispP: float,
    rForceP: float,
    uForceP: float,
    gK1: float,
    gK2: float,
    gK3: float,
    gK4: float,
    gKLim: float,
    gD1: float,
    gD2: float,
    gD3: float,
    gD4: float,
    gDLim: float,
    gF1: float,
    gF2: float,
    gF3: float,
    gF4: float,
    gFLim: float,
    gE: NotNegative,
    dmgType: DamageType,
) -> None:
    """The same material, with one envelope of four points for both directions."""
    positive = ePf1, ePd1, ePf2, ePd2, ePf3, ePd3, ePf4, ePd4
    negative = -ePf1, -ePd1, -ePf2, -ePd2, -ePf3, -ePd3, -ePf4, -ePd4
    pinching = rDispP, rForceP, uForceP
    degradation = gK1, gK2, gK3, gK4, gKLim, gD1, gD2, gD3, gD4, gDLim, gF1, gF2, gF3, gF4, gFLim
    builder.define(tag, Pinching4(*positive, *negative, *pinching, *pinching, *degradation, gE, dmgType))


@kernel
def _slope(a: Point, b: Point) -> float:
    return (b[1] - a[1]) / (b[0] - a[0])


@kernel
def _envelope(spring: Pinching4, side: int, eps: float, weakening: float) -> tuple[float, float]:
    strains, stresses, n = spring.strains[side], spring.stresses[side], 1
    while n < 5 and eps > strains[n]:
        n += 1
    slope = _slope((strains[n - 1], stresses[n - 1]), (strains[n], stresses[n]))
    return (1 - weakening) * (stresses[n - 1] + slope * (eps - strains[n - 1])), (1 - weakening) * slope


@kernel
def _reverse(spring: Pinching4, last: State, trial: State) -> None:
    """Start a path at the committed point."""
    sign, ahead, behind = (1.0, 0, 1) if last.heading < 0 else (-1.0, 1, 0)
    reach = 1 + last.damage[1]
    if not last.on_path:
        trial.demands[behind] = max(-sign * last.strain, last.demands[behind] * max(reach, 1.0))
    target = reach * last.demands[ahead]
    # As in OpenSees, one step from a path to beyond its successor's end brings no new damage.
    if not last.on_path or sign * trial.strain <= target:
        trial.softening, trial.weakening = last.damage[0], last.damage[2]
    trial.heading, trial.on_path = sign, 1.0
    trial.start[0], trial.start[1] = sign * last.strain, sign * last.stress
    trial.target[0], trial.target[1] = target, _envelope(spring, ahead, target, trial.weakening)[0]


@kernel
def _pinch_stresses(spring: Pinching4, trial: State, ahead: int) -> tuple[float, float]:
    """Where unloading ends, and where reloading begins."""
    rForce, uForce = spring.pinching[ahead][1], spring.pinching[ahead][2]
    third, fourth = (1 - trial.weakening) * spring.stresses[ahead][3], (1 - trial.weakening) * spring.stresses[ahead][4]
    past_third = trial.demands[ahead] > spring.strains[ahead][3]
    unloaded = uForce * (fourth if past_third else third)
    if rForce - uForce > 1e-8 or (uForce == 0 and ahead == 0):
        return unloaded, rForce * trial.target[1]
    # With no room between the two ratios, OpenSees reloads from the envelope's last force, or higher.
    return unloaded, (1 + 1e-6) * max(uForce * (trial.target[1] if past_third else third), fourth)


@kernel
def _corners(spring: Pinching4, last: State, trial: State, ahead: int) -> tuple[Point, Point]:
    """The path's two inner points. One that it does not have is at its start."""
    start, target = (trial.start[0], trial.start[1]), (trial.target[0], trial.target[1])
    if start[0] >= 0:
        return start, start
    unloading = spring.stiffnesses[1 - ahead] * (1 - trial.softening)
    # The side ahead softens one step after the reversal.
    steepest = spring.stiffnesses[ahead] * (1 - last.softening)
    low, high = _pinch_stresses(spring, trial, ahead)
    unloaded, reloading = (start[0] + (low - start[1]) / unloading, low), (spring.pinching[ahead][0] * target[0], high)
    if _slope(reloading, target) > steepest:
        reloading = target[0] - (target[1] - high) / steepest, high
    slip = _slope(unloaded, reloading)
    if reloading[0] < start[0]:
        return start, start
    if unloaded[0] < start[0]:
        unloaded = start
    elif slip > max(unloading, steepest):
        return start, start
    elif reloading[0] < unloaded[0] or slip < 0:
        # The slip would run backwards or downhill. A point on the wrong side of the origin goes, or else both move.
        if unloaded[0] > -_ROUND_OFF * start[0]:
            unloaded = start
        elif reloading[0] < 0:
            reloading = unloaded
        else:
            mean = (low + high) / 2
            low, high = mean - abs(mean) / 100, mean + abs(mean) / 100
            unloaded = start[0] + (low - start[1]) / unloading, low
            reloading = target[0] - (target[1] - high) / _slope(reloading, target), high
    if _rises(start, unloaded) and _rises(unloaded, reloading) and _rises(reloading, target):
        return unloaded, reloading
    # The path is then straight, unless that would pass below the origin: in true signs, whichever way it heads.
    below = trial.heading * (start[1] * target[0] - target[1] * start[0]) < 0
    return start, (0.0, 0.0) if below else start


@kernel
def _rises(a: Point, b: Point) -> bool:
    return b[0] >= a[0] and b[1] >= a[1]


@kernel
def _follow_path(spring: Pinching4, last: State, trial: State, ahead: int, eps: float) -> tuple[float, float]:
    unloaded, reloading = _corners(spring, last, trial, ahead)
    start = trial.start[0], trial.start[1]
    if eps <= unloaded[0] and unloaded[0] > start[0]:
        a, b = start, unloaded
    elif eps <= reloading[0] and reloading[0] > unloaded[0]:
        a, b = unloaded, reloading
    else:
        a, b = reloading, (trial.target[0], trial.target[1])
    slope = _slope(a, b)
    return a[1] + slope * (eps - a[0]), slope


@kernel
def _update_damage(spring: Pinching4, last: State, trial: State, ahead: int) -> None:
    ultimate = max(spring.strains[0][4], spring.strains[1][4])
    if abs(trial.strain) >= ultimate:
        return
    side = 0 if trial.strain > 0 else 1
    softening = last.softening if side == ahead else trial.softening
    dissipated = trial.energy - trial.stress**2 / (2 * spring.stiffnesses[side] * (1 - softening))
    # A small power would make real damage of the round-off in an elastic spring's energy.
    use = dissipated / spring.capacity if dissipated > _ROUND_OFF * abs(trial.energy) else 0.0
    use = trial.cycles if spring.counts_cycles else use
    deformation = max(trial.demands[0], trial.demands[1]) / ultimate
    for index in range(3):
        g = spring.degradation[index]
        damage = g[0] * deformation ** g[2] + (g[1] * use ** g[3] if use > 0 else 0.0)
        trial.damage[index] = min(damage, g[4]) if trial.energy < spring.capacity else g[4]
    # Unloading is never softer than the line from either side's peak to the origin.
    for side in range(2):
        peak = trial.demands[side]
        secant = _envelope(spring, side, peak, trial.weakening if side == ahead else last.weakening)[0] / peak
        trial.damage[0] = min(trial.damage[0], max(0.0, 1 - secant / spring.stiffnesses[side]))
