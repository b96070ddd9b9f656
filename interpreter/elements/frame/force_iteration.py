"""The force-based members' own iteration, and what it tries when Newton's method fails."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from interpreter.arrays import Flags, Floats
from interpreter.compiled import KernelCall, Operation, Program
from interpreter.compiled.operations import scaled
from interpreter.elements.frame.force_kernel import newton_pass, start_iteration
from interpreter.errors import NotConverged, tag_ranges
from interpreter.history import History
from interpreter.sections.beam.batch import SectionBatch

# So many parts of the step, each with up to so many passes on the initial stiffness first.
# Those passes are slow but sure, and can cross a snap-back inside the member.
_RETRIES = ((1, 10), (4, 0), (16, 2), (1, 1000), (64, 4))


class ForceIteration:
    """Takes the members from the basic deformations that they have `reached` to the `target`.

    `statics` is b, the weights of the stations, and the section forces of the member loads.
    """

    def __init__(
        self,
        members: Sequence[Any],
        sections: SectionBatch,
        dt: Floats,
        statics: tuple[Floats, Floats, Floats],
        target: Floats,
        reached: Floats,
        basic_forces: Floats,
        basic_stiffness: Floats,
        history: History,
    ) -> None:
        self._members, self._sections, self._retried, back_end = members, sections, history.retried, history.back_end
        self._target, self._reached, self._q = target, reached, basic_forces
        self._most_passes = max(12, *(member.iterations for member in members))
        self._start = sections.deformations.copy(), basic_forces.copy()
        self._active = np.ones(len(members), dtype=np.bool_)
        tolerance, first_tolerance = np.array([member.tolerance for member in members]), np.zeros(len(members))

        def one_pass(tolerance: Floats, stiffness: Floats) -> KernelCall:
            of_sections = sections.deformations, sections.forces, stiffness, sections.initial_stiffness
            return KernelCall(
                newton_pass, self._active, tolerance, *statics, target, *of_sections, self._q, basic_stiffness
            )

        straining = sections.stress_operations(dt)
        first = (
            KernelCall(start_iteration, target, reached, first_tolerance),
            one_pass(first_tolerance, sections.stiffness),
        )
        self._first_pass = Program(first, back_end)
        self._next_pass = Program([*straining, one_pass(tolerance, sections.stiffness)], back_end)
        self._initial_pass = Program([*straining, one_pass(tolerance, sections.initial_stiffness)], back_end)
        self._strain = Program(straining, back_end)

    def operations(self) -> list[Operation]:
        deformations, forces = self._start
        saving = scaled(deformations, self._sections.deformations), scaled(forces, self._q)
        return [*saving, self._find_forces, scaled(self._reached, self._target)]

    def _find_forces(self) -> None:
        self._active.fill(True)
        if not self._iterate():
            self._retry()

    def _iterate(self) -> bool:
        """A pass gives the number of members that are still active."""
        if not self._first_pass.run():
            return True
        for _ in range(self._most_passes):
            if not self._next_pass.run():
                return True
        self._strain.run()
        return False

    def _retry(self) -> None:
        sections, active, (deformations, forces) = self._sections, self._active, self._start
        failed, target = active.copy(), self._target.copy()
        retried = self._tags(failed)
        for parts, initial_passes in _RETRIES:
            again = np.repeat(failed, len(deformations) // len(failed))
            sections.deformations[again], self._q[failed] = deformations[again], forces[failed]
            for part in range(1, parts + 1):
                self._target[...] = self._reached + (target - self._reached) * part / parts
                active[:] = failed
                for _ in range(initial_passes):
                    if not self._initial_pass.run():
                        break
                self._strain.run()
                active[:] = failed
                self._iterate()
                if not np.isfinite(self._q[failed]).any():
                    break
            failed, self._target[...] = active.copy(), target
            if not failed.any():
                self._retried.update(retried)
                return
        raise NotConverged(f"element {tag_ranges(self._tags(failed))} found no section forces that fit its deformation")

    def _tags(self, chosen: Flags) -> list[int]:
        return [self._members[row].tag for row in np.flatnonzero(chosen).tolist()]
