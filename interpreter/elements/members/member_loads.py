"""Loads along members, each written as singularity functions (Macaulay's brackets).

A term adds c <ξ - a>ⁿ / n! to one channel's intensity, where ξ = x/L. Order n = -1 is a point load and n = -2 a couple.
Basic deformations, reactions and diagrams are all integrals of these terms, so they are exact for every load.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from interpreter.arrays import Floats, reciprocal, summed
from interpreter.elements.base import ElementLoad
from interpreter.elements.nodes import RX, UX, UY, UZ, Point

# The channels: force along x, y and z, torque, the rise of the sagging moment per length that distributed couples give,
# free strain, and free sagging curvature. Pairs are for the x-y and x-z planes.
CHANNELS = 9
ALONG, ACROSS_Y, ACROSS_Z, TORQUE, COUPLE_Y, COUPLE_Z, STRAIN, CURVATURE_Y, CURVATURE_Z = range(CHANNELS)
_ACROSS, _COUPLES = [ACROSS_Y, ACROSS_Z], [COUPLE_Y, COUPLE_Z]
_FACTORIALS = np.array([1.0, 1, 2, 6, 24, 120])


class Term(NamedTuple):
    channel: int
    position: float
    order: int
    coefficient: float


class Loaded(Protocol):
    """What loads need to know of a member."""

    alpha: float
    depth: float
    mass: float


class MemberLoad(ElementLoad):
    def terms(self, member: Loaded, axes: Floats, length: float) -> Iterator[Term]:
        raise NotImplementedError


def _local(vector: Point, axes: Floats, in_global: bool) -> Sequence[float]:
    return (axes @ vector).tolist() if in_global else vector


def _ramp(channel: int, first: float, last: float, start: float = 0.0, end: float = 1.0) -> Iterator[Term]:
    slope = (last - first) / (end - start) if end > start else 0.0
    terms = [Term(channel, start, 0, first), Term(channel, start, 1, slope)]
    if end < 1:
        terms += [Term(channel, end, 0, -last), Term(channel, end, 1, -slope)]
    return (term for term in terms if term.coefficient and end > start)


@dataclass(eq=False, repr=False)
class Distributed(MemberLoad):
    """Force per unit length, varying linearly from `first` at the fraction `start` to `last` at `end`."""

    name = "-beamUniform"
    first: Point
    last: Point
    start: float = 0.0
    end: float = 1.0
    in_global: bool = False

    def terms(self, member: Loaded, axes: Floats, length: float) -> Iterator[Term]:
        first, last = _local(self.first, axes, self.in_global), _local(self.last, axes, self.in_global)
        for channel in (ALONG, ACROSS_Y, ACROSS_Z):
            if first[channel] or last[channel]:
                yield from _ramp(channel, first[channel], last[channel], self.start, self.end)


@dataclass(eq=False, repr=False)
class PointForce(MemberLoad):
    name = "-beamPoint"
    force: Point
    position: float
    in_global: bool = False

    def terms(self, member: Loaded, axes: Floats, length: float) -> Iterator[Term]:
        for channel, force in enumerate(_local(self.force, axes, self.in_global)):
            if force:
                yield Term(channel, self.position, -1, force / length)


@dataclass(eq=False, repr=False)
class Couple(MemberLoad):
    """`moment` is a vector, by the right-hand rule."""

    name = "-beamMoment"
    moment: Point
    position: float
    in_global: bool = False

    def terms(self, member: Loaded, axes: Floats, length: float) -> Iterator[Term]:
        about_x, about_y, about_z = _local(self.moment, axes, self.in_global)
        yield Term(TORQUE, self.position, -1, about_x / length)
        yield Term(ACROSS_Y, self.position, -2, -about_z / length**2)
        yield Term(ACROSS_Z, self.position, -2, about_y / length**2)


@dataclass(eq=False, repr=False)
class DistributedCouple(MemberLoad):
    """Moment per unit length all along the member, by the right-hand rule about its local axes."""

    name = "-beamUniformMoment"
    in_global = False
    moment: Point

    def terms(self, member: Loaded, axes: Floats, length: float) -> Iterator[Term]:
        about_x, about_y, about_z = self.moment
        for channel, intensity in ((TORQUE, about_x), (COUPLE_Y, -about_z), (COUPLE_Z, about_y)):
            yield from _ramp(channel, intensity, intensity)


@dataclass(eq=False, repr=False)
class Temperature(MemberLoad):
    """The change at the top and bottom faces, at end i and end j. The top faces local y, or z if `across_z`."""

    name = "-beamTemp"
    top: tuple[float, float]
    bottom: tuple[float, float]
    across_z: bool = False

    def terms(self, member: Loaded, axes: Floats, length: float) -> Iterator[Term]:
        faces = list(zip(self.top, self.bottom, strict=True))
        first, last = (member.alpha * (top + bottom) / 2 for top, bottom in faces)
        yield from _ramp(STRAIN, first, last)
        if member.depth:
            first, last = (member.alpha * (bottom - top) / member.depth for top, bottom in faces)
            yield from _ramp(CURVATURE_Z if self.across_z else CURVATURE_Y, first, last)


@dataclass(eq=False, repr=False)
class Misfit(MemberLoad):
    name = "-misfit"
    excess: float

    def terms(self, member: Loaded, axes: Floats, length: float) -> Iterator[Term]:
        yield Term(STRAIN, 0.0, 0, self.excess / length)


@dataclass(eq=False, repr=False)
class SelfWeight(MemberLoad):
    """An element's mass times this acceleration, in global axes."""

    name = "-selfWeight"
    gravity: Point

    def terms(self, member: Loaded, axes: Floats, length: float) -> Iterator[Term]:
        x, y, z = (member.mass * component for component in self.gravity)
        return Distributed((x, y, z), (x, y, z), in_global=True).terms(member, axes, length)


class LoadIntegrals:
    """Repeated integrals of the loads on a batch of members, from end i to end j."""

    def __init__(
        self, loads: Sequence[tuple[int, ElementLoad]], members: Sequence[Loaded], axes: Floats, length: Floats
    ) -> None:
        table = [
            (row, *term)
            for row, load in loads
            if isinstance(load, MemberLoad)
            for term in load.terms(members[row], axes[row], float(length[row]))
        ]
        columns = np.array(table, dtype=float).reshape(-1, 5).T
        self._row, self._channel, self._order = columns[[0, 1, 3]].astype(np.intp)
        self._position, self._coefficient = columns[2], columns[4]
        self._has_distributed_couples = bool(((self._channel == COUPLE_Y) | (self._channel == COUPLE_Z)).any())
        self.length = length

    def __call__(self, count: int, upto: Floats | None = None) -> Floats:
        """The count-th integral in x of each channel, (channels, members), up to a fraction of each member.

        From the second on, those across the member are of the moment, so they take in the distributed couples.
        """
        integral = self._by_channel(count, upto)
        if count > 1 and self._has_distributed_couples:
            integral[_ACROSS] += self._by_channel(count - 1, upto)[_COUPLES]
        return integral

    def _by_channel(self, count: int, upto: Floats | None = None) -> Floats:
        power = self._order + count
        reach = (1.0 if upto is None else upto[self._row]) - self._position
        values = self._coefficient * reach ** np.maximum(power, 0) / _FACTORIALS[np.maximum(power, 0)]
        return self._by_member(values * ((power >= 0) & (reach >= 0))) * self.length**count

    def couples(self) -> Floats:
        """The rise in the sagging moment that comes with no shear, (channels, members)."""
        rise = self._by_member(self._coefficient * (self._order == -2)) * self.length**2
        if self._has_distributed_couples:
            rise[_ACROSS] += self._by_channel(1)[_COUPLES]
        return rise

    def _by_member(self, values: Floats) -> Floats:
        size = len(self.length)
        return summed(self._channel * size + self._row, values, CHANNELS * size).reshape(CHANNELS, size)


def basic_reactions(integral: LoadIntegrals) -> Floats:
    """End forces, (members, 12), of a member that is simply supported, and held along and about its axis at end i."""
    total, moment = integral(1), integral(2)
    reactions = np.zeros((len(integral.length), 12))
    reactions[:, UX], reactions[:, RX] = -total[ALONG], -total[TORQUE]
    for direction, channel in ((UY, ACROSS_Y), (UZ, ACROSS_Z)):
        reactions[:, direction] = -moment[channel] / integral.length
        reactions[:, 6 + direction] = moment[channel] / integral.length - total[channel]
    return reactions


def basic_deformations(integral: LoadIntegrals, rigidities: Floats) -> Floats:
    """Stretch, end rotations and twist of that same member, (members, 6). `rigidities` is (members, 6)."""
    L = integral.length
    first, second, third, fourth = map(integral, (1, 2, 3, 4))
    axial, bending_z, bending_y, torsion, shear_y, shear_z = reciprocal(rigidities).T

    def end_slopes(load: int, curvature: int, bending: Floats, shear: Floats) -> tuple[Floats, Floats]:
        # The moment-area theorems, with M = R x + (second integral of the load).
        reaction = -second[load] / L
        area = (reaction * L**2 / 2 + third[load]) * bending + first[curvature]
        area_moment = (reaction * L**3 / 6 + fourth[load]) * bending + second[curvature]
        at_i = -area_moment / L - integral.couples()[load] * shear / L
        return at_i, at_i + area

    stretch = (first[ALONG] * L - second[ALONG]) * axial + first[STRAIN]
    twist = (first[TORQUE] * L - second[TORQUE]) * torsion
    about_z = end_slopes(ACROSS_Y, CURVATURE_Y, bending_z, shear_y)
    slopes_z = end_slopes(ACROSS_Z, CURVATURE_Z, bending_y, shear_z)
    return np.column_stack([stretch, *about_z, -slopes_z[0], -slopes_z[1], twist])
