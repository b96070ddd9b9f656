"""The envelope of concrete that hoops and wraps confine, by Braga, Gigliotti and Laterza (2006).

At each strain, the hoops' pressure picks one of the curves that Attard and Setunge (1996) give for a constant pressure.
Compression is positive here, and stresses are in MPa.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

# The envelope has a point at each multiple of this strain.
SPACING = 0.0005
_MOST_ITERATIONS = 5000


class Runaway(Exception):
    """After this strain, the stress grows faster than the strain, or no pressure can be found."""

    def __init__(self, strain: float) -> None:
        self.strain = strain


class Curve(NamedTuple):
    """Stress against strain at a constant pressure. Each branch is (A x + B x²) / (1 + (A - 2) x + (B + 1) x²)."""

    peak_strain: float
    peak_stress: float
    rising: tuple[float, float]
    falling: tuple[float, float]

    def stress(self, strain: float) -> float:
        x = strain / self.peak_strain
        A, B = self.rising if x <= 1 else self.falling
        return self.peak_stress * (A * x + B * x * x) / (1 + (A - 2) * x + (B + 1) * x * x)

    def strain_on_falling_to(self, stress: float) -> float | None:
        (A, B), y = self.falling, stress / self.peak_stress
        a, b = y * (B + 1) - B, y * (A - 2) - A
        has_root = a > 0 and b * b >= 4 * a * y
        return self.peak_strain * (math.sqrt(b * b - 4 * a * y) - b) / (2 * a) if has_root else None


@dataclass(frozen=True)
class PlainConcrete:
    cylinder_strength: float
    # That in the member.
    strength: float
    Ec: float
    has_gravel: bool
    has_silica: bool

    @property
    def peak_strain(self) -> float:
        return float((3.78 if self.has_gravel else 4.26) * self.cylinder_strength**0.75 / self.Ec)

    @property
    def initial_modulus(self) -> float:
        return self.Ec * min(max(1.17 - 0.17 * (self.cylinder_strength - 20) / 80, 1.0), 1.17)

    def poisson_ratio(self, strain: float) -> float:
        x = strain / self.peak_strain
        return 0.2 * (1 + 0.2 * x - x**2 + 1.55 * x**3)

    def under(self, pressure: float) -> Curve:
        fc, p, log_fc = self.strength, pressure / self.strength, math.log(self.strength)
        ft = 0.9 * (0.62 * math.sqrt(fc) if self.has_silica else 0.32 * fc**0.67)
        f0 = fc * (pressure / ft + 1) ** (1.25 * (1 + 0.062 * p) * fc**-0.21)
        e0 = self.peak_strain * (1 + (17 - 0.06 * fc) * p)
        A, alpha, linear = self.initial_modulus * e0 / f0, self.initial_modulus / self.Ec, 0.45 * fc / f0
        B = (A - 1) ** 2 / (alpha * (1 - linear)) + A**2 * (1 - alpha) / (alpha**2 * linear * (1 - linear)) - 1
        # The falling branch passes through its point of inflection, and through one twice as far from the peak.
        xi = 2 + (0.5 - 0.3 * log_fc) / (1.12 * p**0.26 + 1)
        yi = 1 + (0.41 - 0.17 * log_fc) / (5.06 * p**0.57 + 1)
        x2, y2 = 2 * xi - 1, 1 + (0.45 - 0.25 * log_fc) / (6.35 * p**0.62 + 1)
        first, second = yi / xi / (1 - yi), 4 * y2 / x2 / (1 - y2)
        falling = (x2 - xi) * (x2 * first - xi * second), (xi - x2) * (first - second)
        return Curve(e0, f0, (A, max(B, -1.0)), falling)


class Steel(NamedTuple):
    """Of a set of hoops."""

    diameter: float
    spacing: float
    fy: float
    Es: float
    hardening: float
    ductility: float

    def is_spent(self, strain: float) -> bool:
        return strain > self.ductility * self.fy / self.Es

    def secant(self, strain: float, before: float) -> float:
        """As in OpenSees, it stays as it was outside the hardening range, so a hoop never breaks."""
        if strain * self.Es <= self.fy or self.is_spent(strain):
            return before
        return self.fy * (1 - self.hardening) / strain + self.hardening * self.Es


class Ring(NamedTuple):
    """A square or round hoop or wrap. A section's pressure is the sum of its rings' pressures, each times its share."""

    share: float
    half_width: float
    is_round: bool
    area: float
    inertia: float
    spacing: float
    modulus: float
    # A wrap has none, and stays elastic.
    steel: Steel | None

    def pressure_and_strain(self, strain: float, nu: float, Ec: float, Es: float) -> tuple[float, float]:
        """The mean pressure on the core, and the ring's own strain. Both moduli are secants."""
        width = self.half_width
        axial = Es * self.area / (Ec * self.spacing * width)
        if self.is_round:
            own = nu * strain / (1 + axial * (1 - nu) * (1 + nu * strain))
            return Ec * axial * own, own
        bending = Es * self.inertia / (Ec * self.spacing * width**3)
        # The last term is OpenSees', which has Ec where the other terms of the rings have Es.
        coupling = 1890 * (1 - nu**2) * axial * bending * (Ec / Es) ** 2
        unit = nu * strain / (25 + 12 * (2 * nu + 5) * axial + 1890 * (1 + nu) * bending + coupling)
        uniform = (18 + 1890 * (1 + nu) * bending) * unit
        return Ec * axial * uniform, uniform + 7 * unit


def hoop(steel: Steel, bar_diameter: float, share: float, width: float, is_round: bool = False) -> Ring:
    """Between the hoops, the pressure is spread by the bending of the longitudinal bars, or at least by arching."""
    d, half = steel.diameter, width / 2
    bars = 45 * (bar_diameter / steel.spacing) ** 3
    spread = max(bars / (bars + d * d / (bar_diameter * half)), (1 - steel.spacing / (4 * half)) ** 2)
    return Ring(share * spread, half, is_round, math.pi * d**2 / 4, math.pi * d**4 / 64, steel.spacing, steel.Es, steel)


class Core:
    """Concrete and its rings, under a strain that only grows."""

    def __init__(self, concrete: PlainConcrete, rings: Sequence[Ring], poisson: Callable[[float], float]) -> None:
        self._concrete, self._rings, self._poisson = concrete, rings, poisson
        # The secant moduli, of the concrete and of each ring.
        self._Ec, self._moduli = concrete.initial_modulus, [ring.modulus for ring in rings]
        # The first strain at which a hoop passed its ductility.
        self.spent_at: float | None = None

    def curve_at(self, strain: float) -> Curve | None:
        """That of the pressure which the rings exert at this strain, if one can be found."""
        nu, moduli = self._poisson(strain), self._moduli
        for _ in range(_MOST_ITERATIONS):
            before, pressure, is_spent = (self._Ec, *moduli), 0.0, False
            for n, ring in enumerate(self._rings):
                own_pressure, own_strain = ring.pressure_and_strain(strain, nu, self._Ec, moduli[n])
                pressure += ring.share * own_pressure
                if ring.steel:
                    moduli[n] = ring.steel.secant(own_strain, moduli[n])
                    is_spent = is_spent or ring.steel.is_spent(own_strain)
            if not pressure >= 0:
                return None
            curve = self._concrete.under(pressure)
            self._Ec = curve.stress(strain) / strain
            if all(abs(new - old) <= 1e-12 * old for new, old in zip((self._Ec, *moduli), before, strict=True)):
                self.spent_at = self.spent_at or (strain if is_spent else None)
                return curve
        return None


def envelope(core: Core, limit: float, gamma: float | None) -> tuple[list[float], list[float], float]:
    """The strains and stresses of its points, from 0, and the ultimate strain.

    That is `limit`, or where the stress falls to the share `gamma` of its peak. If the pressure is lost as the stress
    falls, the concrete is crushed, and the last stress is 0.
    """
    strains, stresses, ultimate = [0.0], [0.0], limit
    # As in OpenSees, the end gets a point only if it is nearly a whole spacing from the one before.
    while min(limit, ultimate) - strains[-1] > 0.9 * SPACING:
        strain = min(strains[-1] + SPACING, limit, ultimate)
        curve = core.curve_at(strain)
        curve = curve if curve and curve.stress(strain) > 0 else None
        if curve is None and len(stresses) > 1 and stresses[-1] < stresses[-2]:
            return [*strains, strain], [*stresses, 0.0], strain
        if curve is None or curve.stress(strain) * strains[-1] > stresses[-1] * strain * (1 + 1e-9):
            raise Runaway(strains[-1])
        strains.append(strain)
        stresses.append(curve.stress(strain))
        is_falling = strain > curve.peak_strain
        ultimate = (curve.strain_on_falling_to(gamma * max(stresses)) if gamma and is_falling else None) or limit
    return strains, stresses, ultimate
