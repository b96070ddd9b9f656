"""Hysteretic's loops on an envelope of up to seven points, which damage can shrink: HystereticSM.

Damage is reckoned otherwise than in Hysteretic. It comes from the ductility of the side ahead, and moves the target
only by as much as it exceeds the greatest damage so far, on either side.

The law is written once, for a step towards the side `ahead`, in strains and stresses that are positive on that side.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY
from functools import cached_property
from itertools import pairwise
from math import inf
from typing import Any

from dsl.errors import TclError
from interpreter.arrays import Ints
from interpreter.compiled import kernel
from interpreter.declaration.arguments import Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.forms import form
from interpreter.declaration.records import declared
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import MaterialBatch
from interpreter.materials.uniaxial.hysteretic.hysteretic import FLAT, FURTHEST, Envelopes, reload, unload
from interpreter.materials.uniaxial.hysteretic.hysteretic_sm_responses import HystereticSMBatch
from interpreter.materials.uniaxial.point_law import NO_STEP, CompiledMaterial, Sides, State
from interpreter.materials.uniaxial.polyline import slopes_between

SPENT_ENVELOPE = Difference(
    "A `HystereticSM` material, once it is beyond a last point of zero stress",
    "reloads either from that point or at once, as round-off decides",
    "reloads from that point",
    "give the last point a small stress",
)
GREATEST_RATIOS = Difference(
    "The responses of `HystereticSM` whose names have DCRMax",
    "uses the strain that was left after the last unloading",
    "uses the greatest strain, as the manual says",
)

_POINTS = 7
# The least share of an envelope that damage leaves.
_REMNANT = 1e-9


@declared("uniaxialMaterial HystereticSM", class_name="HystereticSMMaterial")
class HystereticSM(CompiledMaterial):
    """An envelope has a stress and a strain for each point. degEnv and rotY have a value for each side."""

    _: KW_ONLY
    posEnv: tuple[float, ...]
    negEnv: tuple[float, ...]
    pinch: Sides = (1.0, 1.0)
    damage: Sides = (0.0, 0.0)
    beta: float = 0.0
    degEnv: Sides = (0.0, 0.0)
    rotY: Sides = (0.0, 0.0)
    defoLimitStates: tuple[float, ...] = ()
    forceLimitStates: tuple[float, ...] = ()

    # For each side: the strain that reloading aims at, the one that it starts from, the greatest one reached, and the
    # share of the envelope that damage has left.
    state = "heading", "energy", "worst_damage", ("peaks", 2), ("releases", 2), ("extremes", 2), ("remains", 2)

    def check(self, builder: Builder) -> None:
        for name, sign, numbers in ("posEnv", 1, self.posEnv), ("negEnv", -1, self.negEnv):
            if len(numbers) % 2 or not 2 <= len(numbers) // 2 <= _POINTS:
                raise TclError(
                    f"HystereticSM's -{name} has {len(numbers)} numbers",
                    f"Give a stress and a strain for each of 2 to {_POINTS} points.",
                )
            if sign * numbers[0] <= 0 or any(sign * (b - a) <= 0 for a, b in pairwise((0.0, *numbers[1::2]))):
                raise TclError(
                    f"the points of HystereticSM's -{name} are out of order or of the wrong sign:"
                    f" {' '.join(f'{number:g}' for number in numbers)}",
                    "Give each as stress, then strain, outwards from the origin, with -negEnv's negative."
                    " For strain first, add -XYorder.",
                )
        if 0 in (*self.defoLimitStates, *self.forceLimitStates):
            raise TclError("a limit state of HystereticSM is 0", "Each is a capacity, by which the demand is divided.")

    def differences(self) -> Iterator[Difference]:
        if 0 in (self.posEnv[-2], self.negEnv[-2]):
            yield SPENT_ENVELOPE

    def response_difference(self, words: Sequence[str]) -> Difference | None:
        return GREATEST_RATIOS if any("DCRMax" in word for word in words) else None

    @cached_property
    def strains(self) -> Envelopes:
        return _filled(self.posEnv[1::2]), _filled([-strain for strain in self.negEnv[1::2]])

    @cached_property
    def stresses(self) -> Envelopes:
        return _filled(self.posEnv[::2]), _filled([-stress for stress in self.negEnv[::2]])

    @property
    def pinchX(self) -> float:
        return self.pinch[0]

    @property
    def pinchY(self) -> float:
        return self.pinch[1]

    @property
    def capacity(self) -> float:
        """The area under both envelopes, with that of the elastic deformation rotY."""
        area = 0.0
        for strains, stresses, rotY in zip(self.strains, self.stresses, self.rotY, strict=True):
            points = zip((-rotY, *strains), (0.0, *stresses), strict=True)
            area += sum((s1 + s0) * (e1 - e0) / 2 for (e0, s0), (e1, s1) in pairwise(points))
        return area

    def json(self) -> dict[str, Any]:
        entry: dict[str, Any] = {"type": self.class_name}
        for letter, sign, strains, stresses in zip("pn", (1, -1), self.strains, self.stresses, strict=True):
            slopes = slopes_between((0.0, *strains), (0.0, *stresses))
            for n, (s, e, E) in enumerate(zip(stresses, strains, slopes, strict=True), 1):
                entry |= {f"s{n}{letter}": sign * s, f"e{n}{letter}": sign * e, f"E{n}{letter}": E}
        names = "pinchX", "pinchY", "damfc1", "damfc2", "energyA", "degEnvp", "degEnvn", "rotYp", "rotYn", "beta"
        values = *self.pinch, *self.damage, self.capacity, *self.degEnv, self.rotY[0], -self.rotY[1], self.beta
        return entry | dict(zip(names, values, strict=True))

    def initial_state(self) -> dict[str, Any]:
        return {"tangent": self.posEnv[0] / self.posEnv[1], "remains": (1.0, 1.0)}

    @classmethod
    def gather(cls, materials: Sequence[HystereticSM], which: Ints, rows: Rows) -> MaterialBatch:
        return HystereticSMBatch(materials, which, rows)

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
            trial.peaks[ahead] = eps
            stress, tangent = _envelope(self, trial, ahead, eps)
        else:
            reverses = last.heading == -sign and old_stress <= 0
            # As in OpenSees, the elastic part of rotY counts towards the ductility only in the step of the reversal.
            elastic_part = -old_stress * self.rotY[behind] / self.stresses[behind][0] if reverses else 0.0
            unloading = _unloading_slope(self, trial, behind, last.peaks[behind] + elastic_part)
            if reverses:
                trial.releases[ahead] = old_eps - old_stress / unloading
                _add_damage(self, trial, ahead, last.energy - old_stress**2 / (2 * unloading))
            peak = trial.peaks[ahead] = min(max(trial.peaks[ahead], self.strains[ahead][0]), FURTHEST)
            if eps < trial.releases[ahead]:
                stress, tangent = unload(old_stress, eps - old_eps, unloading, _line(self, trial, behind, 0)[2])
            else:
                release = max(trial.releases[ahead], -_exhausted_at(self, trial, behind))
                ends = release, peak, _envelope(self, trial, ahead, peak)[0]
                elastic = _unloading_slope(self, trial, ahead, last.peaks[ahead])
                stress, tangent = reload(self, ends, old_stress, old_eps, eps, elastic, _line(self, trial, ahead, 0)[2])
        trial.stress, trial.tangent, trial.heading = sign * stress, tangent, sign
        trial.extremes[ahead] = max(last.extremes[ahead], eps)
        trial.energy += (old_stress + stress) * (eps - old_eps) / 2


@form(
    "uniaxialMaterial HystereticSM",
    example="uniaxialMaterial HystereticSM 9 -posEnv 50 0.01 60 0.03 62 0.05 20 0.1 -pinch 0.8 0.2 -damage 0.01 0.05",
    shown={
        "-posEnv": "s1p e1p s2p e2p ...",
        "-negEnv": "s1n e1n s2n e2n ...",
        "-posEnvXY": "e1p s1p e2p s2p ...",
        "-negEnvXY": "e1n s1n e2n s2n ...",
        "-pinch": "pinchX pinchY",
        "-damage": "damage1 damage2",
        "-degEnv": "positive negative",
        "-rotY": "positive negative",
        "asHysteretic": "?s1p e1p ...?",
        "-defoLimitStates": "strain ...",
        "-forceLimitStates": "stress ...",
    },
)
def hysteretic_sm(
    builder: Builder,
    tag: Tag,
    *as_hysteretic: float,
    posEnv: tuple[float, ...] = (),
    negEnv: tuple[float, ...] = (),
    posEnvXY: tuple[float, ...] = (),
    negEnvXY: tuple[float, ...] = (),
    pinch: tuple[float, ...] = (1.0,),
    damage: tuple[float, ...] = (0.0,),
    beta: float = 0.0,
    degEnv: tuple[float, ...] = (0.0,),
    rotY: tuple[float, ...] = (0.0,),
    defoLimitStates: tuple[float, ...] = (),
    forceLimitStates: tuple[float, ...] = (),
    printInput: bool = False,
    XYorder: bool = False,
) -> None:
    """A material that reloads towards its earlier peaks. Its envelope has 2 to 7 points in each direction.

    Each point is a stress and a strain. Without -negEnv, both directions are the same. The numbers may also be given
    without options, in the order of Hysteretic, with the same number of points in each direction. The pinching, damage
    and beta mean the same as in Hysteretic.

    -degEnv makes the envelope shrink beyond its first point, by a fraction that is its value times the damage. A
    negative value reduces the stresses. A positive value reduces the strains too. -rotY is an elastic deformation
    outside the spring, which counts in its ductility.

    The limit states are used only by recorders. With -XYorder, each strain comes before its stress. -printInput is
    accepted, and prints nothing.
    """
    if as_hysteretic:
        count = (len(as_hysteretic) - 4) // 4 * 2
        if count < 4 or len(as_hysteretic) % 4 > 1:
            raise TclError(
                f"HystereticSM has {len(as_hysteretic)} numbers before its options",
                "Give 2 to 7 points (stress, strain) for each side, then pinchX pinchY damage1 damage2, and any beta.",
            )
        posEnv, negEnv, rest = as_hysteretic[:count], as_hysteretic[count : 2 * count], as_hysteretic[2 * count :]
        pinch, damage, beta = rest[:2], rest[2:4], rest[4] if len(rest) > 4 else beta
    positive, negative = posEnvXY or posEnv, negEnvXY or negEnv
    # As in OpenSees, either envelope's XY option turns both round.
    if XYorder or posEnvXY or negEnvXY:
        positive, negative = _swapped(positive), _swapped(negative)
    rotYp, rotYn = _pair("rotY", rotY)
    material = HystereticSM(
        posEnv=positive,
        negEnv=negative or tuple(-number for number in positive),
        pinch=_pair("pinch", pinch),
        damage=_pair("damage", damage),
        beta=beta,
        degEnv=_pair("degEnv", degEnv),
        rotY=(abs(rotYp), abs(rotYn)),
        defoLimitStates=defoLimitStates,
        forceLimitStates=forceLimitStates,
    )
    builder.define(tag, material)


def _pair(option: str, values: tuple[float, ...]) -> Sides:
    """One value stands for both."""
    if len(values) not in (1, 2):
        raise TclError(f"HystereticSM's -{option} has {len(values)} numbers", "Give it one or two.")
    return values[0], values[-1]


def _swapped(numbers: tuple[float, ...]) -> tuple[float, ...]:
    return tuple(numbers[min(n ^ 1, len(numbers) - 1)] for n in range(len(numbers)))


def _filled(values: Sequence[float]) -> tuple[float, ...]:
    """With points added on the last line as in OpenSees. They show in the responses, and as the envelope shrinks."""
    *inner, last = values
    return *inner, *(inner[-1] + n / 10 * (last - inner[-1]) for n in range(len(values), _POINTS)), last


@kernel
def _point(spring: HystereticSM, state: State, side: int, n: int) -> tuple[float, float]:
    first, strain, stress = spring.strains[side][0], spring.strains[side][n], spring.stresses[side][n]
    if n == 0:
        return strain, stress
    share = state.remains[side]
    return first + share * (strain - first) if spring.degEnv[side] > 0 else strain, share * stress


@kernel
def _line(spring: HystereticSM, state: State, side: int, n: int) -> tuple[float, float, float]:
    """The strain and stress at the start of the line that ends at point n, and its slope."""
    e0, s0 = _point(spring, state, side, n - 1) if n else (0.0, 0.0)
    e1, s1 = _point(spring, state, side, n)
    return e0, s0, (s1 - s0) / (e1 - e0)


@kernel
def _envelope(spring: HystereticSM, state: State, side: int, eps: float) -> tuple[float, float]:
    n = 0
    while n < _POINTS and eps > _point(spring, state, side, n)[0]:
        n += 1
    start, stress, slope = _line(spring, state, side, min(n, _POINTS - 1))
    if n == _POINTS and slope <= 0:
        return _point(spring, state, side, n - 1)[1], FLAT * _line(spring, state, side, 0)[2]
    return stress + slope * (eps - start), slope


@kernel
def _exhausted_at(spring: HystereticSM, state: State, side: int) -> float:
    """The strain at which the softening line that holds the side's peak loses all its strength, if it ever does."""
    n = 0
    while n < _POINTS - 1 and state.peaks[side] > _point(spring, state, side, n)[0]:
        n += 1
    start, stress, slope = _line(spring, state, side, n)
    if slope >= 0:
        return inf
    eps = start - stress / slope
    return inf if _envelope(spring, state, side, eps)[0] > 1e-12 * stress else eps


@kernel
def _unloading_slope(spring: HystereticSM, state: State, side: int, peak: float) -> float:
    steepest = 0.0
    for n in range(_POINTS):
        steepest = max(steepest, _line(spring, state, side, n)[2])
    return float(steepest / max((peak / (spring.strains[side][0] + spring.rotY[side])) ** spring.beta, 1.0))


@kernel
def _add_damage(spring: HystereticSM, trial: State, ahead: int, dissipated: float) -> None:
    ductility = (trial.peaks[ahead] + spring.rotY[ahead]) / (spring.strains[ahead][0] + spring.rotY[ahead])
    damage = spring.damage[0] * max(ductility - 1, 0.0) + spring.damage[1] * max(dissipated, 0.0) / spring.capacity
    if damage > trial.worst_damage:
        trial.peaks[ahead] *= (1 + damage) / (1 + trial.worst_damage)
        trial.worst_damage = damage
    trial.remains[ahead] = max(1 - abs(spring.degEnv[ahead]) * damage, _REMNANT)
