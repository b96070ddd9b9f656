"""The force-based members' own iteration, and what it tries when Newton's method fails."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from interpreter.arrays import Flags, Floats
from interpreter.compiled import KernelCall, Operation, Program, When, While, assigned, cell
from interpreter.compiled.operations import scaled
from interpreter.elements.frame.force_kernel import newton_pass, start_iteration
from interpreter.errors import NotConverged, tag_ranges
from interpreter.history import History, Store
from interpreter.sections.beam.batch import SectionBatch

# So many parts of the step, each with up to so many passes on the initial stiffness first.
# Those passes are slow but sure, and can cross a snap-back inside the member.
_RETRIES = ((1, 10), (4, 0), (16, 2), (1, 1000), (64, 4))


class ForceIteration:
    """Takes the members from the basic deformations that they have `reached` to the `target`.

    `statics` is b, the weights of the stations, and the section forces of the member loads. A correction up to
    the share `slight` of a step of time follows the sections' tangents without straining them.
    """

    def __init__(
        self,
        members: Sequence[Any],
        sections: SectionBatch,
        dt: Floats,
        statics: tuple[Floats, Floats, Floats],
        target: Floats,
        reached: Store,
        basic_forces: Floats,
        basic_stiffness: Floats,
        history: History,
        slight: float = 0.0,
    ) -> None:
        self._members, self._sections, self._history, self._dt = members, sections, history, dt
        self._target, self._reached, self._committed = target, reached.trial, reached.committed
        self._q, self._basic_stiffness, self._slight = basic_forces, basic_stiffness, slight
        self._tolerance = np.array([member.tolerance for member in members])
        self._most_passes = max(12, *(member.iterations for member in members))
        self._start = sections.deformations.copy(), basic_forces.copy()
        # The members that are still iterating, and their number.
        self._active, self._remaining = np.ones(len(members), dtype=np.bool_), cell()
        self._statics, self._straining = statics, sections.stress_operations(dt, self._active)

    def operations(self) -> list[Operation]:
        deformations, forces = self._start
        return [
            scaled(deformations, self._sections.deformations),
            scaled(forces, self._q),
            *self._iterating(np.ones_like(self._active)),
            When(self._remaining, [self._retry]),
            scaled(self._reached, self._target),
        ]

    def _one_pass(self, tolerance: Floats, stiffness: Floats) -> KernelCall:
        sections = self._sections
        by_section = sections.deformations, sections.forces, stiffness, sections.initial_stiffness
        of_sections = (each.reshape(len(self._active), -1, *each.shape[1:], copy=False) for each in by_section)
        arguments = self._active, tolerance, *self._statics, self._target, *of_sections, self._q, self._basic_stiffness
        return KernelCall(newton_pass, *arguments).into(self._remaining)

    def _iterating(self, chosen: Flags) -> list[Operation]:
        """Newton's method for the chosen members. Those for which it fails stay active."""
        first_tolerance, stiffness = np.zeros(len(chosen)), self._sections.stiffness
        deformations = self._committed, self._reached, self._target, self._slight, self._dt
        return [
            KernelCall(start_iteration, chosen, *deformations, self._tolerance, self._active, first_tolerance),
            self._one_pass(first_tolerance, stiffness),
            While(self._remaining, [*self._straining, self._one_pass(self._tolerance, stiffness)], self._most_passes),
            When(self._remaining, self._straining),
        ]

    @cached_property
    def _second_try(self) -> tuple[Program, Flags, Floats]:
        """A program for one part of a step, and what it reads: the members, and the passes on the initial stiffness."""
        failed, initial_passes = self._active.copy(), cell()
        initial_pass = self._one_pass(self._tolerance, self._sections.initial_stiffness)
        one_part: list[Operation] = [
            assigned(self._remaining, 1),
            While(self._remaining, [*self._straining, initial_pass], initial_passes),
            *self._straining,
            *self._iterating(failed),
        ]
        return Program(one_part, self._history.back_end), failed, initial_passes

    def _retry(self) -> None:
        sections, active, (deformations, forces) = self._sections, self._active, self._start
        one_part, failed, initial_passes = self._second_try
        failed[:], target = active, self._target.copy()
        retried = self._tags(failed)
        for parts, passes in _RETRIES:
            initial_passes[()] = passes
            again = np.repeat(failed, len(deformations) // len(failed))
            sections.deformations[again], self._q[failed] = deformations[again], forces[failed]
            for part in range(1, parts + 1):
                self._target[...] = self._reached + (target - self._reached) * part / parts
                active[:] = failed
                one_part.run()
                if not np.isfinite(self._q[failed]).any():
                    break
            failed[:], self._target[...] = active, target
            if not failed.any():
                self._history.retried.update(retried)
                return
        raise NotConverged(f"element {tag_ranges(self._tags(failed))} found no section forces that fit its deformation")

    def _tags(self, chosen: Flags) -> list[int]:
        return [self._members[row].tag for row in np.flatnonzero(chosen).tolist()]
