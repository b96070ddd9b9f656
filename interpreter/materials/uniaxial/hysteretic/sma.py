"""A superelastic shape-memory alloy: SMA.

The model is Auricchio and Sacco's (1997), with linear kinetics: stress = E (strain - epsL × martensite). While the
alloy transforms, its stress and its share of martensite move along a straight line to the transformation's end.
"""

from __future__ import annotations

from collections.abc import Iterator

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State

ZERO_STRAIN = Difference(
    "An `SMA` material, in a step that ends at a strain of exactly 0, or crosses 0 from a transformed state",
    "keeps the last stress, or stays transformed",
    "unloads the material fully",
    "take small steps that do not end at 0",
)


@declared(
    "uniaxialMaterial SMA",
    example="uniaxialMaterial SMA 9 42e6 0.045 390e3 470e3 230e3 140e3",
    class_name="SMAMaterial",
)
class SMA(CompiledMaterial):
    """A superelastic alloy with flag-shaped loops, alike in tension and compression.

    It gains the strain epsL as the stress rises from sigASs to sigASf, and loses it as the stress falls from sigSAs to
    sigSAf. Elsewhere it is elastic.
    """

    E: Positive
    epsL: Positive
    sigASs: Positive
    sigASf: Positive
    sigSAs: NotNegative
    sigSAf: NotNegative

    state = ("martensite",)

    def check(self, builder: Builder) -> None:
        for low, high in ("sigASs", "sigASf"), ("sigSAf", "sigSAs"), ("sigSAf", "sigASs"), ("sigSAs", "sigASf"):
            if getattr(self, low) > getattr(self, high):
                raise TclError(
                    f"SMA's {low}, {getattr(self, low):g}, is above its {high}, {getattr(self, high):g}",
                    "Give the stresses at which loading's plateau starts and ends, and then those of unloading's.",
                )

    def differences_in_cycles(self) -> Iterator[Difference]:
        yield ZERO_STRAIN

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.E}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        if strain == last.strain:
            return
        eps, old_stress, share = abs(strain), abs(last.stress), last.martensite
        if strain * last.strain <= 0:
            old_stress = share = 0.0
        stress, tangent = self.E * (eps - self.epsL * share), self.E
        if stress > old_stress:
            start, end, end_share = max(old_stress, self.sigASs), self.sigASf, 1.0
            transforms = stress > start and share < 1
        else:
            start, end, end_share = min(old_stress, self.sigSAs), self.sigSAf, 0.0
            transforms = stress < start and share > 0
        if transforms:
            span = end - start + self.E * self.epsL * (end_share - share)
            progress = (stress - start) / span
            if 0 <= progress < 1:
                share, tangent = share + progress * (end_share - share), self.E * (end - start) / span
            else:
                share = end_share
            stress = self.E * (eps - self.epsL * share)
        trial.stress, trial.tangent, trial.martensite = stress if strain >= 0 else -stress, tangent, share
