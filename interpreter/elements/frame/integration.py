"""Where along a member its sections stand, and what each weighs. Positions and weights are fractions of the length.

The plastic-hinge rules are those of Scott and Fenves (2006).
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from interpreter.arrays import Floats
from interpreter.sections.base import Section


class Stations(NamedTuple):
    positions: Sequence[float]
    weights: Sequence[float]


@dataclass(eq=False, repr=False)
class Integration(ABC):
    """One section, and its tag, for each station."""

    sections: tuple[Section, ...]
    tags: tuple[int, ...]

    @abstractmethod
    def stations(self, length: float) -> Stations: ...


@dataclass(eq=False, repr=False)
class Fixed(Integration):
    given: Stations

    def stations(self, length: float) -> Stations:
        return self.given


def with_exact_weights(positions: Sequence[float], known: Sequence[float] = ()) -> Stations:
    """Weights, after any that are `known`, that integrate polynomials of as high a degree as they can."""
    from numpy.polynomial.legendre import legvander

    unknown = len(positions) - len(known)
    if unknown <= 0:
        return Stations(positions, known)
    values = legvander(2 * np.array(positions) - 1, unknown - 1).T
    integrals = np.eye(unknown)[0] - values[:, : len(known)] @ np.array(known, dtype=float)
    return Stations(positions, [*known, *np.linalg.solve(values[:, len(known) :], integrals).tolist()])


def _roots(coefficients: Floats) -> list[float]:
    """Those of a Legendre series, moved from -1..1 to 0..1."""
    from numpy.polynomial.legendre import legroots

    return [(1 + root) / 2 for root in legroots(coefficients).real.tolist()]


@cache
def legendre(count: int) -> Stations:
    return with_exact_weights(_roots(np.eye(count + 1)[count]))


@cache
def lobatto(count: int) -> Stations:
    degrees = np.eye(count + 1)
    return with_exact_weights([0.0, *_roots(degrees[count] - degrees[count - 2])[1:-1], 1.0])


@cache
def radau(count: int) -> Stations:
    degrees = np.eye(count + 1)
    return with_exact_weights([0.0, *_roots(degrees[count] + degrees[count - 1])[1:]])


@cache
def newton_cotes(count: int) -> Stations:
    return with_exact_weights(np.linspace(0, 1, count).tolist())


def mid_distance(positions: Sequence[float]) -> Stations:
    """Each station stands for the length that is nearest to it."""
    bounds = np.concatenate([[0.0], np.convolve(positions, [0.5, 0.5])[1:-1], [1.0]])
    return Stations(positions, np.diff(bounds).tolist())


def trapezoidal(count: int) -> Stations:
    return mid_distance(np.linspace(0, 1, count).tolist())


def simpson(count: int) -> Stations:
    weights = [1.0, *[4.0, 2.0] * ((count - 3) // 2), 4.0, 1.0]
    return Stations(np.linspace(0, 1, count).tolist(), [weight / (3 * (count - 1)) for weight in weights])


# Each with the fewest stations that it can have.
DISTRIBUTED: dict[str, tuple[Callable[[int], Stations], int]] = {
    "Lobatto": (lobatto, 2),
    "Legendre": (legendre, 1),
    "Radau": (radau, 1),
    "NewtonCotes": (newton_cotes, 2),
    "Trapezoidal": (trapezoidal, 2),
    "CompositeSimpson": (simpson, 3),
}


class HingeRule(NamedTuple):
    """The stations at one end, in hinge lengths, and how many of them have the hinge's own section."""

    positions: tuple[float, ...]
    weights: tuple[float, ...]
    in_hinge: int


HINGES = {
    "HingeMidpoint": HingeRule((0.5,), (1.0,), 1),
    "HingeEndpoint": HingeRule((0.0,), (1.0,), 1),
    "HingeRadau": HingeRule((0.0, 8 / 3), (1.0, 3.0), 1),
    "HingeRadauTwo": HingeRule((0.0, 2 / 3), (0.25, 0.75), 2),
}


def interior(start: float, end: float) -> Stations:
    """Two Gauss points."""
    middle, half = (start + end) / 2, (end - start) / 2
    return Stations([middle - half / 3**0.5, middle + half / 3**0.5], [half, half])


@dataclass(eq=False, repr=False)
class Hinged(Integration):
    rule: HingeRule
    lengths: tuple[float, float]

    def stations(self, length: float) -> Stations:
        rule, (at_i, at_j) = self.rule, (hinge / length for hinge in self.lengths)
        inside = interior(at_i * sum(rule.weights), 1 - at_j * sum(rule.weights))
        positions = [at_i * x for x in rule.positions], [1 - at_j * x for x in reversed(rule.positions)]
        weights = [at_i * w for w in rule.weights], [at_j * w for w in reversed(rule.weights)]
        return Stations([*positions[0], *inside.positions, *positions[1]], [*weights[0], *inside.weights, *weights[1]])


@dataclass(eq=False, repr=False)
class Concentrated(Integration):
    """A station at each end, and three between whose weights keep an elastic member exact.

    With no hinge `lengths` the ends weigh one unit of length, so their sections relate moment to rotation.
    """

    lengths: tuple[float, float] | None

    def stations(self, length: float) -> Stations:
        at_i, at_j = (hinge / length for hinge in self.lengths or (1.0, 1.0))
        start, end = (at_i, 1 - at_j) if self.lengths else (0.0, 1.0)
        inside = [start, (start + end) / 2, end]
        weights = with_exact_weights([0.0, 1.0, *inside], [at_i, at_j]).weights
        return Stations([0.0, *inside, 1.0], [at_i, *weights[2:], at_j])
