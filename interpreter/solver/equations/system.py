"""The equations of a structure: its unknowns, and the factors of its matrix."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from functools import cache, cached_property

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import Operation, When, cell
from interpreter.domain.constraints import support_terms
from interpreter.domain.model import Domain
from interpreter.errors import NotConverged, StepFailure, listed
from interpreter.solver.equations import singular
from interpreter.solver.equations.assembly import Entries, entries_of
from interpreter.solver.equations.constraint_map import ConstraintMap, Equation, Triplets
from interpreter.solver.equations.idle_rotations import idle_rotations
from interpreter.solver.equations.inertia import Inertia, MatrixWeights
from interpreter.solver.equations.inextensible import InextensibleMembers
from interpreter.solver.equations.structure import Structure
from interpreter.solver.equations.tangent_matrix import KeptMatrix, TangentMatrix
from interpreter.solver.equations.turning_ties import present_ties, renew
from interpreter.solver.equations.vectors import Vectors
from interpreter.solver.linalg.storage import NUMPY_LIMIT, Dense, Factors, Solve, Storage, ZeroPivot

# About what loading machine code costs, in seconds.
_LOADING_TIME = 0.05
_SMALL = 5000


class System:
    def __init__(self, domain: Domain, structure: Structure, warn: Callable[[str], None]) -> None:
        self.structure = structure
        self.warn = warn
        settled = {(s.node, s.dof): 0.0 for loads in domain.all_loads() for s in loads.settlements}
        angles = dict(sorted((settled | domain.supports).items()))
        # The number of each (node, dof) that is held or prescribed.
        self.supports = {key: number for number, key in enumerate(angles)}
        numbered = structure.dofs.numbered
        supports = [numbered(support_terms(domain.nodes[tag], dof, a)) for (tag, dof), a in angles.items()]
        ties, _ = present_ties(domain.ties, structure)
        # All the ties, if some of them turn.
        self.turning_ties = [*domain.ties] if any(batch.ties_turn for batch in structure.batches) else []
        size = structure.dofs.size
        self.inextensible = None
        if (members := InextensibleMembers(structure, supports, ties)).equations:
            self.inextensible, ties = members, [*ties, *members.equations]
        self.constraints = ConstraintMap(size, supports, ties)
        holds = idle_rotations(structure, self.constraints)
        self.holds = Triplets.of_rows(holds, size)
        # The map with idle rotations still free, through which a load on one shows.
        self._unheld = self.constraints
        self._supports, self._ties = supports, [*ties, *holds]
        if holds:
            self.constraints = ConstraintMap(size, supports, self._ties)
        self._forget_factors()

    @property
    def recovering(self) -> list[Operation]:
        """What finds the forces of the members that do not stretch, from the others."""
        return [self.inextensible.recover_forces] if self.inextensible else []

    def with_supports_at(self, dofs: Sequence[int]) -> System:
        """The same structure with more supports, which are numbered after its own."""
        other = copy(self)
        more: list[Equation] = [[(dof, 1.0)] for dof in dofs]
        other.constraints = ConstraintMap(self.structure.dofs.size, [*self._supports, *more], self._ties)
        other._forget_factors()
        return other

    def _forget_factors(self) -> None:
        for name in ("storage", "vectors"):
            vars(self).pop(name, None)
        # Those that Python has asked for. The cell says whether there has been one, which is examined.
        self.factorisations, self._is_examined = 0, cell()
        self._numpy_seconds = 0.0
        self._kept: dict[MatrixWeights | None, Solve] = {}
        # By whether they are for statics.
        self._tangent_matrices: dict[bool, TangentMatrix] = {}
        self._awaits_kernels = not self.structure.back_end.is_compiled

    def turn_ties(self) -> None:
        """Before a step: bring their coefficients up to date in place, so that all programs stay good."""
        structure, (ties, lacks) = self.structure, present_ties(self.turning_ties, self.structure)
        self._ties[: len(ties)] = ties
        correction = renew(self.constraints, self._supports, self._ties, lacks)
        self.storage.scatter.reweigh(self._entries())
        self._kept = {}
        for matrix in self._tangent_matrices.values():
            matrix.forget_constant()
        if lacks.any():
            structure.displacement.trial[...] += correction
            structure.update()

    @cached_property
    def vectors(self) -> Vectors:
        return Vectors(self.structure, self.constraints)

    def held_rotations(self) -> list[str]:
        return self.structure.dofs.describe(sorted(set(self.holds.columns.tolist())))

    def check_holds(self) -> None:
        """In equilibrium, an idle rotation that had to be held by a moment was loaded after all."""
        structure, dofs = self.structure, self.structure.dofs
        lever = np.where(dofs.is_rotation, 1.0, dofs.extent)
        scale = max(
            np.abs(structure.external * lever).max(initial=0.0),
            *(np.abs(batch.forces * lever[batch.dofs]).max() for batch in structure.batches),
            0.0,
        )
        moments = np.zeros(dofs.size)
        moments[self._unheld.free] = self._unheld.reduce(structure.unbalance())
        loaded = np.intersect1d(np.flatnonzero(np.abs(moments) > 1e-7 * scale), self.holds.columns)
        if len(loaded):
            cause = f"nothing resists the moment on {listed(dofs.describe(loaded.tolist()))}"
            hint = "Only trusses or released ends meet there. Fix that rotation, or take the moment off."
            raise StepFailure(f"the structure is a mechanism: {cause}", hint)

    def _batch_dofs(self) -> list[Ints]:
        # The last is for the lumped masses.
        return [*(batch.dofs for batch in self.structure.batches), np.arange(self.structure.dofs.size)[:, None]]

    def _entries(self) -> list[Entries]:
        return [entries_of(dofs, self.constraints) for dofs in self._batch_dofs()]

    @cached_property
    def storage(self) -> Storage:
        entries, size = self._entries(), self.constraints.size
        symmetric = self.structure.symmetric
        if not size or (size <= NUMPY_LIMIT and not self.structure.back_end.is_compiled):
            return Dense(size, entries, symmetric)
        from interpreter.solver.linalg.node_graph import node_graph
        from interpreter.solver.linalg.skyline import Skyline, narrow_envelope

        graph = cache(lambda: node_graph(self._batch_dofs(), self.structure.dofs, self.constraints))
        if envelope := narrow_envelope(size, entries, graph):
            return Skyline(*envelope, entries, symmetric)
        from interpreter.solver.linalg.panels import plan_panels
        from interpreter.solver.linalg.sparse_unsymmetric import SparseUnsymmetric
        from interpreter.solver.linalg.supernodal import Supernodal

        panels = plan_panels(graph())
        return (Supernodal if symmetric else SparseUnsymmetric)(*panels, entries)

    @property
    def inertia(self) -> Inertia:
        return self.structure.inertia

    def blocks(self, initial: bool = False, weights: MatrixWeights | None = None) -> list[tuple[Ints, Floats]]:
        """Each batch's degrees of freedom and matrices: its stiffness, or a weighted sum of that, damping and mass."""
        batches = self.structure.batches
        blocks = [(batch.dofs, self._matrices(number, initial, weights)) for number, batch in enumerate(batches)]
        if weights:
            diagonal = self.inertia.diagonal(weights)
            blocks.append((np.arange(len(diagonal))[:, None], diagonal[:, None, None]))
        return blocks

    def _matrices(self, number: int, initial: bool, weights: MatrixWeights | None) -> Floats:
        stiffness = self.structure.batches[number].initial_stiffness() if initial else self.structure.tangent(number)
        if weights and (damped := self.structure.damped.get(number)):
            stiffness = stiffness * (1 + damped.gains[:, None, None])
        return stiffness if weights is None else self.inertia.weighted(weights, number, stiffness)

    def factor(self, initial: bool = False, weights: MatrixWeights | None = None, examine: bool = False) -> Solve:
        """A solver for the tangent, the initial stiffness or a weighted sum. One that cannot change is factored once.

        The first is examined for a mechanism that round-off hides, and so is any other on request.
        A solver for a changing tangent that was not examined is good only until the next such call.
        """
        if self._awaits_kernels:
            self._watch_back_end()
        constant = self._is_constant(initial, weights)
        if constant and (kept := self._kept.get(weights)):
            return kept
        try:
            if examine or constant or not self.factorisations:
                solve = self._factor_and_examine(self.blocks(initial, weights))
            elif initial:
                solve = self.storage.factor(lambda: self._values(self.blocks(initial, weights)))
            else:
                solve = self._tangent_matrix(weights is None).factor(weights)
        except ZeroPivot:
            if self.factorisations and not constant and not examine:
                raise NotConverged("the tangent matrix has become singular") from None
            raise self._diagnosis(self.blocks(initial, weights)) from None
        self.factorisations, self._is_examined[()] = self.factorisations + 1, 1
        if constant:
            # TRBDF2 takes two matrices in turn. A large model has no room to spare for a second.
            self._kept = dict([*self._kept.items()][-1:] * (self.constraints.size < _SMALL)) | {weights: solve}
        return solve

    def _is_constant(self, initial: bool, weights: MatrixWeights | None) -> bool:
        if weights and weights.k and self.inertia.is_scheduled:
            return False
        is_fixed = initial and not any(batch.initial_stiffness_turns for batch in self.structure.batches)
        ignores_state = is_fixed or (weights is not None and not weights.k)
        return self.structure.linear or (ignores_state and not (weights and weights.c and self.inertia.damping_varies))

    def matrix_in_place(self, initial: bool, weights: MatrixWeights | None) -> TangentMatrix | KeptMatrix | None:
        """The same matrix as `factor` takes, if kernels can factor it. A constant one must have been factored."""
        if not self.structure.back_end.is_compiled or self.turning_ties:
            return None
        if self._awaits_kernels:
            self._watch_back_end()
        if self._is_constant(initial, weights):
            return KeptMatrix(kept) if isinstance(kept := self._kept.get(weights), Factors) else None
        if initial or self.storage.is_plainly_definite is None:
            return None
        return self._tangent_matrix(weights is None)

    def is_stable(self) -> bool:
        """Whether the tangent is positive definite or, if it is unsymmetric, has only positive pivots.

        Other solvers stay good.
        """
        try:
            self.storage.factor(lambda: self._values(self.blocks()))
        except ZeroPivot:
            return False
        return self.storage.is_definite()

    def _watch_back_end(self) -> None:
        """The dense solver serves until the model runs as machine code, or a few more tangents would pay for that."""
        back_end, size = self.structure.back_end, self.constraints.size
        if not self.structure.linear and size <= NUMPY_LIMIT:
            seconds = 6e-5 + 4e-10 * size**3
            self._numpy_seconds += seconds
            back_end.is_compiled |= self._numpy_seconds + 8 * seconds > _LOADING_TIME
        if back_end.is_compiled:
            self._awaits_kernels = False
            if type(vars(self).get("storage")) is Dense:
                del self.storage
                self._kept, self._tangent_matrices = {}, {}

    def _tangent_matrix(self, is_static: bool) -> TangentMatrix:
        if (matrix := self._tangent_matrices.get(is_static)) is None:
            matrix = new = self._tangent_matrices[is_static] = TangentMatrix(
                self.structure, self.storage, not is_static
            )
            if new.is_in_place:
                examining = When(
                    self._is_examined, [], [lambda: self.factor(weights=None if is_static else new.weights)]
                )
                new.factoring = [examining, *new.factoring]
        return matrix

    def _values(self, blocks: Sequence[tuple[Ints, Floats]]) -> Floats:
        scatter = self.storage.scatter
        values = scatter.zeros()
        for number, (_, matrices) in enumerate(blocks):
            scatter.add(values, number, matrices)
        return values

    def _scales(self, values: Floats, blocks: Sequence[tuple[Ints, Floats]]) -> Floats:
        """The size of each diagonal entry. In an unsymmetric matrix a 0 there is no sign that nothing resists."""
        diagonal: Floats = np.abs(values[self.storage.diagonal])
        if self.structure.symmetric or diagonal.all():
            return diagonal
        return np.where(diagonal == 0, singular.coupling(blocks, self.constraints.C), diagonal)

    def _factor_and_examine(self, blocks: Sequence[tuple[Ints, Floats]]) -> Solve:
        diagonal = np.zeros(self.constraints.size)

        def assemble() -> Floats:
            values = self._values(blocks)
            diagonal[:] = self._scales(values, blocks)
            if not np.isfinite(diagonal).all():
                raise StepFailure("the stiffness matrix is not finite", "Check for extreme properties or lengths.")
            return values

        solve = self.storage.factor(assemble)
        if not diagonal.size or not diagonal.all() or not singular.is_suspect(solve, diagonal):
            return solve
        mode = self.constraints.C.times(singular.softest_mode(solve, diagonal, 4))
        strain = singular.strain_measure(blocks, mode)
        if strain > singular.MECHANISM and not self.structure.symmetric:
            # The elements may strain in that mode, and yet be unable to balance some load. The transpose shows that.
            turned = [(dofs, matrices.swapaxes(1, 2)) for dofs, matrices in blocks]
            left = singular.softest_mode(self.storage.factor(lambda: self._values(turned)), diagonal, 4)
            strain = min(strain, singular.strain_measure(turned, self.constraints.C.times(left)))
        if not strain > singular.MECHANISM:
            raise ZeroPivot
        cause = f"stiffnesses differ by a factor of about {1 / strain:.0e}"
        remedy = "Model rigid parts with rigidLink or equalDOF, or make them less stiff, and use fewer elements."
        if strain < singular.NO_DIGITS_LEFT:
            raise StepFailure(f"{cause}, which is more than the arithmetic can resolve", remedy)
        if strain < singular.FEW_DIGITS_LEFT:
            self.warn(f"{cause}, so the results may have few correct digits. {remedy}")
        return solve

    def _diagnosis(self, blocks: Sequence[tuple[Ints, Floats]]) -> StepFailure:
        dofs, slots = self.structure.dofs, self.storage.diagonal
        diagonal = self._scales(self._values(blocks), blocks)
        if not diagonal.all():
            joined = np.concatenate([self._unheld.H.columns, *(batch_dofs for batch_dofs, _ in blocks)], axis=None)
            return singular.unresisted(dofs, self.constraints.free[diagonal == 0], joined)

        def shifted() -> Floats:
            values = self._values(blocks)
            values[slots] += 1e-13 * diagonal
            return values

        try:
            mode = self.constraints.C.times(singular.softest_mode(self.storage.factor(shifted), diagonal, 8))
        except ZeroPivot:
            mode = np.full(dofs.size, np.nan)
        if not np.isfinite(mode).all():
            return StepFailure("the stiffness matrix is singular", "Check the supports, and for extreme properties.")
        return singular.mechanism(dofs, mode, supported=bool(self.supports))
