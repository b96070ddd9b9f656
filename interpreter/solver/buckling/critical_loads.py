"""Elastic critical load factors: the roots of (K + G_held + λ G_scaled) x = 0, with first-order axial forces."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import LinAlgError, eigh

from interpreter.arrays import Floats, times
from interpreter.domain.model import Domain
from interpreter.elements.nodes import UZ
from interpreter.errors import ModelError
from interpreter.solver.buckling.arms import Arms
from interpreter.solver.buckling.members import Struts
from interpreter.solver.buckling.roots import least_modes
from interpreter.solver.first_order import FirstOrder, scattered

MOST_MODES = 200
_MOST_SEGMENTS = 600
_MOST_ROUNDS = 40
_SETTLED = 1e-6


class Shape(NamedTuple):
    """A mode, scaled so that its greatest translation is 1."""

    # At every degree of freedom, numbered as in `Buckling.dofs`.
    nodal: Floats
    # By tag: points along each member and their translations, both (points, 3) in global axes.
    members: dict[int, tuple[Floats, Floats]]


class _Divided:
    """The matrices for one division of the members. The inner shapes are numbered after the model's unknowns."""

    def __init__(self, model: FirstOrder, struts: list[Struts], arms: Arms) -> None:
        self.model = model
        dofs = model.structure.dofs.size
        groups = [(strut, group) for strut in struts for group in strut.groups()]
        inner_count = sum(len(group.rows) * group.inner_count for _, group in groups)
        size, start = dofs + inner_count, dofs
        self.expansion = sparse.block_diag([model.expansion, sparse.eye_array(inner_count)], format="csr")
        stiffness = sparse.diags_array((np.arange(size) >= dofs) * 1.0, format="csr")
        for numbers, matrices in model.system.blocks():
            stiffness += scattered(matrices, numbers, numbers, (size, size))
        geometric = [arms.stiffness(tensions) for tensions in _fields(arms.tensions)]
        for matrix in geometric:
            matrix.resize((size, size))
        self.is_compressed = bool((arms.tensions[1] < 0).any())
        self.groups = []
        for strut, group in groups:
            count, outer, m = group.from_nodes.shape
            inner = start + np.arange(count * group.inner_count).reshape(count, -1)
            start += inner.size
            self.groups.append((strut, group, inner))
            self.is_compressed |= bool((group.axial[1] < 0).any())
            numbers = np.hstack([strut.batch.dofs[group.rows], inner])
            spread = np.zeros((count, outer + group.inner_count, numbers.shape[1]))
            spread[:, :outer, :m], spread[:, outer:, m:] = group.from_nodes, np.eye(group.inner_count)
            for field, axial in enumerate(_fields(group.axial)):
                if axial.any():
                    matrices = spread.swapaxes(1, 2) @ group.geometric(axial, strut.batch.length) @ spread
                    geometric[field] += scattered(matrices, numbers, numbers, (size, size))
        self._held, self._scaled, compressive = geometric
        self._matrices = stiffness + self._held, self._scaled, compressive

    def roots(self, count: int) -> tuple[Floats, Floats]:
        """Up to `count` factors, and their modes as columns over all degrees of freedom and inner shapes."""
        stiffness, geometric, compressive = (self.expansion.T @ matrix @ self.expansion for matrix in self._matrices)
        try:
            return self._polished(self.expansion @ least_modes(stiffness, geometric, compressive, count))
        except LinAlgError:
            if not self._held.count_nonzero():
                hint = "Model rigid parts with rigidLink or equalDOF, or make them less stiff."
                raise ModelError("the stiffnesses differ too much for buckling factors to be found", hint) from None
            hint = "Reduce the loads held by loadConst, or ask before it for their own factor."
            raise ModelError("the structure buckles under its constant loads alone", hint) from None

    def _polished(self, modes: Floats) -> tuple[Floats, Floats]:
        """Rayleigh-Ritz, with the energy taken from deformations: assembly rounds away digits beside stiff members."""
        if not modes.shape[1]:
            return np.zeros(0), modes
        inner = modes[self.model.structure.dofs.size :]
        energy = inner.T @ inner + modes.T @ (self._held @ modes)
        for batch in self.model.structure.batches:
            compatibility, stiffness = batch.basic_system()
            deformations = compatibility @ modes[batch.dofs]
            energy += np.tensordot(deformations, stiffness @ deformations, ((0, 1), (0, 1)))
        inverses, mixes = eigh(-modes.T @ (self._scaled @ modes), energy)
        return 1 / inverses[::-1], modes @ mixes[:, ::-1]


def _fields(axial: Floats) -> tuple[Floats, Floats, Floats]:
    """The held forces, the scaled ones, and the compression among those."""
    return axial[0], axial[1], np.minimum(axial[1], 0.0)


class Buckling:
    """Critical factors in rising order, with their modes. `revision` is that of the model's loads."""

    def __init__(self, divided: _Divided, factors: Floats, vectors: Floats, revision: int) -> None:
        self.factors: list[float] = factors.tolist()
        self.revision = revision
        self.dofs = divided.model.structure.dofs
        self._groups = divided.groups
        self._modes: Floats = vectors.T

    def shape(self, number: int) -> Shape:
        """Modes count from 0."""
        mode, nodal = self._modes[number], self._modes[number, : self.dofs.size]
        bows: dict[int, list[tuple[Floats, Floats]]] = {}
        for strut, group, inner in self._groups:
            deflections, fractions = strut.deflections(group, nodal, mode[inner]), np.r_[0.0, group.basis.points, 1.0]
            for row, deflection in zip(group.rows, deflections, strict=True):
                bow = np.outer(np.r_[0.0, deflection, 0.0], strut.batch.geometry.axes[row, strut.across])
                bows.setdefault(strut.batch.elements[row].tag, []).append((fractions, bow))
        members = {}
        for batch in dict.fromkeys(strut.batch for strut, _, _ in self._groups):
            geometry, local = batch.geometry, np.zeros((len(batch.elements), 12))
            local[:, geometry.kept] = times(geometry.rotation, nodal[batch.dofs])
            moved = local.reshape(-1, 2, 6)[:, :, :3] @ geometry.axes
            for row, element in enumerate(batch.elements):
                fractions = max((fractions for fractions, _ in bows[element.tag]), key=len)
                shares = np.column_stack([1 - fractions, fractions])
                bowed = sum(np.column_stack([np.interp(fractions, x, v) for v in b.T]) for x, b in bows[element.tag])
                members[element.tag] = (
                    shares @ (batch.coordinates[row] + geometry.offsets[row]),
                    shares @ moved[row] + bowed,
                )
        translations = np.concatenate([nodal[self.dofs.directions <= UZ], *(m for _, m in members.values())], axis=None)
        greatest = float(translations[np.abs(translations).argmax()]) or 1.0
        return Shape(nodal / greatest, {tag: (at, moved / greatest) for tag, (at, moved) in members.items()})


def buckling(domain: Domain, count: int, case: str | None, warn: Callable[[str], None]) -> Buckling:
    """Each division gives upper bounds, so one that is fine enough for its own last factor is fine enough."""
    if count > MOST_MODES:
        raise ModelError(f"buckling finds at most {MOST_MODES} factors", "Ask for fewer.")
    model = FirstOrder(domain, case, "buckling", warn)
    answers = model.answers(lambda _, is_loaded: is_loaded)
    struts = [
        s for number, batch in enumerate(model.structure.batches) for s in Struts.of_batch(batch, answers, number)
    ]
    arms = Arms(model, answers)
    previous, reach = np.zeros(0), 0.0
    for _ in range(_MOST_ROUNDS):
        divided = _Divided(model, struts, arms)
        factors, vectors = divided.roots(count)
        if len(factors) < count:
            reach = 4 * (reach or min((strut.euler_factor() for strut in struts), default=np.inf))
            if reach == np.inf:
                raise _too_few(len(factors), divided.is_compressed)
            _refine(struts, reach)
        else:
            has_settled = len(previous) == count and np.allclose(factors, previous, rtol=_SETTLED, atol=0.0)
            if has_settled or not _refine(struts, float(factors[-1])):
                return Buckling(divided, factors, vectors, domain.load_revision)
        previous = factors
        if max(len(mesh) for strut in struts for mesh in strut.meshes) > _MOST_SEGMENTS:
            break
    hint = "Ask for fewer, and check for a member with a tiny I or shear area."
    raise ModelError("the buckling factors did not settle as the members were divided", hint)


def _refine(struts: list[Struts], factor: float) -> bool:
    """For every factor up to this one. An axial force is at its greatest at one end of that range."""
    return sum(strut.refine(at) for strut in struts for at in (0.0, factor)) > 0


def _too_few(found: int, is_compressed: bool) -> ModelError:
    if not is_compressed:
        cause = "the loads put no member in compression, so nothing buckles"
        return ModelError(cause, "Check their signs. Lateral-torsional buckling of beams is not included.")
    why = "A truss bar stays straight: to let it bow, make it a frame element with -release both."
    if not found:
        return ModelError("no load factor buckles this model: what is in compression cannot sway", why)
    return ModelError(f"this model has only {found} buckling mode{'s' * (found > 1)}", f"Use: buckling {found}. {why}")
