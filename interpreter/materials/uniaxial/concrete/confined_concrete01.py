"""Concrete whose envelope follows from its hoops and wraps: ConfinedConcrete01.

The model is that of D'Amato, Braga, Gigliotti, Kunnath and Laterza (2012). It unloads as Concrete01 does.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import KW_ONLY
from typing import Any

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.concrete.confinement import (
    SPACING,
    Core,
    PlainConcrete,
    Ring,
    Runaway,
    Steel,
    envelope,
    hoop,
)
from interpreter.materials.uniaxial.concrete.karsan_jirsa import plastic_share, reach_envelope, stays_inside
from interpreter.materials.uniaxial.point_law import CompiledMaterial, State, padded
from interpreter.materials.uniaxial.polyline import slopes_between

COLLAPSE = Difference(
    "A `ConfinedConcrete01` whose envelope falls to nothing before its ultimate strain",
    "can give erratic stresses from there on, and their peak can change its unloading at any strain",
    "leaves the concrete crushed",
    "give a smaller `-epscu`",
)


@declared("uniaxialMaterial ConfinedConcrete01")
class ConfinedConcrete01(CompiledMaterial):
    """Its command is in `confined_concrete01_command`."""

    sec_type: str
    fpc: float
    Ec: float
    _: KW_ONLY
    epscu: float | None = None
    gamma: float | None = None
    # A number, -varub or -varnoub.
    nu: float | str
    lengths: tuple[float, ...]
    hoops: tuple[float, ...]
    phi_lon: float
    internal: tuple[float, ...] | None = None
    wrap: tuple[float, ...] | None = None
    gravel: bool = False
    silica: bool = False
    epscu_limit: float = 0.05
    st_ratio: float = 1.0

    state = "min_strain", "plastic_strain", "unloading_slope"

    @property
    def concrete(self) -> PlainConcrete:
        return PlainConcrete(abs(self.fpc), abs(self.fpc) * self.st_ratio, abs(self.Ec), self.gravel, self.silica)

    @property
    def kind(self) -> str:
        return f"{self.type_name} {len(self.stresses)}"

    def check(self, builder: Builder) -> None:
        name = f"uniaxialMaterial {self.tag}"
        if not 12 <= self.concrete.strength <= 150:
            cause = f"{name}: ConfinedConcrete01 with a strength of {self.concrete.strength:g} is not supported"
            raise TclError(cause, "Its formulas need stresses in MPa, and a strength from 12 to 150.")
        core = Core(self.concrete, self._rings(), self._poisson_ratio)
        try:
            strains, stresses, ultimate = envelope(core, abs(self.epscu or self.epscu_limit), self.gamma)
        except Runaway as runaway:
            cause = f"{name}: the stress soars after a strain of {runaway.strain:.4g}, which is not supported"
            raise TclError(cause, "Use -varub, or a smaller -epscu.") from None
        except (ArithmeticError, ValueError, TypeError):
            raise TclError(f"{name}: no envelope fits these constants", "Give stresses in MPa.") from None
        if not any(stresses):
            raise TclError(f"{name}: the ultimate strain must be at least {SPACING}")
        if stresses[-1] <= 0:
            builder.differs(COLLAPSE, f"{name}, at a strain of {strains[-1]:.4g}")
        if core.spent_at:
            cause = f"{name}: the hoops pass their ductility mu at a strain of {core.spent_at:.4g}"
            builder.warn(f"{cause}. As in OpenSees they do not break there, but confine the concrete more and more")
        self.initial_modulus, self.ultimate_strain = self.concrete.initial_modulus, -ultimate
        self.peak_strain, self.last_strain = -strains[stresses.index(max(stresses))], -strains[-1]
        self.stresses = padded([-stress for stress in stresses])
        self.slopes = padded([*slopes_between(strains, stresses), 0.0])

    def _poisson_ratio(self, strain: float) -> float:
        if not isinstance(self.nu, str):
            return self.nu
        return min(self.concrete.poisson_ratio(strain), 0.5 if self.nu == "-varub" else math.inf)

    def _rings(self) -> list[Ring]:
        outer, inner = Steel(*self.hoops), Steel(*(self.internal or self.hoops))
        width, *others = self.lengths
        a, b = (*(length / width for length in others), 0.0, 0.0)[:2]
        # The steel, the share, the width, and whether it is round. A rectangle acts as a mean of two squares.
        sections: dict[str, list[tuple[Steel, float, float, bool]]] = {
            "C": [(outer, 1, 1, True)],
            "R": [(outer, 1 - a, 1, False), (outer, a, a, False)],
            "S1": [(outer, 1, 1, False)],
            "S3": [(outer, 1, 1, False), (inner, 1 / 2, math.sqrt(1 / 2), False)],
            "S4a": [
                (outer, 1 + b * (2 - b) - a * (1 + b), 1, False),
                (outer, a * (1 + b), a, False),
                (inner, b * b, b, False),
            ],
            "S4b": [(outer, 1 + 2 * a * (1 - a), 1, False), (inner, 2 * a * a, a, False)],
            "S5": [(outer, 1, 1, False), (inner, math.pi / 4, 1, True)],
        }
        rings = [
            hoop(steel, self.phi_lon, share, size * width, is_round)
            for steel, share, size, is_round in sections[self.sec_type]
        ]
        return self._wrapped(rings) if self.wrap else rings

    def _wrapped(self, hoops: list[Ring]) -> list[Ring]:
        """The wrap confines the whole section, and the hoops only the core."""
        assert self.wrap
        cover, area, spacing, _, modulus = self.wrap
        core = self.lengths[0], self.lengths[1 if self.sec_type == "R" else 0]
        long, short = (side + 2 * cover + self.hoops[0] for side in core)
        wraps = [
            Ring(share, side / 2, self.sec_type == "C", area, 0.0, spacing, modulus, None)
            for share, side in ((1 - short / long, long), (short / long, short))
        ]
        return [*wraps, *(ring._replace(share=ring.share * core[0] * core[1] / (long * short)) for ring in hoops)]

    def words(self) -> Iterable[Any]:
        ultimate = ("-gamma", self.gamma) if self.epscu is None else ("-epscu", self.epscu)
        nu = self.nu if isinstance(self.nu, str) else ("-nu", self.nu)
        yield from (self.type_name, self.sec_type, self.fpc, self.Ec, ultimate, nu, self.lengths, self.hoops)
        yield self.phi_lon
        yield from (
            (option, values) for option, values in (("-internal", self.internal), ("-wrap", self.wrap)) if values
        )
        yield from (option for option, is_on in (("-gravel", self.gravel), ("-silica", self.silica)) if is_on)
        yield from ("-epscuLimit", self.epscu_limit, "-stRatio", self.st_ratio)

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.initial_modulus, "unloading_slope": self.initial_modulus}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        if stays_inside(last, trial, strain):
            return
        # As in OpenSees, the stress stays as it was between the last point and the ultimate strain.
        envelope, slope = last.stress, last.tangent
        if strain < self.ultimate_strain:
            envelope, slope = 0.0, 0.0
        elif strain > self.last_strain:
            n = int(-strain / SPACING)
            slope = self.slopes[n]
            envelope = self.stresses[n] + slope * (strain + n * SPACING)
        plastic = self.peak_strain * plastic_share(max(strain, self.ultimate_strain) / self.peak_strain)
        reach_envelope(last, trial, strain, envelope, slope, plastic, self.initial_modulus)
