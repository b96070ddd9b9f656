"""The derivatives of results with respect to parameters, by finite differences.

Copies of the model take each step after it: one as it is, and one for each parameter, with that raised a little. Each
keeps its own history, so the derivatives follow yielding and unloading, whatever the materials and the elements are.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from typing import NamedTuple, TypeAlias

from dsl.errors import not_supported
from interpreter.domain.model import Domain
from interpreter.errors import ModelError, StepFailure
from interpreter.solver.algorithms.convergence import Settled
from interpreter.solver.analysis import Analysis
from interpreter.solver.changed_constants import ready_for_new_constants
from interpreter.solver.integrators.static import DisplacementControl, LoadControl, StepSize
from interpreter.solver.settings import Settings
from interpreter.solver.state import Checkpoint, State

# It raises one parameter a little in a copy of the model, and returns by how much.
Raising: TypeAlias = Callable[[Domain], float]


class _Copy(NamedTuple):
    analysis: Analysis
    change: float


def _analysis_of(domain: Domain, checkpoint: Checkpoint) -> Analysis:
    analysis = Analysis(State(domain, lambda _: None), lambda _: None, lambda: None)
    analysis.state.restore(checkpoint._replace(structure=None))
    analysis.settings = Settings(test=Settled())
    return analysis


class Sensitivities:
    def __init__(self, analysis: Analysis, raisings: Callable[[], Mapping[int, Raising]]) -> None:
        self._analysis, self._raisings = analysis, raisings
        # By the parameter's tag. The one under None has nothing raised.
        self._copies: dict[int | None, _Copy] = {}
        self._made_for: Hashable = None
        # The model's count of steps and of other changes of state, and its time, when the copies last followed it.
        self._followed, self._time = (0, 0), 0.0
        self._time_integrator: object = None
        self._failure = ""

    @property
    def _progress(self) -> tuple[int, int]:
        return self._analysis.steps_taken, self._analysis.state.edits

    def _renew(self) -> None:
        """After an edit the copies get the new model, and keep their own state."""
        state, domain = self._analysis.state, self._analysis.state.domain
        if not state.is_analysed:
            self._copies, self._failure = {}, ""
        elif self._copies and self._followed != self._progress:
            self._failure = self._failure or "the model's state was changed by other means than a step of `analysis`"
        made_for = domain.load_revision, domain.modal_damping, tuple(domain.parameters.items())
        if self._failure or (self._copies and made_for == self._made_for):
            return
        old = {tag: each.analysis for tag, each in self._copies.items()}
        plain = old.setdefault(None, _analysis_of(domain.copy(), state.checkpoint()))
        for each in old.values():
            ready_for_new_constants(each)
        copies = {}
        for tag, raising in ((None, None), *self._raisings().items()):
            own, earlier = domain.copy(), old.get(tag, plain).state
            for key, pattern in own.patterns.items():
                if pattern.frozen is not None:
                    pattern.frozen += earlier.factor_of(key) - plain.state.factor_of(key)
            change = raising(own) if raising else 0.0
            copies[tag] = _Copy(_analysis_of(own, earlier.checkpoint()), change)
            if earlier_integrator := self._copies.get(tag) and old[tag].settings.time_integrator:
                copies[tag].analysis.settings.time_integrator = earlier_integrator
            else:
                self._time_integrator = None
        self._copies, self._made_for = copies, made_for

    @contextmanager
    def following(self, dt: float | None) -> Iterator[None]:
        """Around one step of the model. The copies take it too, unless it fails."""
        settings, state = self._analysis.settings, self._analysis.state
        integrator = settings.integrator
        if dt is None and not isinstance(integrator, LoadControl | DisplacementControl):
            raise not_supported("sensitivity with this integrator", "Use LoadControl or DisplacementControl.")
        self._renew()
        for each, _ in self._copies.values():
            each.settings.handler, each.state.modes = settings.handler, state.modes
            each.state.choose_order(state.is_second_order)
            if state.time != self._time:
                each.state.time = state.time
            if settings.time_integrator is not self._time_integrator:
                each.settings.time_integrator = copy(settings.time_integrator)
            if isinstance(integrator, LoadControl | DisplacementControl):
                each.settings.integrator = same = copy(integrator)
                same.step = StepSize(integrator.step.size)
        self._followed, self._time, self._time_integrator = self._progress, state.time, settings.time_integrator
        yield
        try:
            for each, _ in () if self._failure else self._copies.values():
                each.run(1, dt, adaptive=True)
        except StepFailure:
            self._failure = f"the step to {state.time:g} does not converge to the round-off, as they need"
        self._followed, self._time = self._progress, state.time

    def derivative(self, tag: int, read: Callable[[State], float]) -> float | None:
        """None if no step has been taken with that parameter."""
        if not self._analysis.state.is_analysed or tag not in self._copies:
            return None
        if self._failure or self._followed[0] != self._progress[0]:
            cause = self._failure or "the last `analyze` was no step of `analysis Static` or `analysis Transient`"
            raise ModelError(f"the sensitivities are not known: {cause}", "They start again after `reset`.")
        raised, change = self._copies[tag]
        return (read(raised.state) - read(self._copies[None].analysis.state)) / change
