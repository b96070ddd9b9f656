"""The force-based member with curvature-based displacement interpolation (Neuenhofer and Filippou 1998).

Its deflection w from the chord is the double integral of the polynomial through its sections' curvatures. The axial
force N adds N w to each section's moment, and the chord is shorter than the axis by ½ ∫ w'² dx = -½ ∫ w κ dx.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.polynomial import Legendre, Polynomial, legendre

from interpreter.arrays import Flags, Floats, Ints
from interpreter.compiled import KernelCall, Operation, kernel, scratch
from interpreter.compiled.operations import row_scaled, scaled
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.elements.base import ElementLoad
from interpreter.elements.frame.bowing import BowingBatch
from interpreter.elements.frame.force_beam_column import ForceBeamColumn
from interpreter.elements.frame.force_iteration import ForceIteration
from interpreter.elements.frame.force_kernel import invert
from interpreter.elements.frame.force_variants import ForceVariant
from interpreter.elements.frame.section_forms import declare_forms
from interpreter.elements.members.member_loads import Distributed, PointForce
from interpreter.history import Rows
from interpreter.sections.base import CODES

CBDI_IN_SPACE = Difference(
    "A `forceBeamColumnCBDI` in space",
    "makes a plain `forceBeamColumn`",
    "lets the axial force act on the member's deflection",
    "use several `forceBeamColumn`s with `geomTransf Corotational`",
    "the executable",
)
CBDI_ACROSS_PLANES = Difference(
    "A `forceBeamColumnCBDI` in space",
    "gives its sections an My that is out of equilibrium, which changes the motion too once they yield",
    "keeps them in equilibrium",
    "use several `forceBeamColumn`s with `geomTransf Corotational`",
    "OpenSeesPy",
)
CBDI_UNDER_A_LOAD = Difference(
    "A load along a `forceBeamColumnCBDI` in the plane",
    "passes it to the nodes with no fixed-end moments",
    "bends the member under it",
    "divide the member, and load the nodes",
)
_BENDING = CODES.index("Mz"), CODES.index("My")


@dataclass(slots=True, eq=False, repr=False)
class ForceBeamColumnCBDI(ForceVariant):
    class_tags: ClassVar[dict[str, int]] = {"ForceBeamColumnCBDI2d": 77, "ForceBeamColumnCBDI3d": 78}
    exported_as = "forceBeamColumnCBDI"

    def batch_type(self) -> type[ForceBeamColumnCBDIBatch]:
        return ForceBeamColumnCBDIBatch

    def check(self, builder: Builder) -> None:
        if self.in_space:
            builder.differs(CBDI_IN_SPACE, f"element {self.tag}")
            builder.differs(CBDI_ACROSS_PLANES, f"element {self.tag}")

    def differences_under(self, load: ElementLoad) -> Iterable[Difference]:
        return [CBDI_UNDER_A_LOAD] if isinstance(load, Distributed | PointForce) and not self.in_space else []


declare_forms(
    "element forceBeamColumnCBDI",
    ForceBeamColumnCBDI.add,
    "Lobatto",
    "A force-based member whose axial force acts on its deflection between the ends",
)


def _curvature_series(positions: Floats) -> Floats:
    """(terms, stations): the Legendre series through a unit curvature at each station, and none at the others."""
    return np.asarray(np.linalg.pinv(legendre.legvander(2 * positions - 1, len(positions) - 1)), dtype=float)


def _deflections(positions: Floats) -> Floats:
    """(stations, stations): w / L² at each station, for a unit curvature at each."""
    from_tangent = legendre.legint(_curvature_series(positions), 2, lbnd=-1, scl=0.5)
    return np.asarray(
        legendre.legval(2 * positions - 1, from_tangent).T - np.outer(positions, from_tangent.sum(axis=0))
    )


class ForceBeamColumnCBDIBatch(BowingBatch):
    bows = True

    def __init__(self, elements: Sequence[ForceBeamColumn], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        codes: Ints = self.sections.codes.reshape(self._b.shape[:3])
        self._codes = codes
        rules, which = np.unique(self.positions, axis=0, return_inverse=True)
        deflections = np.array([*map(_deflections, rules)])[which] * self.length[:, None, None] ** 2
        in_one_plane = (codes[:, :, :, None, None] == codes[:, None, None]) & np.isin(codes, _BENDING)[:, None, None]
        size = codes[0].size
        # The deflection that each resultant of each section feels, from all their deformations.
        self._bowing = (in_one_plane * deflections[:, :, None, :, None]).reshape(-1, size, size)
        work = np.repeat(self.weights, codes.shape[2], axis=1)[:, :, None] * self._bowing
        self._slack = rows.store("slack", np.zeros(len(elements))).trial
        self.linear = False
        # That holds at Gauss-Legendre stations.
        self.symmetric &= bool(np.abs(work - work.swapaxes(1, 2)).max() <= 1e-13 * np.abs(work).max())

    def bow_curvatures(self, row: int) -> list[Polynomial]:
        deformations = self.sections.deformations.reshape(self._codes.shape)[row]
        curvatures = [(deformations * (self._codes[row] == code)).sum(axis=1) for code in _BENDING]
        series = _curvature_series(self.positions[row])
        return [Legendre(series @ each, domain=[0, 1]).convert(kind=Polynomial) for each in curvatures]

    def basic_force_operations(self, dt: Floats) -> list[Operation]:
        target, ones = np.zeros(self.deformations.shape), np.ones(len(self.elements))
        operations: list[Operation] = [scaled(target, self.deformations)]
        if self.loads is not None:
            free, at_sections = self._split(self.loads)
            operations += row_scaled(target, -ones, free, add=True), row_scaled(self._load_forces, ones, at_sections)
        statics = self._b, self.weights, self._load_forces
        state = target, self._reached, self.basic_forces, self.basic_stiffness, self.rows.history
        iteration = _Iteration(self._bowing, self._slack, self.elements, self.sections, dt, statics, *state)
        return [*operations, *iteration.operations()]


class _Iteration(ForceIteration):
    def __init__(self, bowing: Floats, slack: Floats, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._bowing, self._slack = bowing, slack

    def _one_pass(self, tolerance: Floats, stiffness: Floats) -> KernelCall:
        (b, weights, load_forces), sections, shape = self._statics, self._sections, self._bowing.shape[:2]
        statics = (
            b.reshape(*shape, -1),
            np.repeat(weights, b.shape[2], axis=1),
            load_forces.reshape(shape),
            self._bowing,
        )
        state = sections.deformations.reshape(shape), sections.forces.reshape(shape), stiffness
        basic = self._target, self._q, self._basic_stiffness, self._slack
        room = np.zeros(self._bowing.shape[1:])
        arguments = self._active, tolerance, *statics, *state, sections.initial_stiffness, *basic, room
        return KernelCall(_coupled_pass, *arguments).into(self._remaining)


@kernel
def _coupled_pass(
    active: Flags,
    tolerance: Floats,
    b: Floats,
    weights: Floats,
    load_forces: Floats,
    bowing: Floats,
    deformations: Floats,
    forces: Floats,
    stiffness: Floats,
    initial_stiffness: Floats,
    target: Floats,
    basic_forces: Floats,
    basic_stiffness: Floats,
    slack: Floats,
    flexibility: Floats,
) -> int:
    """As `newton_pass`, but the deflection couples a member's sections, so all their slots make one vector.

    The chord's length may miss its target by a `slack` that is within the tolerance. Each turn of the ends shortens it
    by a second-order amount. Under PDelta, whose tangent misses a change of the axial force, the structure would take
    two more iterations than in OpenSees to remove the last of that.
    """
    members, slots, size = b.shape
    width = stiffness.shape[1]
    w, unbalance, floor, change = scratch(slots), scratch(slots), scratch(slots), scratch(slots)
    per_force, K, gap, none, step = (
        scratch(slots, size),
        scratch(size, size),
        scratch(size),
        scratch(size),
        scratch(size),
    )
    remaining = 0
    for m in range(members):
        if not active[m]:
            continue
        e, q = deformations[m], basic_forces[m]
        for i in range(slots):
            section, own = (m * slots + i) // width, i % width
            w[i] = 0.0
            for j in range(slots):
                w[i] += bowing[m, i, j] * e[j]
                flexibility[i, j] = -q[0] * bowing[m, i, j]
            for j in range(width):
                flexibility[i, i - own + j] += stiffness[section, own, j]
            floor[i] = 1e-10 * abs(initial_stiffness[section, own, own])
            unbalance[i] = load_forces[m, i] + q[0] * w[i] - forces[m, i]
            for a in range(size):
                unbalance[i] += b[m, i, a] * q[a]
        invert(flexibility, slots, floor)
        for a in range(size):
            gap[a], none[a] = target[m, a], 0.0
            for c in range(size):
                K[a, c] = 0.0
        gap[0] = chord_gap = target[m, 0] - slack[m]
        for i in range(slots):
            # The change of this deformation with the basic forces held, and for a unit change of each of them.
            change[i], lengthening = 0.0, weights[m, i] * w[i] / 2
            for a in range(size):
                per_force[i, a] = 0.0
            gap[0] -= lengthening * e[i]
            chord_gap -= (lengthening + weights[m, i] * b[m, i, 0]) * e[i]
            for j in range(slots):
                change[i] += flexibility[i, j] * unbalance[j]
                per_force[i, 0] += flexibility[i, j] * w[j]
                for a in range(size):
                    per_force[i, a] += flexibility[i, j] * b[m, j, a]
                lengthening += weights[m, j] * e[j] * bowing[m, j, i] / 2
            for a in range(size):
                share = weights[m, i] * b[m, i, a]
                slope = share + (lengthening if a == 0 else 0.0)
                gap[a] -= share * e[i] + slope * change[i]
                for c in range(size):
                    K[a, c] += slope * per_force[i, c]
        invert(K, size, none)
        scale = work = 0.0
        for a in range(size):
            step[a] = 0.0
            for c in range(size):
                step[a] += K[a, c] * gap[c]
                basic_stiffness[m, a, c] = K[a, c]
            q[a] += step[a]
            work += abs(step[a] * gap[a])
        for i in range(slots):
            for a in range(size):
                change[i] += per_force[i, a] * step[a]
                unbalance[i] += b[m, i, a] * step[a]
            work += abs(weights[m, i] * change[i] * unbalance[i])
            scale += abs(weights[m, i] * e[i] * forces[m, i])
        if tolerance[m] >= 0 and work <= max(tolerance[m], 1e-18 * scale):
            if abs(K[0, 0]) * (slack[m] + chord_gap) ** 2 <= min(tolerance[m], 1e-13 * scale):
                slack[m] += chord_gap
                for a in range(size):
                    q[a] -= K[a, 0] * chord_gap
                active[m] = False
                continue
            active[m], slack[m] = slack[m] != 0, 0.0
            if not active[m]:
                continue
        remaining += 1
        for i in range(slots):
            e[i] += change[i]
    return remaining
