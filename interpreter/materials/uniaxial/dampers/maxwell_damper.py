"""What the dampers share that are a spring in series with a dashpot.

As in OpenSees the tangent and the viscosity are 0, so iterations take the force as a load.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from dsl.errors import TclError
from interpreter.declaration.arguments import NotNegative
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.materials.uniaxial.base import Stepping
from interpreter.materials.uniaxial.point_law import CompiledMaterial


def at_rest(name: str) -> Difference:
    return Difference(
        f"A `{name}` at a rate of exactly 0, as in statics after a time history",
        "keeps the last rate",
        "uses 0",
        "remove the damper's element before the static analysis",
    )


@dataclass(eq=False, repr=False)
class MaxwellDamper(CompiledMaterial):
    """These arguments come last. So a damper names this base first, and then a dataclass of its own arguments."""

    LGap: NotNegative = 0.0
    NM: int = 1
    RelTol: NotNegative = 1e-6
    AbsTol: NotNegative = 1e-10
    MaxHalf: NotNegative = 15

    # OpenSees' numerical methods are numbered from 1 to this.
    last_method: ClassVar[int]
    method_difference: ClassVar[Difference]
    integrates_over_time = True

    def check(self, builder: Builder) -> None:
        if not 1 <= self.NM <= self.last_method:
            methods = f"{', '.join(map(str, range(1, self.last_method)))} or {self.last_method}"
            raise TclError(f"{self.type_name} has no numerical method {self.NM}", f"NM is {methods}. The default is 1.")
        if self.NM != 1:
            builder.differs(self.method_difference, f"material {self.tag}")
        self.NM, self.MaxHalf = 1, int(self.MaxHalf)

    def differences_in(self, stepping: Stepping) -> Iterator[Difference]:
        if stepping.stops_motion:
            yield at_rest(self.type_name)

    @property
    def least_substep(self) -> float:
        """As a share of the step."""
        return float(0.5**self.MaxHalf)

    def initial_state(self) -> dict[str, float]:
        return {}
