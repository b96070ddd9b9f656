"""How a script has set up its analysis."""

from __future__ import annotations

from collections.abc import Hashable
from copy import copy
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar

from dsl.source import Site
from interpreter.domain.model import Domain
from interpreter.solver.algorithms.convergence import ConvergenceTest
from interpreter.solver.algorithms.newton import Algorithm, Newton
from interpreter.solver.integrators.integrator import Integrator
from interpreter.solver.integrators.static import LoadControl, StepSize
from interpreter.solver.integrators.transient import GeneralizedAlpha, Transient

_AnyIntegrator = TypeVar("_AnyIntegrator", bound=Integrator)


def _default(integrator: _AnyIntegrator) -> _AnyIntegrator:
    integrator.is_default = True
    return integrator


class Handler(NamedTuple):
    """The penalties, for supports and for ties, are only compared with the stiffness."""

    name: str = "Plain"
    penalties: tuple[float, ...] = ()


class Diagonal(NamedTuple):
    """`system Diagonal`, which only `printA` follows."""

    is_lumped: bool
    site: Site


@dataclass(eq=False, repr=False)
class Settings:
    """What the script chose. The defaults are OpenSees'. `kind` is empty until the `analysis` command."""

    kind: str = ""
    handler: Handler = field(default_factory=Handler)
    # As in OpenSees, one that is chosen after `analysis` waits for an analysis of another kind.
    _next_handler: Handler | None = None
    # The name that was given to `system`, in lower case.
    system: str = ""
    diagonal: Diagonal | None = None
    # Empty until one is chosen, which in OpenSees means RCM.
    numberer: str = ""
    algorithm: Algorithm = field(default_factory=Newton)
    test: ConvergenceTest = field(default_factory=lambda: ConvergenceTest("NormUnbalance", "unbalance", 1e-6, 25))
    integrator: Integrator = field(default_factory=lambda: _default(LoadControl(StepSize(1.0))))
    time_integrator: Transient = field(default_factory=lambda: _default(GeneralizedAlpha(0.5, 0.25)))
    # How often, and into how many parts, a time step that fails is divided.
    sublevels: tuple[int, int] = (0, 0)

    # Where TRBDF2 took the place of another integrator, after `analysis`.
    late_integrator: Site | None = None
    # The kind of analysis that OpenSees would have by now. With none, its `eigen` makes a transient one.
    _made: str = ""
    _begun_on: tuple[int, ...] | None = None

    @property
    def choices(self) -> Hashable:
        """The kinds that are chosen, whatever their numbers, and the direction of the steps."""
        kinds = type(self.algorithm), type(self.integrator), type(self.time_integrator)
        return self.handler, self.system, kinds, self.integrator.steps_back

    def choose_handler(self, handler: Handler) -> None:
        self._next_handler = handler
        if not self._made:
            self.handler = handler

    def choose_kind(self, kind: str) -> None:
        self.kind = kind
        if kind != self._made:
            self._made, self.handler = kind, self._next_handler or self.handler

    def prepare_for_modes(self) -> None:
        if not self._made:
            self._made, self.handler = "Transient", self._next_handler or Handler("Transformation")

    @property
    def is_transient_in_opensees(self) -> bool:
        return self._made.endswith("Transient")

    def begin(self, domain: Domain) -> None:
        """OpenSees' transient analysis reads the nodes' velocities at the first `eigen` or step, and after edits."""
        self._begun_on = _size(domain) if self.is_transient_in_opensees else None

    def begin_again(self) -> None:
        self._begun_on = None

    def has_read_velocities(self, domain: Domain) -> bool:
        return self._begun_on == _size(domain)

    def copy(self) -> Settings:
        """Integrators remember their last step, so they are copied too."""
        return replace(self, integrator=copy(self.integrator), time_integrator=copy(self.time_integrator))


def _size(domain: Domain) -> tuple[int, ...]:
    return len(domain.nodes), len(domain.elements), len(domain.supports), len(domain.ties)
