"""Forces and displacements along one member, exact under its loads.

Tension and sagging are positive, and a positive torque points out of the cut by the right-hand rule.
V = dM/dx, except under a distributed couple.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence

import numpy as np

from interpreter.arrays import Floats, reciprocal
from interpreter.elements.base import ElementLoad
from interpreter.elements.members import member_loads as channel
from interpreter.elements.members.member_loads import Loaded, MemberLoad, Term
from interpreter.elements.members.singularity import Singularity
from interpreter.elements.nodes import BEAM, GRID, RX, RY, RZ, UX, UY, UZ, Directions

_PLANE = ({"N": UX, "V": UY, "M": RZ}, {"u": UX, "v": UY})
_SPACE = ({"N": UX, "Vy": UY, "Vz": UZ, "T": RX, "My": RY, "Mz": RZ}, {"u": UX, "v": UY, "w": UZ})
_SPECIAL = {
    BEAM: ({"V": UY, "M": RZ}, {"v": UY}),
    GRID: ({"V": UZ, "T": RX, "M": RY}, {"w": UZ}),
    (UX,): (_PLANE[0], {"u": UX}),
}


def result_names(directions: Directions) -> tuple[dict[str, int], dict[str, int]]:
    """The forces and the displacements that a member of such a model reports, each with its local direction."""
    return _SPECIAL.get(directions, _SPACE if UZ in directions else _PLANE)


def factored_terms(
    loads: Iterable[tuple[float, ElementLoad]], member: Loaded, axes: Floats, length: float
) -> list[Term]:
    return [
        term._replace(coefficient=factor * term.coefficient)
        for factor, load in loads
        if isinstance(load, MemberLoad)
        for term in load.terms(member, axes, length)
    ]


class Diagrams:
    """`forces` and `displacements` map names such as M and v to functions of the fraction x/L."""

    def __init__(
        self,
        directions: Directions,
        length: float,
        terms: Sequence[Term],
        end_forces: Floats,
        end_displacements: Floats,
        rigidities: Sequence[float],
        felt: Container[int] = range(channel.CHANNELS),
    ) -> None:
        """`end_forces`, (6,), act on end i. `end_displacements` is (2, 6). Both are in local axes.

        Loads outside the `felt` channels pass straight to the nodes.
        """
        L = self.length = length
        self._loads = [Singularity(t[1:] for t in terms if t.channel == c) for c in range(channel.CHANNELS)]
        load = [function if c in felt else Singularity() for c, function in enumerate(self._loads)]
        axial, bending_z, bending_y, torsion, shear_y, shear_z = reciprocal(np.array(rigidities, dtype=float)).tolist()
        fx, fy, fz, mx, my, mz = end_forces.tolist()

        N = load[channel.ALONG].integral() * -L + -fx
        T = load[channel.TORQUE].integral() * -L + -mx
        Vy = load[channel.ACROSS_Y].integral() * L + fy
        Vz = load[channel.ACROSS_Z].integral() * L + fz
        Mz = (Vy + load[channel.COUPLE_Y]).integral() * L + -mz
        My = (Vz + load[channel.COUPLE_Z]).integral() * L + my
        self._forces = (N, Vy, Vz, T, My, Mz)
        self._compliances = (axial, shear_y, shear_z, torsion, bending_y, bending_z)

        turn_y = (Mz * bending_z + load[channel.CURVATURE_Y]).integral() * L
        turn_z = (My * bending_y + load[channel.CURVATURE_Z]).integral() * L
        slopes = (N * axial + load[channel.STRAIN], turn_y + Vy.regular() * -shear_y, turn_z + Vz.regular() * -shear_z)
        # Each shape is then tilted to meet both ends, which accounts for releases and end springs.
        self._shapes: list[Singularity] = []
        self._turns: list[Singularity] = []
        ends = end_displacements.T.tolist()
        for slope, turn, (start, end) in zip(slopes, (Singularity(), turn_y, turn_z), ends, strict=False):
            tilt = (end - start) / L - slope.integral()(1.0)
            self._shapes.append((slope + tilt).integral() * L + start)
            self._turns.append(turn + tilt)
        self._twist = T.integral() * (torsion * L) + ends[RX][0]

        force_names, displacement_names = result_names(directions)
        self.forces = {name: self._forces[direction] for name, direction in force_names.items()}
        self.displacements = {name: self._shapes[direction] for name, direction in displacement_names.items()}

    def strain_energy(self) -> float:
        pairs = zip(self._forces, self._compliances, strict=True)
        return sum(force.dot(force) * compliance for force, compliance in pairs if compliance) * self.length / 2

    def work(self) -> float:
        """The member's loads times their displacements."""
        L, twist = self.length, self._twist
        total = 0.0
        for load, shape, turn in zip(self._loads, [*self._shapes, twist], [*self._turns, twist], strict=False):
            total += load.dot(shape) * L
            total += sum(c * L * shape(a) for a, n, c in load.terms if n == -1)
            total -= sum(c * L**2 * turn(a) for a, n, c in load.terms if n == -2)
        for couple, turn in zip((channel.COUPLE_Y, channel.COUPLE_Z), self._turns[1:], strict=True):
            total -= self._loads[couple].dot(turn) * L
        return total
