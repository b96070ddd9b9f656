"""The Menegotto-Pinto steel of Kolozvari, Orakcal and Wallace (2015), whose two sides may differ: SteelMPF.

Each branch is a curve from the last reversal, between the elastic line and a yield line. One that crosses the branch
before it on the same side becomes that branch again, so that a small unloading causes no overshoot.
"""

from __future__ import annotations

from collections.abc import Iterator

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import CompiledMaterial, Sides, State
from interpreter.materials.uniaxial.steel.menegotto_pinto import rounded_corner

# The branches that a point remembers: the latest of each heading, and the one that the present branch replaced.
TENSION, COMPRESSION, EARLIER = range(3)
# `span` is the strain from a branch's start to the corner of its asymptotes.
_BRANCH = "start_strain", "start_stress", "span", "R"

NEGATIVE_STRENGTH = Difference(
    "A `SteelMPF` material with a negative fyn",
    "puts its compressive yield line at a tensile stress",
    "uses the absolute value of fyn",
    "give fyn without its sign",
)
MERGED_BRANCHES = Difference(
    "A `SteelMPF` material that unloads a little, and reloads far along the same yield line",
    "lets round-off decide whether the two branches have crossed",
    "does the same with its own round-off. One random history in 400 differs by over 1%, and the worst by 5%",
)


@kernel
def _on_branch(state: State, branch: int, strain: float, E: float, b: float) -> tuple[float, float]:
    """The stress and the tangent."""
    along = strain - state.start_strain[branch]
    secant, slope = rounded_corner(along / state.span[branch], state.R[branch])
    return state.start_stress[branch] + E * along * (b + (1 - b) * secant), E * (b + (1 - b) * slope)


@kernel
def _copy_branch(state: State, source: int, target: int) -> None:
    state.start_strain[target], state.start_stress[target] = state.start_strain[source], state.start_stress[source]
    state.span[target], state.R[target] = state.span[source], state.R[source]


@declared(
    "uniaxialMaterial SteelMPF",
    example="uniaxialMaterial SteelMPF 9 420e3 400e3 200e6 0.01 0.02 20 0.925 0.15",
    json_keys={"E0": "E"},
)
class SteelMPF(CompiledMaterial):
    """Menegotto-Pinto steel, with a separate yield stress and hardening ratio in tension (p) and compression (n).

    R0, cR1 and cR2 set how sharply the slope changes. After a small unloading the stress does not overshoot its earlier
    curve.

    a1 to a4 add isotropic hardening. Once the strain in tension exceeds a2 yield strains, fyn grows by the fraction a1
    for each further yield strain. In the same way, a3 and a4 make fyp grow.
    """

    fyp: Positive
    fyn: float
    E0: Positive
    bp: float
    bn: float
    R0: Positive
    cR1: float
    cR2: NotNegative
    a1: float = 0.0
    a2: float = 1.0
    a3: float = 0.0
    a4: float = 1.0

    # `count` is the number of branches so far, and `furthest` each side's furthest reversal, in yield strains.
    state = "heading", "count", "rested", ("furthest", 2), *((name, 3) for name in _BRANCH)

    def check(self, builder: Builder) -> None:
        name = f"uniaxialMaterial {self.tag}"
        if self.fyn == 0:
            raise TclError(f"{name}: fyn must not be 0", "It is the yield stress in compression.")
        if self.fyn < 0:
            builder.differs(NEGATIVE_STRENGTH)
            self.fyn = -self.fyn
        for label, ratio in ("bp", self.bp), ("bn", self.bn):
            if ratio >= 1:
                hint = "It is the slope after yield as a share of E0, such as 0.01."
                raise TclError(f"{name}: {label} must be less than 1, not {ratio:g}", hint)
        if self.cR1 > 1:
            hint = "It is the share of R0 that cycles can take away: 0.925, where Menegotto and Pinto write 18.5 of 20."
            raise TclError(f"{name}: cR1 must be at most 1, not {self.cR1:g}", hint)

    def differences_in_cycles(self) -> Iterator[Difference]:
        yield MERGED_BRANCHES

    @property
    def strengths(self) -> Sides:
        return self.fyp, self.fyn

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.E0, "R": self.R0}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        step = strain - last.strain
        if step == 0:
            if last.heading == 0:
                trial.rested = 1
            return
        heading, side, other = (1.0, TENSION, COMPRESSION) if step > 0 else (-1.0, COMPRESSION, TENSION)
        E, fy, b = self.E0, self.strengths[side], self.bp if step > 0 else self.bn
        if heading != last.heading:
            # As in OpenSees, tension that follows a first step of no strain does not count as a branch.
            trial.heading, trial.count, trial.rested = heading, 0 if last.rested and step > 0 else last.count + 1, 0
            furthest = max(last.furthest[other], -heading * last.strain * E / self.strengths[other])
            trial.furthest[other] = furthest
            gain, threshold = (self.a3, self.a4) if step > 0 else (self.a1, self.a2)
            strength = fy * (1 + max(gain * (furthest - threshold), 0.0)) if furthest > 1 else fy
            span = (heading * strength * (1 - b) + b * E * last.strain - last.stress) / (E * (1 - b))
            _copy_branch(trial, side, EARLIER)
            trial.start_strain[side], trial.start_stress[side], trial.span[side] = last.strain, last.stress, span
            # R falls with the distance from the corner to the reversal before last, and never recovers.
            reversal = last.start_strain[other] if trial.count > 2 else heading * fy / E
            excursion = abs(reversal - last.strain - span) * E / fy
            if trial.count > 1 and excursion > 0:
                trial.R[side] = min(last.R[side], self.R0 * (1 - self.cR1 * excursion / (self.cR2 + excursion)))
        trial.stress, trial.tangent = _on_branch(trial, side, strain, E, b)
        if trial.span[EARLIER] != 0 and heading * (trial.start_strain[side] - trial.start_strain[EARLIER]) > 0:
            stress, tangent = _on_branch(trial, EARLIER, strain, E, b)
            if heading * (trial.stress - stress) > 0:
                before, _ = _on_branch(trial, EARLIER, last.strain, E, b)
                if heading * (last.stress - before) <= 0:
                    _copy_branch(trial, EARLIER, side)
                    trial.stress, trial.tangent = stress, tangent
