"""Bearings with one law for the two shears, and a uniaxial material in each other direction."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from inspect import Parameter
from typing import Any, ClassVar

from numpy.typing import ArrayLike

from dsl.errors import TclError
from interpreter.declaration.arguments import NotNegative, Switch
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter, flag
from interpreter.declaration.fields import words_of
from interpreter.elements.base import TagOf
from interpreter.elements.bearing.isolator import Isolator
from interpreter.elements.link.orientation import orient_words
from interpreter.elements.topology import GLOBAL_AXES, Axes
from interpreter.materials.named_points import State, Variable
from interpreter.materials.uniaxial.base import Uniaxial

BEARING_DAMPING_OFF = Difference(
    "`-doRayleigh 0` on a bearing", "still damps the bearing", "leaves it undamped", "leave `-doRayleigh` out"
)
SYNTAX: dict[str, Any] = {
    "dimensions": (2, 3),
    "synonyms": {"-maxIter": "-iter"},
    "shown": {
        **dict.fromkeys(("-P", "-T", "-My", "-Mz"), "material"),
        "-orient": "?x1 x2 x3? y1 y2 y3",
        "-shearDist": "ratio",
        "-mass": "m",
        "-iter": "count tolerance",
    },
    "differences": {"-doRayleigh 0": BEARING_DAMPING_OFF},
}


@dataclass(eq=False, repr=False)
class Bearing(Isolator):
    _: KW_ONLY
    P: Uniaxial
    T: Uniaxial | None = None
    My: Uniaxial | None = None
    Mz: Uniaxial
    orient: tuple[float, ...] = ()
    shear_dist: float = 0.5
    do_rayleigh: Switch = False
    mass: NotNegative = 0.0
    axes: Axes = field(default=GLOBAL_AXES, init=False)

    rayleigh_option = "-doRayleigh"
    # As in OpenSees, it leaves out how friction and the second-order moments follow a change of the forces.
    has_exact_tangent = False
    # The variables that its law remembers.
    state: ClassVar[Sequence[Variable]] = ()

    @abstractmethod
    def law(self, last: State, trial: State) -> bool:
        """A kernel that takes the shears from their `last` committed state, in one step. False if it cannot.

        `trial` starts as a copy of `last`, with the new `compression`, and with pairs for local y and z: the
        `deformation`, its `rate`, and the `tilt` of node i. The kernel sets the `shear`, and its `tangent`, (2, 2).
        It can read those attributes of `self` that are numbers, or tuples of them.
        """

    @abstractmethod
    def initial_state(self) -> Mapping[str, ArrayLike]:
        """The variables that do not start at 0, such as the `tangent`."""

    @abstractmethod
    def json_constants(self) -> dict[str, Any]: ...

    @classmethod
    def parameters(cls) -> list[Parameter]:
        return sorted(super().parameters(), key=lambda parameter: parameter.kind)

    @property
    def class_name(self) -> str:
        return [*self.class_tags][self.ndm - 2]

    @property
    def takes_rayleigh(self) -> bool:
        return self.do_rayleigh

    @property
    def materials(self) -> list[Uniaxial]:
        return [each for each in (self.P, self.T, self.My, self.Mz) if each]

    def check(self, builder: Builder) -> None:
        super().check(builder)
        if self.ndm < 3:
            self.T = self.My = None
        elif not (self.T and self.My):
            cause = f"element {self.tag} is missing {'-My' if self.T else '-T'}"
            raise TclError(cause, "In space, a bearing needs a material for each of -P, -T, -My and -Mz.")
        if not 0 <= self.shear_dist <= 1:
            builder.warn(f"element {self.tag}: -shearDist is a fraction of the length, so the shear acts outside it")
        self.axes = self.local_axes(builder, self.orient)

    def properties(self) -> dict[str, float | str]:
        return {name: value for name, value in super().properties().items() if name not in ("orient", "iter")}

    def words(self, script: Exporter) -> Iterable[Any]:
        plain = replace(self, orient=(), do_rayleigh=False)
        own = words_of(plain, self.parameters())
        return self.type_name, *own, orient_words(self.axes), flag("-doRayleigh", self.do_rayleigh)

    def json(self, tag_of: TagOf) -> dict[str, Any]:
        return {
            **self.json_constants(),
            "materials": [str(material.tag) for material in self.materials],
            "shearDistI": self.shear_dist,
            "addRayleigh": int(self.do_rayleigh),
            "mass": self.mass,
        }
