"""The steel of Zsarnóczay (2013), made for buckling-restrained braces: Steel4.

A branch is the sum of two Menegotto-Pinto curves from the last reversal: one turns at the yield stress, and the other
takes away the hardening at the ultimate stress. The yield stress is a backstress plus or minus a radius, which grows
with the strain beyond the corners.
"""

from __future__ import annotations

import math
from dataclasses import KW_ONLY
from typing import Any, NamedTuple

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.arguments import Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import NO_STEP, CompiledMaterial, Sides, State
from interpreter.materials.uniaxial.steel.menegotto_pinto import rounded_corner

TENSION, COMPRESSION = range(2)
# A point has its present branch, and then a stack of the long ones before it, up to so many.
PRESENT, _REMEMBERED = 0, 8
_BRANCH = "headings", "start_strain", "start_stress", "backstress", "base_radius"
# A long branch is one of more than so many yield strains. A new branch can rejoin one only within as many.
_LONG = 2.0


class _Option(NamedTuple):
    """The names of an option's numbers, those that -asym adds, and the values of the first if it is left out."""

    names: tuple[str, ...]
    in_compression: tuple[str, ...]
    defaults: tuple[float, ...]


_OPTIONS = {
    "kin": _Option(("b_k", "R_0", "r_1", "r_2"), ("b_kc", "R_0c", "r_1c", "r_2c"), (0.0, 50.0, 0.1, 0.15)),
    "iso": _Option(
        ("b_i", "rho_i", "b_l", "R_i", "l_yp"), ("b_ic", "rho_ic", "b_lc", "R_ic"), (0.0, 1.0, 0.0, 50.0, 0.0)
    ),
    "ult": _Option(("f_u", "R_u"), ("f_uc", "R_uc"), (math.inf, 50.0)),
}
# OpenSees' ultimate stress without -ult, as a multiple of Fy.
_NO_LIMIT = 1e8

LATE_ASYM = Difference(
    "A `Steel4` material with -asym after another option",
    "ignores that option's numbers for compression",
    "uses them",
    "put -asym first",
)


def _requirement(label: str, given: dict[str, float]) -> str:
    """What that number of an option must be, if it is not."""
    name, value = label.removesuffix("c"), given[label]
    is_used = given.get(label.replace("R_i", "b_i")) != 0
    if value <= 0 and (name in ("R_0", "R_u", "f_u") or (name == "R_i" and is_used)):
        return "greater than 0"
    if value < 0 and name in ("r_2", "rho_i", "l_yp"):
        return "0 or more"
    if value > 1 and name == "r_1":
        return "at most 1"
    return "less than 1" if value >= 1 and name == "b_k" else ""


def _sided(flag: str, place: int) -> Any:
    """A property: one of an option's numbers, for tension and for compression."""

    def sides(steel: Steel4) -> Sides:
        option, numbers = _OPTIONS[flag], getattr(steel, flag)
        if numbers is None:
            return option.defaults[place], option.defaults[place]
        return numbers[place], numbers[place + len(option.names) * steel.asym]

    return property(sides)


@kernel
def _isotropic_gain(steel: Steel4, side: int, flow: float) -> tuple[float, float]:
    """What that much strain beyond the corners adds to the radius, and its slope."""
    beyond, first, final = flow - steel.plateau, steel.b_i[side], steel.b_l[side]
    if beyond <= 0 or first == 0:
        return 0.0, 0.0
    secant, slope = rounded_corner(first * steel.E0 * beyond / (steel.rho_i[side] * steel.Fy), steel.R_i[side])
    return steel.E0 * beyond * (final + (first - final) * secant), steel.E0 * (final + (first - final) * slope)


@kernel
def _radius(steel: Steel4, state: State, side: int, branch: int, strain: float) -> tuple[float, float]:
    """At this strain, and its slope."""
    beyond = state.heading * (strain - state.corner)
    gain, slope = _isotropic_gain(steel, side, state.flow + max(beyond, 0.0))
    return state.base_radius[branch] + gain, slope if beyond > 0 else 0.0


@kernel
def _spans(steel: Steel4, state: State, side: int, branch: int, radius: float) -> tuple[float, float]:
    """The strains from a branch's start to the corners at its yield stress and at its ultimate stress."""
    heading, b = state.heading, steel.b_k[side]
    strength = min(heading * state.backstress[branch] + radius, steel.f_u[side])
    to_yield = (heading * strength - state.start_stress[branch]) / steel.E0
    return to_yield, to_yield + heading * ((steel.f_u[side] - strength) / (b * steel.E0) if b > 0 else math.inf)


@kernel
def _on_branch(steel: Steel4, state: State, side: int, branch: int, strain: float) -> tuple[float, float]:
    """The stress and the tangent. A remembered branch is drawn with the present one's R and flow."""
    E, b, along = steel.E0, steel.b_k[side], strain - state.start_strain[branch]
    radius, growth = _radius(steel, state, side, branch, strain)
    to_yield, to_ultimate = _spans(steel, state, side, branch, radius)
    yield_secant, yield_slope = rounded_corner(along / to_yield, state.R)
    ultimate_secant, ultimate_slope = rounded_corner(along / to_ultimate, steel.R_u[side])
    tangent = E * ((1 - b) * yield_slope + b * ultimate_slope)
    if growth != 0 and state.heading * state.backstress[branch] + radius < steel.f_u[side]:
        shares = (yield_secant - yield_slope) / to_yield - (ultimate_secant - ultimate_slope) / to_ultimate
        tangent += growth * (1 - b) * along * shares
    return state.start_stress[branch] + E * along * ((1 - b) * yield_secant + b * ultimate_secant), tangent


@kernel
def _copy_branch(state: State, source: int, target: int) -> None:
    state.headings[target] = state.headings[source]
    state.start_strain[target], state.start_stress[target] = state.start_strain[source], state.start_stress[source]
    state.backstress[target], state.base_radius[target] = state.backstress[source], state.base_radius[source]


@kernel
def _remember(state: State) -> None:
    """Put the present branch on the stack. If that is full, the oldest is lost."""
    if state.remembered > 0 and state.start_strain[int(state.remembered)] == state.start_strain[PRESENT]:
        return  # it has rejoined that one
    if state.remembered < _REMEMBERED:
        state.remembered += 1
    else:
        for branch in range(1, _REMEMBERED):
            _copy_branch(state, branch + 1, branch)
    state.headings[PRESENT] = state.heading
    _copy_branch(state, PRESENT, int(state.remembered))


@kernel
def _rejoin(steel: Steel4, state: State, side: int, strain: float) -> None:
    """If the present branch has crossed the last long one of its heading, go on along that, and forget all since."""
    heading, start, earlier = state.heading, state.start_strain[PRESENT], int(state.remembered)
    while earlier > 0 and state.headings[earlier] != heading:
        earlier -= 1
    if earlier == 0 or heading * (start - state.start_strain[earlier]) <= 0:
        return
    stress, tangent = _on_branch(steel, state, side, earlier, strain)
    at_start, _ = _on_branch(steel, state, side, earlier, start)
    if heading * (state.start_stress[PRESENT] - at_start) < 0 < heading * (state.stress - stress):
        _copy_branch(state, earlier, PRESENT)
        state.stress, state.tangent, state.remembered = stress, tangent, earlier


@kernel
def _reverse(steel: Steel4, state: State, side: int, strain: float, stress: float) -> None:
    """End the present branch at this point, and start one towards `side`."""
    E, old, heading, start = steel.E0, 1 - side, state.heading, state.start_strain[PRESENT]
    yield_strain, plastic_strain = steel.Fy / E, strain - stress / E
    old_modulus, modulus = E * steel.b_k[old] / (1 - steel.b_k[old]), E * steel.b_k[side] / (1 - steel.b_k[side])
    if abs(strain - start) > _LONG * yield_strain:
        _remember(state)
    radius, backstress = _radius(steel, state, old, PRESENT, strain)[0], state.backstress[PRESENT]
    beyond = heading * (strain - state.corner)
    to_yield, to_ultimate = _spans(steel, state, old, PRESENT, radius)
    if heading * (strain - start - to_yield) > 0:
        past_ultimate = strain - start - to_ultimate
        if heading * past_ultimate > 0:
            state.slip += past_ultimate
            backstress = heading * max(steel.f_u[old] - radius, heading * backstress)
        else:
            backstress += old_modulus * (plastic_strain - start + state.start_stress[PRESENT] / E)
    state.backstress[PRESENT] = backstress + (modulus - old_modulus) * (plastic_strain - state.slip)
    state.start_strain[PRESENT], state.start_stress[PRESENT] = strain, stress
    state.heading, state.flow = -heading, state.flow + max(beyond, 0.0)
    state.base_radius[PRESENT] = radius - _isotropic_gain(steel, side, state.flow)[0]
    state.corner = strain + _spans(steel, state, side, PRESENT, radius)[0]
    state.furthest[TENSION] = max(state.furthest[TENSION], strain)
    state.furthest[COMPRESSION] = min(state.furthest[COMPRESSION], strain)
    excursion = abs(state.furthest[side] - state.corner) / yield_strain
    softening = steel.r_1[side] * excursion / (steel.r_2[side] + excursion) if excursion > 0 else 0.0
    state.R = steel.R_0[side] * (1 - softening)


@declared(
    "uniaxialMaterial Steel4",
    example="uniaxialMaterial Steel4 9 290e3 200e6 -kin 0.012 24 0.9 0.15 -iso 0.004 0.5 0.0005 3 1.5 -ult 400e3 3",
    differences={f"-{name} -asym": LATE_ASYM for name in _OPTIONS},
    shown={
        **{f"-{name}": f"{' '.join(each.names)} ?{' '.join(each.in_compression)}?" for name, each in _OPTIONS.items()},
        "-init": "sig_init",
        "-mem": "cycNum",
    },
)
class Steel4(CompiledMaterial):
    """Steel with kinematic hardening (-kin), isotropic hardening (-iso) and an ultimate stress (-ult).

    The values of -kin are as in Steel02. With -iso, the ratio of isotropic hardening changes from b_i to b_l when the
    yield stress has grown by rho_i × Fy. This hardening starts after a plateau that is l_yp yield strains long. With
    -asym, each of these three options takes further numbers for compression.

    -init is an initial stress. After a small unloading the stress does not overshoot its earlier curve, unless -mem is
    0.
    """

    Fy: Positive
    E0: Positive
    _: KW_ONLY
    asym: bool = False
    kin: tuple[float, ...] | None = None
    iso: tuple[float, ...] | None = None
    ult: tuple[float, ...] | None = None
    init: float = 0.0
    mem: int = 50

    # Of the present branch: the strain at its yield corner as it began, and its R. It keeps both if it rejoins.
    # `flow` is the strain beyond earlier corners, and `slip` the signed strain beyond the ultimate ones. A branch's
    # `base_radius` is its radius less its side's gain for the whole flow.
    state = (
        *("heading", "corner", "R", "flow", "slip", ("furthest", 2), "remembered"),
        *((name, 1 + _REMEMBERED) for name in _BRANCH),
    )

    def check(self, builder: Builder) -> None:
        for flag, option in _OPTIONS.items():
            if (numbers := getattr(self, flag)) is None:
                continue
            names = option.names + option.in_compression * (self.asym and len(numbers) > len(option.names))
            name = f"uniaxialMaterial {self.tag}"
            hint = f"-{flag} takes {' '.join(option.names)}, and after -asym also {' '.join(option.in_compression)}."
            if len(numbers) < len(names):
                raise TclError(f"{name}: -{flag} lacks {names[len(numbers)]}", hint)
            if len(numbers) > len(names):
                builder.warn(f"{name}: the last {len(numbers) - len(names)} numbers of -{flag} are ignored. {hint}")
            given = dict(zip(names, numbers, strict=False))
            for label, value in given.items():
                if expected := _requirement(label, given):
                    raise TclError(f"{name}: {label} must be {expected}, not {value:g}", hint)
            # An option that comes before -asym serves both sides.
            repeated = numbers[: len(option.in_compression)] if self.asym and names == option.names else ()
            setattr(self, flag, (*given.values(), *repeated))

    b_k, R_0, r_1, r_2 = (_sided("kin", place) for place in range(4))
    b_i, rho_i, b_l, R_i = (_sided("iso", place) for place in range(4))
    f_u, R_u = (_sided("ult", place) for place in range(2))

    @property
    def plateau(self) -> float:
        return self.iso[4] * self.Fy / self.E0 if self.iso else 0.0

    @property
    def strain_offset(self) -> float:
        return self.init / self.E0

    def json(self) -> dict[str, Any]:
        entry = {"type": self.class_name, "E": self.E0, "fy": self.Fy, "lyp": self.iso[4] if self.iso else 0}
        limits = [min(limit, _NO_LIMIT * self.Fy) for limit in self.f_u]
        pairs = {
            "b_k": self.b_k,
            "R0_k": self.R_0,
            "cR1_k": self.r_1,
            "cR2_k": self.r_2,
            "fu_": limits,
            "Ru_": self.R_u,
        }
        pairs |= {"b_i": self.b_i, "R_i": self.R_i, "rho_i": self.rho_i, "bl_i": self.b_l}
        entry |= {key + side: value for key, pair in pairs.items() for side, value in zip("tc", pair, strict=True)}
        return entry | {"sigini": self.init, "cycNum": self.mem}

    def initial_state(self) -> dict[str, float]:
        return {"stress": self.init, "tangent": self.E0, "base_radius": self.Fy}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step, yield_strain = strain - last.strain, self.Fy / self.E0
        if step == 0 or (last.heading == 0 and abs(step) < 10 * NO_STEP):
            trial.strain = last.strain
            return
        heading, side = (1.0, TENSION) if step > 0 else (-1.0, COMPRESSION)
        before, now = last.strain + self.strain_offset, strain + self.strain_offset
        if last.heading == 0:
            trial.heading, trial.R = heading, self.R_0[side]
            trial.corner = trial.furthest[side] = heading * yield_strain
        elif heading != last.heading:
            _reverse(self, trial, side, before, last.stress)
        trial.stress, trial.tangent = _on_branch(self, trial, side, PRESENT, now)
        if self.mem > 0 and abs(before - trial.start_strain[PRESENT]) < _LONG * yield_strain:
            _rejoin(self, trial, side, now)
