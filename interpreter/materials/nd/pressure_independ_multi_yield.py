"""Clay under fast loading, with nested yield surfaces: PressureIndependMultiYield."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Annotated, Self

import numpy as np

from dsl.values import as_number
from interpreter.arrays import Floats
from interpreter.compiled import kernel, scratch
from interpreter.declaration.arguments import NotNegative, Positive, Rest, bounded, read_integer, read_real
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.errors import ModelError
from interpreter.materials.named_points import State, Variable
from interpreter.materials.nd.base import XX, XY, YY, ZZ, Formulation, Use, component_names
from interpreter.materials.nd.invariants import deviator_norm
from interpreter.materials.nd.nested_surfaces import follow, offset, place_surfaces
from interpreter.materials.nd.point_law import CompiledNDMaterial, PointResponse

INITIAL_STIFFNESS_AT_DEPTH = Difference(
    "A `PressureIndependMultiYield` material with pressDependCoe, and damping or steps on the initial stiffness",
    "takes the moduli at each point's own pressure",
    "takes those at refPress",
    "give each layer its own moduli, with pressDependCoe 0",
)

ELASTIC, PLASTIC = 0, 1
_MOST_SURFACES = 40
# A soil with no cohesion and no pressure keeps this share of its strength, so that its surfaces have a size.
_LEAST_STRENGTH = 1e-12

Dimensions = Annotated[int, bounded(read_integer, lambda n: n in (2, 3), "2 or 3")]
Angle = Annotated[float, bounded(read_real, lambda x: 0 <= x < 90, "from 0 to below 90 degrees")]
Surfaces = Annotated[
    int, bounded(read_integer, lambda n: 0 < abs(n) <= _MOST_SURFACES, f"from 1 to {_MOST_SURFACES}, with either sign")
]


@declared(
    "nDMaterial PressureIndependMultiYield",
    shown={"curve": "?strain1 ratio1 ...?"},
    example="nDMaterial PressureIndependMultiYield 9 2 1.5 6e4 3e5 37 0.1",
)
class PressureIndependMultiYield(CompiledNDMaterial):
    """A soil that is elastic until `updateMaterialStage`, and then yields in shear on nested surfaces.

    The octahedral shear stress follows a hyperbola, and reaches the strength at the strain peakShearStra. As in
    OpenSees, the strength is 0.943 cohesi if there is no friction. With the friction angle φ, it is cohesi + 2√2 p sin
    φ / (3 - sin φ). Here p is the pressure at the time when the stage changes.

    The moduli are multiplied by the ratio of the strength at p to the strength at refPress, raised to the power
    pressDependCoe.

    To give your own curve in place of the hyperbola, make noYieldSurf negative. Follow it with that many pairs of a
    shear strain and the ratio of the secant modulus to refShearModul.

    The last value of the response `stress` is the fraction of the strength that is used. In 2D, that response has zz
    before xy. If there is no friction, the response `backbone p1 p2 ...` gives the shear strain and the secant modulus
    at each surface.
    """

    nd: Dimensions
    rho: NotNegative
    refShearModul: Positive
    refBulkModul: Positive
    cohesi: NotNegative
    peakShearStra: Positive
    frictionAng: Angle = 0.0
    refPress: Positive = 100.0
    pressDependCoe: NotNegative = 0.0
    noYieldSurf: Surfaces = 20
    curve: Rest[Positive] = ()

    stages = ELASTIC, PLASTIC, 2

    def check(self, builder: Builder) -> None:
        subject, count = f"nDMaterial {self.tag}", max(-2 * self.noYieldSurf, 0)
        if len(self.curve) < count:
            cause = f"{subject} needs {count // 2} pairs of a strain and a modulus ratio, not {len(self.curve)} numbers"
            raise ModelError(cause)
        if len(self.curve) > count:
            builder.warn(f"{subject} ignores its last {len(self.curve) - count} numbers: noYieldSurf gives their count")
            self.curve = self.curve[:count]
        if self.curve:
            if not (np.diff(self._backbone[0]) > 0).all() or not all(0 < slope < 1 for slope in self.slopes[:-1]):
                remedy = "Strain and stress must rise from each pair to the next, at a slope below refShearModul."
                raise ModelError(f"{subject} has a modulus reduction curve that softens or stiffens", remedy)
        elif not self._strength:
            raise ModelError(f"{subject} has no strength", "Give it a cohesion or a friction angle.")
        elif self.G * self.peakShearStra <= self._strength:
            remedy = f"peakShearStra must be above {self._strength / self.G:g}."
            raise ModelError(f"{subject} cannot reach its strength at peakShearStra, even elastically", remedy)
        if self.pressDependCoe and not self.frictionAng:
            builder.warn(f"{subject} has no friction, so as in OpenSees its pressDependCoe has no effect")

    @property
    def G(self) -> float:
        return self.refShearModul

    @property
    def _friction(self) -> float:
        sine = math.sin(math.radians(self.frictionAng))
        return math.sqrt(8) * sine / (3 - sine)

    @property
    def _strength(self) -> float:
        """The octahedral one at refPress, of the hyperbola."""
        return self._friction * self.refPress + self.cohesi if self.frictionAng else math.sqrt(8) / 3 * self.cohesi

    @cached_property
    def _backbone(self) -> tuple[Floats, Floats]:
        """The strain and the stress of simple shear at each surface, at refPress."""
        if self.curve:
            strains, ratios = np.reshape(self.curve, (-1, 2)).T
            return strains, self.G * ratios * strains
        peak, at = math.sqrt(1.5) * self._strength, math.sqrt(1.5) * self.peakShearStra
        stresses, reference = peak * np.arange(1, self.noYieldSurf + 1) / self.noYieldSurf, peak / (self.G - peak / at)
        return stresses / (self.G - stresses / reference), stresses

    @property
    def radii(self) -> tuple[float, ...]:
        return tuple(math.sqrt(2) * self._backbone[1])

    @property
    def slopes(self) -> tuple[float, ...]:
        """The tangent shear modulus on each surface, as a share of the elastic one."""
        strains, stresses = self._backbone
        return *np.diff(stresses) / np.diff(strains) / self.G, 0.0

    @property
    def frictional_share(self) -> float:
        """Of the strength at refPress."""
        if not self.frictionAng:
            return 0.0
        if self.curve:
            return max(1 - 2 * self.cohesi / (math.sqrt(3) * float(self._backbone[1][-1])), 0.0)
        return 1 - self.cohesi / self._strength

    @property
    def kind(self) -> str:
        return f"{type(self).__name__} {abs(self.noYieldSurf)}"

    @property
    def state(self) -> Sequence[Variable]:  # type: ignore[override]
        # The ratios are to the values at refPress. They are set once, when it first becomes plastic.
        ratios = "strength_ratio", "stiffness_ratio"
        return ("centres", abs(self.noYieldSurf), 6), "active", *ratios, "equivalent_plastic_strain"

    def initial_state(self) -> dict[str, float]:
        return {"stiffness_ratio": 1.0}

    @property
    def density(self) -> float:
        return self.rho

    def unloaded(self) -> Self:
        return self.at_stage(ELASTIC)

    def differences_in(self, use: Use) -> Iterator[Difference]:
        if self.stage == PLASTIC and self.frictional_share and self.pressDependCoe and use.relies_on_initial_stiffness:
            yield INITIAL_STIFFNESS_AT_DEPTH

    @kernel
    def law(self, last: State, trial: State, dt: float) -> None:
        deviator, change, normal = scratch(6), scratch(6), scratch(6)
        mean, dilation = (last.stress[0] + last.stress[1] + last.stress[2]) / 3, 0.0
        for i in range(6):
            deviator[i], normal[i] = last.stress[i] - (mean if i < 3 else 0.0), 0.0
            dilation += trial.strain[i] - last.strain[i] if i < 3 else 0.0
        if self.stage == PLASTIC and not last.strength_ratio:
            # A frictional soil starts from no tension.
            mean = min(mean, 0.0) if self.frictional_share else mean
            trial.strength_ratio = max(1 - self.frictional_share * (1 + mean / self.refPress), _LEAST_STRENGTH)
            trial.stiffness_ratio = trial.strength_ratio**self.pressDependCoe
            place_surfaces(self, trial, deviator)
        G, K, lost = self.G * trial.stiffness_ratio, self.refBulkModul * trial.stiffness_ratio, 0.0
        for i in range(6):
            step = trial.strain[i] - last.strain[i]
            change[i] = 2 * G * (step - dilation / 3) if i < 3 else G * step
        if self.stage == PLASTIC:
            follow(self, trial, deviator, change)
            if trial.active:
                m = int(trial.active) - 1
                lost = 2 * G * (1 - self.slopes[m]) / offset(normal, deviator, trial.centres[m]) ** 2
        else:
            for i in range(6):
                deviator[i] += change[i]
        # As in OpenSees, the tangent is that of the continuum, and not the slope of a whole step.
        for i in range(6):
            trial.stress[i] = deviator[i] + (mean + K * dilation if i < 3 else 0.0)
            for j in range(6):
                trial.tangent[i, j] = (K - 2 / 3 * G if i < 3 and j < 3 else 0.0) - lost * normal[i] * normal[j]
            trial.tangent[i, i] += G * (2 if i < 3 else 1)

    def response(self, words: Sequence[str], formulation: Formulation) -> PointResponse | None:
        numbers = [number for number in map(as_number, words[1:]) if number is not None]
        if words[0] == "backbone" and numbers and not self.frictional_share:
            strains, stresses = self._backbone
            strains = strains - strains[0] + stresses[0] / self.G
            curve = np.tile(np.column_stack([strains, stresses / strains]), len(numbers))
            row = np.append([(pressure, 0.0) for pressure in numbers], curve)
            return ("gamma", "Gs") * (len(row) // 2), lambda points: np.tile(row, (len(points), 1))
        if words[0] not in ("stress", "stresses"):
            return None
        shown = [XX, YY, ZZ, XY] if len(formulation.kept) == 3 else list(range(6))
        if numbers in ([len(shown)], [len(formulation.kept)]):
            shown = shown if numbers == [len(shown)] else list(formulation.kept)
            return component_names("sigma", shown), lambda points: points["stress"][:, shown]

        def with_share(points: State) -> Floats:
            strength = points["strength_ratio"] * self.radii[-1] if self.stage == PLASTIC else np.inf
            return np.column_stack([points["stress"][:, shown], deviator_norm(points["stress"]) / strength])

        return [*component_names("sigma", shown), "eta_r"], with_share
