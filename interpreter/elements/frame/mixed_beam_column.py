"""The mixed member: cubic deflections, and section forces that follow from the end forces (Alemdar and White 2005).

For basic deformations v and natural forces Q, its functional is Qᵀ G v + ½ N vᵀ M v - ∫ W*(b Q) dx. W* is a section's
complementary energy, N is the first of Q, and with -geomNonlinear b takes in N times the cubic deflection. Making it
stationary in Q is the iteration of a force-based member. Its gradient in v is then the basic forces.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, cast

import numpy as np
from numpy.polynomial import Polynomial

from interpreter.arrays import Floats, Ints, congruent
from interpreter.compiled import KernelCall, Operation, kernel, scratch
from interpreter.compiled.operations import congruence, product, row_scaled, transposed_product
from interpreter.declaration.arguments import NotNegative, Switch, Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter, flag, option
from interpreter.declaration.forms import form
from interpreter.elements.base import ElementLoad
from interpreter.elements.batch import Response
from interpreter.elements.frame.arguments import frame_directions
from interpreter.elements.frame.bowing import BowingBatch
from interpreter.elements.frame.force_beam_column import ForceBeamColumn
from interpreter.elements.frame.force_iteration import ForceIteration
from interpreter.elements.frame.force_kernel import invert
from interpreter.elements.frame.force_variants import ForceVariant
from interpreter.elements.frame.named_rules import integration_words, tagged_integration
from interpreter.elements.frame.transformations.linear import Transformation
from interpreter.elements.members.member_loads import Distributed, PointForce
from interpreter.elements.nodes import Node
from interpreter.history import Rows
from interpreter.sections.base import CODES

UNKNOWN_TO_MIXED = Difference(
    "A partial load on a `mixedBeamColumn`, or in the plane a point load",
    "ignores it",
    "applies it",
    "use a `forceBeamColumn`",
)


@dataclass(slots=True, eq=False, repr=False)
class MixedBeamColumn(ForceVariant):
    rayleigh: bool = field(default=True, kw_only=True)
    geom_nonlinear: bool = field(default=False, kw_only=True)

    class_tags: ClassVar[dict[str, int]] = {"MixedBeamColumn2d": 30766, "MixedBeamColumn3d": 30765}

    @property
    def variant(self) -> Hashable:
        return self.transformation.kind.__name__, self.width, len(self.integration.sections), self.geom_nonlinear

    def batch_type(self) -> type[MixedBeamColumnBatch]:
        return MixedBeamColumnBatch

    def differences_under(self, load: ElementLoad) -> Iterable[Difference]:
        is_partial = isinstance(load, Distributed) and (load.first, load.start, load.end) != (load.last, 0, 1)
        return [UNKNOWN_TO_MIXED] if is_partial or (isinstance(load, PointForce) and not self.in_space) else []

    def words(self, script: Exporter) -> Iterable[Any]:
        rule = integration_words(script, self.integration, float(np.linalg.norm(self.chord)))
        tags = self.transformation.tag_in(script, self.vecxz), script.define("beamIntegration", self.integration, rule)
        options = option("-doRayleigh", int(self.rayleigh), 1), flag("-geomNonlinear", self.geom_nonlinear)
        return self.type_name, tags, option("-mass", self.mass), *options


@form(
    "element mixedBeamColumn",
    dimensions=(2, 3),
    unsupported=("-damp",),
    shown={"-mass": "m"},
    example="beamIntegration Lobatto 9 1 4; element mixedBeamColumn 9 1 3 1 9",
)
def mixed_beam_column(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    transf: Transformation,
    integration: Tag,
    *,
    mass: NotNegative = 0.0,
    do_rayleigh: Switch = True,
    geom_nonlinear: bool = False,
) -> None:
    """A member that interpolates both its deflections and its section forces.

    `integration` is the tag of a beamIntegration. With -geomNonlinear, the axial force acts on the member's deflection
    from its chord. The member does not deform in shear, even if its sections can. -mass is per unit length.
    """
    common = tag, (i, j), frame_directions(tag, i, j, transf), transf, tagged_integration(builder, integration)
    member = MixedBeamColumn(*common, "mixedBeamColumn", mass=mass, rayleigh=do_rayleigh, geom_nonlinear=geom_nonlinear)
    builder.add_element(member)


class MixedBeamColumnBatch(BowingBatch):
    def __init__(self, elements: Sequence[ForceBeamColumn], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        x, L = self.positions, self.length[:, None]
        self.bows = cast(MixedBeamColumn, elements[0]).geom_nonlinear
        self.linear = self.linear and not self.bows
        # As in OpenSees, even that of a corotational member stays as it was made.
        self.initial_stiffness_turns = False
        moments, curvatures = np.array([x - 1, x]), np.array([6 * x - 4, 6 * x - 2]) / L
        deflections, slopes = (
            L * x * (1 - x) * np.array([1 - x, -x]),
            np.array([(1 - x) * (1 - 3 * x), x * (3 * x - 2)]),
        )
        # G is the identity, if the rule integrates a parabola exactly.
        self._G = self._integral(moments, curvatures, self.weights.sum(axis=1) / self.length)
        self._cubic_work = self._integral(deflections, curvatures)
        self._M = self._integral(slopes, slopes) + self._cubic_work + self._cubic_work.swapaxes(1, 2)
        # (members, stations, slots, k): the deflection that each resultant feels, from the basic deformations.
        self._deflections = self.interpolation(0 * x, deflections[0], deflections[1], 0 * x)
        self._natural_forces = rows.store("natural forces", np.zeros(self.deformations.shape)).trial
        self._natural_stiffness = self.initial_basic_stiffness.copy()
        self.initial_basic_stiffness = congruent(self._G, self._natural_stiffness)
        self.basic_stiffness[...] = self.initial_basic_stiffness

    def by_slot(self, by_code: Floats) -> Floats:
        """Its sections feel no shear, from the end forces or from the loads."""
        unsheared = by_code.copy()
        unsheared[:, :, [CODES.index("Vy"), CODES.index("Vz")]] = 0
        return super().by_slot(unsheared)

    def _integral(self, left: Floats, right: Floats, uniform: Floats | float = 0.0) -> Floats:
        """(members, k, k): ∫ left rightᵀ dx in each plane, from (2, members, stations). N and T get `uniform`."""
        matrix = np.zeros((len(self.length), 6, 6))
        matrix[:, 1:3, 1:3] = matrix[:, 3:5, 3:5] = np.einsum("amp,mp,cmp->mac", left, self.weights, right)
        matrix[:, 0, 0] = matrix[:, 5, 5] = uniform
        return np.ascontiguousarray(matrix[:, self.geometry.basic][:, :, self.geometry.basic])

    def bow_curvatures(self, row: int) -> list[Polynomial]:
        rotations = self.deformations[row, 1:5].reshape(-1, 2) / self.length[row]
        return [Polynomial([-4 * near - 2 * far, 6 * (near + far)]) for near, far in rotations]

    def basic_force_operations(self, dt: Floats) -> list[Operation]:
        v, Q, sections = self.deformations, self._natural_forces, self.sections
        target, ones, b = np.zeros(v.shape), np.ones(len(v)), self._b.copy()
        operations: list[Operation] = [product(target, self._G, v)]
        # As in OpenSees, the shape functions of a corotational member that bows are those of its present length.
        lengths = self.length, self.elements[0].line().is_corotational
        if self.bows:
            operations.append(KernelCall(_bow, *lengths, self._b, self._deflections, self._M, v, b, target))
        if self.loads is not None:
            free, at_sections = self._split(self.loads)
            operations += row_scaled(target, -ones, free, add=True), row_scaled(self._load_forces, ones, at_sections)
        statics, state = (b, self.weights, self._load_forces), (target, self._reached, Q, self._natural_stiffness)
        operations += ForceIteration(self.elements, sections, dt, statics, *state, self.rows.history).operations()
        operations.append(transposed_product(self.basic_forces, self._G, Q))
        if not self.bows:
            return [*operations, congruence(self.basic_stiffness, self._G, self._natural_stiffness)]
        geometry = *lengths, b, self._deflections, self.weights, self._G, self._M, self._cubic_work
        of_sections = sections.deformations, sections.stiffness, sections.initial_stiffness
        basic = v, Q, self._natural_stiffness, self.basic_forces, self.basic_stiffness
        return [*operations, KernelCall(_bowed_forces, *geometry, *of_sections, *basic)]

    def responses(self, rows: Ints) -> dict[str, Response]:
        shape, sections = self._b.shape[:3], self.sections
        codes = [CODES.index(code) for code in ("P", "Mz", "My")[: self.elements[0].nodes[0].ndm]]
        chosen = (sections.codes.reshape(shape)[rows, :, :, None] == codes).astype(float)
        strains = ("axialStrain", "curvatureZ", "curvatureY")[: len(codes)]
        names = [f"{name}_{n + 1}" for n in range(self.count) for name in strains]

        def deformations(plastic_only: bool) -> Floats:
            values = sections.deformations.reshape(shape)[rows]
            if plastic_only:
                values = values - np.matvec(self._initial_sections[rows], sections.forces.reshape(shape)[rows])
            return np.asarray(np.einsum("mpi,mpic->mpc", values, chosen).reshape(len(rows), -1))

        return {
            **super().responses(rows),
            "sectionDeformation_Force": Response(names, lambda: deformations(False)),
            "plasticSectionDeformation_Force": Response(names, lambda: deformations(True)),
        }


@kernel
def _bow(
    length: Floats,
    follows_chord: bool,
    straight: Floats,
    deflections: Floats,
    M: Floats,
    v: Floats,
    b: Floats,
    target: Floats,
) -> None:
    """Put the deflection in b's column for the axial force, and add ½ vᵀ M v to the axial target."""
    members, stations, width, size = b.shape
    for m in range(members):
        stretch = 1 + follows_chord * v[m, 0] / length[m]
        for a in range(size):
            target[m, a] /= stretch
            for c in range(size):
                target[m, 0] += v[m, a] * M[m, a, c] * v[m, c] / 2
        for p in range(stations):
            for i in range(width):
                b[m, p, i, 0] = straight[m, p, i, 0]
                for a in range(size):
                    b[m, p, i, 0] += stretch * deflections[m, p, i, a] * v[m, a]


@kernel
def _bowed_forces(
    length: Floats,
    follows_chord: bool,
    b: Floats,
    deflections: Floats,
    weights: Floats,
    G: Floats,
    M: Floats,
    cubic_work: Floats,
    deformations: Floats,
    stiffness: Floats,
    initial_stiffness: Floats,
    v: Floats,
    Q: Floats,
    natural_stiffness: Floats,
    q: Floats,
    K: Floats,
) -> None:
    """Add the terms of the axial force to q = Gᵀ Q, and write the tangent K.

    As in OpenSees, N is that of Green's strain, so the ends feel it times that strain's slope. So does the gap
    between the cubic's curvature and the sections'. K leaves out some terms of the order of the axial strain.
    """
    members, stations, width, size = b.shape
    f, floor, section_work, coupling = scratch(width, width), scratch(width), scratch(size), scratch(size, size)
    for m in range(members):
        N, stretch = Q[m, 0], 1 + follows_chord * v[m, 0] / length[m]
        green = 1 + v[m, 0] / (stretch * length[m])
        for a in range(size):
            section_work[a] = 0.0
            for c in range(size):
                coupling[a, c], K[m, a, c] = G[m, a, c] / stretch, N * M[m, a, c]
        for p in range(stations):
            s, w = m * stations + p, deflections[m, p]
            for i in range(width):
                floor[i] = 1e-10 * abs(initial_stiffness[s, i, i])
                for j in range(width):
                    f[i, j] = stiffness[s, i, j]
            invert(f, width, floor)
            for i in range(width):
                for c in range(size):
                    section_work[c] += weights[m, p] * stretch * w[i, c] * deformations[s, i]
                    bent = 0.0
                    for j in range(width):
                        bent += weights[m, p] * f[i, j] * N * stretch * w[j, c]
                    for a in range(size):
                        coupling[a, c] -= b[m, p, i, a] * bent
                        K[m, a, c] -= N * stretch * w[i, a] * bent
        for a in range(size):
            shortening = gap = -section_work[a]
            for c in range(size):
                shortening += M[m, a, c] * v[m, c]
                gap += cubic_work[m, a, c] * v[m, c]
            coupling[0, a] += shortening
            q[m, a] = q[m, a] / stretch + N * (shortening + (green / stretch - 1) * gap)
        for a in range(size):
            for c in range(size):
                for i in range(size):
                    for j in range(size):
                        K[m, a, c] += coupling[i, a] * natural_stiffness[m, i, j] * coupling[j, c]
        K[m, 0, 0] = K[m, 0, 0] * green + (0.0 if follows_chord else N / length[m])
        q[m, 0] *= green
