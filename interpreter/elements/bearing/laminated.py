"""Round bearings of rubber layers and steel shims, whose six springs follow from their sizes.

The model is that of Kumar, Whittaker and Constantinou (2014). As in OpenSees, the springs act on each other one step
late: a step uses the stiffnesses and strengths that the step before it left.
"""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, ClassVar

import numpy as np

from dsl.errors import TclError
from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, Operation, kernel
from interpreter.compiled.operations import scaled
from interpreter.declaration.arguments import Count, NotNegative, Positive, bounded, read_integer, read_real
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter
from interpreter.declaration.fields import words_of
from interpreter.elements.base import TagOf
from interpreter.elements.batch import Response
from interpreter.elements.bearing.isolator import Isolator
from interpreter.elements.bearing.isolator_batch import IsolatorBatch
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.topology import GLOBAL_AXES, Axes
from interpreter.history import Rows
from interpreter.materials.named_points import State, kernel_with, parameter_table, state_table

ESTIMATED_TANGENT = Difference(
    "An `ElastomericX` or a `LeadRubberX`, with an algorithm that does not iterate",
    "estimates the shear stiffness from the last step, and leaves cd out of the damping matrix",
    "uses the exact derivatives",
    "use `algorithm Newton`",
)
REPORTED_TANGENT = Difference(
    "The responses `kb` and `dzdu` of an `ElastomericX` or a `LeadRubberX`",
    "gives the change of each shear over the change of each deformation, in the last step",
    "gives the exact derivatives",
)
# OpenSees' value for these bearings. It shows in the seventh digit.
PI = 3.14159
OnOrOff = Annotated[int, bounded(read_integer, lambda n: n in (0, 1), "0 or 1")]
Share = Annotated[float, bounded(read_real, lambda x: 0 <= x <= 1, "from 0 to 1")]
_AXES = "x1", "x2", "x3", "y1", "y2", "y3"
_VARIABLES = (
    *(("deformation", 3), ("rate", 2), ("force", 3), "axial_tangent", ("tangent", 2, 2), ("z", 2), ("dzdu", 2, 2)),
    # The greatest stretch, and the buckling load that was nearest to 0.
    *("umax", "Fcrmin"),
    *("Fcn", "Fcrn", "Kv", "ke", "DeltaT", "qYield"),
)


@dataclass(eq=False, repr=False)
class Laminated(Isolator):
    Fy: Positive
    alpha: Positive
    Gr: Positive
    Kbulk: Positive
    D1: NotNegative
    D2: Positive
    ts: NotNegative
    tr: Positive
    n: Count
    x1: float | None = None
    x2: float | None = None
    x3: float | None = None
    y1: float | None = None
    y2: float | None = None
    y3: float | None = None
    kc: Positive = 10.0
    PhiM: Share = 0.5
    ac: NotNegative = 1.0
    shear_dist: float = 0.5
    mass: NotNegative = 0.0
    cd: NotNegative = 0.0
    tc: NotNegative = 0.0
    axes: Axes = field(default=GLOBAL_AXES, init=False)

    rayleigh_option = ""
    # As in OpenSees, it leaves out how the second-order moments follow a change of the axial force.
    has_exact_tangent = False
    # The columns of its response Parameters.
    reported: ClassVar[tuple[str, ...]] = "Fcn", "Fcrn", "Kv", "ke"

    @abstractmethod
    def law(self, last: State, trial: State, time: float, dt: float) -> None:
        """A kernel for one step. `trial` starts as a copy of `last`, with the new `deformation` and `rate`."""

    @property
    @abstractmethod
    def shape_factor(self) -> float:
        """A layer's loaded area, over the area that is free to bulge."""

    @property
    def rubber_height(self) -> float:
        return self.n * self.tr

    @property
    def height(self) -> float:
        return self.rubber_height + (self.n - 1) * self.ts

    @property
    def area(self) -> float:
        return PI / 4 * ((self.D2 + self.tc) ** 2 - self.D1**2)

    @property
    def inertia(self) -> float:
        return PI / 64 * ((self.D2 + self.tc) ** 4 - self.D1**4)

    @property
    def compression_modulus(self) -> float:
        """Of a bonded ring of rubber that is not quite incompressible."""
        for_hole = 1.0
        if self.D1:
            r = self.D2 / self.D1
            for_hole = (r * r + 1) / (r - 1) ** 2 + (1 + r) / ((1 - r) * math.log(r))
        return 1 / (1 / (6 * self.Gr * self.shape_factor**2 * for_hole) + 4 / (3 * self.Kbulk))

    @property
    def axial_stiffness(self) -> float:
        return self.compression_modulus * self.area / self.rubber_height

    @property
    def rubber_stiffness(self) -> float:
        return self.Gr * self.area / self.rubber_height

    @property
    def hysteretic_stiffness(self) -> float:
        return (1 / self.alpha - 1) * self.rubber_stiffness

    @property
    def bending_stiffness(self) -> float:
        return self.compression_modulus / 3 * self.inertia / self.rubber_height

    @property
    def torsional_stiffness(self) -> float:
        return 2 * self.Gr * self.inertia / self.rubber_height

    @property
    def cavitation_force(self) -> float:
        return 3 * self.Gr * self.area

    @property
    def buckling_load(self) -> float:
        """The geometric mean of Euler's load and the shear rigidity. It is negative."""
        return -PI * math.sqrt(self.bending_stiffness * self.rubber_stiffness)

    @property
    def takes_rayleigh(self) -> bool:
        return False

    @property
    def feels_rate(self) -> bool:
        return self.cd > 0

    def check(self, builder: Builder) -> None:
        super().check(builder)
        if self.alpha >= 1:
            cause = f"element {self.tag}: alpha must be less than 1, not {self.alpha:g}"
            raise TclError(cause, "It is the stiffness after yield, as a share of the initial stiffness.")
        if self.D1 >= self.D2:
            raise TclError(f"element {self.tag}: D1 must be less than D2", "Give the inner diameter first.")
        if not 0 <= self.shear_dist <= 1:
            builder.warn(f"element {self.tag}: shearDist is a fraction of the length, so the shear acts outside it")
        orient = tuple(value for name in _AXES if (value := getattr(self, name)) is not None)
        if len(orient) not in (0, 3, 6):
            raise TclError(f"element {self.tag}: its axes take 3 or 6 numbers", "After n, give x1 x2 x3 y1 y2 y3.")
        i, j = self.nodes
        is_along_x = math.dist(i.position[1:], j.position[1:]) <= 1e-12 * self.length
        self.axes = self.local_axes(builder, orient or (() if is_along_x else (-1.0, 0.0, 0.0)), "its command")

    def batch_type(self) -> type[LaminatedBatch]:
        return LaminatedBatch

    def second_order(self) -> Floats:
        return self.shared_second_order()

    def initial_state(self) -> dict[str, Any]:
        return {
            **dict.fromkeys(("axial_tangent", "Kv"), self.axial_stiffness),
            **dict.fromkeys(("Fcrn", "Fcrmin"), self.buckling_load),
            "Fcn": self.cavitation_force,
            "umax": self.cavitation_force / self.axial_stiffness,
            "ke": self.rubber_stiffness,
            "qYield": self.Fy,
            "tangent": self.rubber_stiffness / self.alpha * np.eye(2),
            "dzdu": self.hysteretic_stiffness / self.Fy * np.eye(2),
        }

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        yield from super().differences_among(elements, analysis)
        if not analysis.iterates and (analysis.is_time_history or not analysis.uses_mass):
            yield ESTIMATED_TANGENT, elements

    def response_difference(self, words: Sequence[str]) -> Difference | None:
        name = LaminatedBatch.synonyms.get(words[0], words[0]) if words else ""
        return REPORTED_TANGENT if name in ("basicStiffness", "dzdu") else None

    def properties(self) -> dict[str, float | str]:
        return {name: value for name, value in super().properties().items() if name not in _AXES}

    def words(self, script: Exporter) -> Iterable[Any]:
        axes: dict[str, Any] = dict(zip(_AXES, (*self.axes[0], *self.axes[1]), strict=True))
        return self.type_name, *words_of(replace(self, **axes), self.parameters())

    def json(self, tag_of: TagOf) -> dict[str, Any]:
        sizes = {"L": self.length, "Tr": self.rubber_height, "S": self.shape_factor, "A": self.area}
        rubber = {"G": self.Gr, "kc": self.kc, "ac": self.ac, "PhiM": self.PhiM}
        return {"D1": self.D1, "D2": self.D2, **sizes, **rubber, "shearDistI": self.shear_dist, "mass": self.mass}


@kernel
def deform(bearing: Any, last: State, trial: State) -> None:
    """Find the axial force and the shears, and then the stiffnesses and strengths for the next step."""
    _stretch(bearing, last, trial)
    _shear(bearing, last, trial)
    stretch, sway = trial.deformation[0], math.hypot(trial.deformation[1], trial.deformation[2])
    if bearing.tag4:
        trial.Kv = bearing.axial_stiffness / (1 + 3 * sway**2 * bearing.area / (PI**2 * bearing.inertia))
    if bearing.tag1 and stretch > last.umax:
        beyond = stretch * trial.Kv / bearing.cavitation_force - 1
        trial.umax = stretch
        trial.Fcn = bearing.cavitation_force * (1 - bearing.PhiM * (1 - math.exp(-bearing.ac * beyond)))
    if bearing.tag2:
        # The buckling load follows the area in which the top overlaps the bottom.
        angle = 2 * math.acos(min(sway / bearing.D2, 1.0))
        trial.Fcrn = bearing.buckling_load * max((angle - math.sin(angle)) / PI, 0.2)
        trial.Fcrmin = max(last.Fcrmin, trial.Fcrn)
    if bearing.tag3:
        trial.ke = bearing.rubber_stiffness * (1 - (trial.force[0] / trial.Fcrn) ** 2)


@kernel
def _stretch(bearing: Any, last: State, trial: State) -> None:
    u = trial.deformation[0]
    force, tangent = last.Kv * u, last.Kv
    if bearing.tag2 and force <= last.Fcrn:
        tangent = 1e-4 * bearing.axial_stiffness
        force = last.Fcrmin + tangent * (u - last.Fcrn / last.Kv)
    elif bearing.tag1 and force > last.Fcn:
        decay = math.exp(-bearing.kc * (max(u, last.umax) - bearing.cavitation_force / last.Kv))
        force = bearing.cavitation_force * (1 + (1 - decay) / (bearing.kc * bearing.rubber_height))
        tangent = bearing.cavitation_force * decay / bearing.rubber_height
        if u < last.umax:
            tangent = (force - last.Fcn) / (last.umax - last.Fcn / last.Kv)
            force += tangent * (u - last.umax)
    trial.force[0], trial.axial_tangent = force, tangent


@kernel
def _shear(bearing: Any, last: State, trial: State) -> None:
    """One backward Euler step of dz = du - z sum(z_a du_a (0.1 + 0.9 sgn(z_a du_a))), with u in yield displacements.

    The second term is along z, so z is its elastic trial value over a number, which is the root of a quadratic.
    """
    scale = bearing.hysteretic_stiffness / last.qYield
    step = scale * (trial.deformation[1] - last.deformation[1]), scale * (trial.deformation[2] - last.deformation[2])
    if step[0] == 0 and step[1] == 0:
        return
    elastic = last.z[0] + step[0], last.z[1] + step[1]
    shape = (1.0 if elastic[0] * step[0] > 0 else -0.8), (1.0 if elastic[1] * step[1] > 0 else -0.8)
    root = math.sqrt(1 + 4 * (shape[0] * elastic[0] * step[0] + shape[1] * elastic[1] * step[1]))
    divisor = (1 + root) / 2
    for a in range(2):
        trial.z[a] = elastic[a] / divisor
        trial.force[1 + a] = last.qYield * trial.z[a] + last.ke * trial.deformation[1 + a] + bearing.cd * trial.rate[a]
        for b in range(2):
            same = 1.0 if a == b else 0.0
            trial.dzdu[a, b] = scale * (same - trial.z[a] * shape[b] * (elastic[b] + step[b]) / root) / divisor
            trial.tangent[a, b] = last.qYield * trial.dzdu[a, b] + same * last.ke


# Each copy of `_each_bearing` has its own type's law under this name.
_law: Callable[..., None] = Laminated.law


def _each_bearing(
    parameters: Any,
    committed: Any,
    trial: Any,
    last_clock: Floats,
    clock: Floats,
    dt: float,
    deformations: Floats,
    rates: Floats,
    forces: Floats,
    stiffness: Floats,
) -> None:
    for n in range(len(forces)):
        trial[n] = committed[n]
        state = trial[n]
        # Between steps, a bearing at rest keeps its forces, although its springs have changed for the next step.
        is_new = clock[1] != last_clock[1]
        for a in range(3):
            is_new = is_new or abs(deformations[n, a] - state.deformation[a]) > 1e-14 * abs(state.deformation[a])
        if is_new:
            for a in range(3):
                state.deformation[a] = deformations[n, a]
            state.rate[0], state.rate[1] = rates[n, 1], rates[n, 2]
            _law(parameters[n], committed[n], state, clock[2], dt)
        stiffness[n, 0, 0] = state.axial_tangent
        for a in range(3):
            forces[n, a] = state.force[a]
            forces[n, 3 + a] = stiffness[n, 3 + a, 3 + a] * deformations[n, 3 + a]
        for a in range(2):
            for b in range(2):
                stiffness[n, 1 + a, 1 + b] = state.tangent[a, b]


class LaminatedBatch(IsolatorBatch[Laminated]):
    synonyms: ClassVar[dict[str, str]] = {
        **IsolatorBatch.synonyms,
        **dict.fromkeys(("kb", "basicStiff"), "basicStiffness"),
        **dict.fromkeys(("hystereticParameter", "hystParameter", "hystereticParam", "hystParam"), "z"),
        **dict.fromkeys(("parameters", "Param", "param"), "Parameters"),
    }

    def __init__(self, elements: Sequence[Laminated], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        self.feels_rate = any(bearing.feels_rate for bearing in elements)
        initial = state_table(_VARIABLES, [bearing.initial_state() for bearing in elements])
        self.committed, self.trial = rows.named_store("springs", initial)
        self._parameters = parameter_table(elements, type(elements[0]).law)
        self._clock = rows.history.start_clock()
        for matrix, e in zip(self.initial_basic_stiffness, elements, strict=True):
            shear, bending = e.rubber_stiffness / e.alpha, e.bending_stiffness
            np.fill_diagonal(matrix, (e.axial_stiffness, shear, shear, e.torsional_stiffness, bending, bending))
        self.basic_stiffness[...] = self.initial_basic_stiffness

    def basic_force_operations(self, dt: Floats) -> list[Operation]:
        states = self._parameters, self.committed, self.trial, self._clock.committed[0], self._clock.trial[0], dt
        arrays = self.deformations, self.rates, self.basic_forces, self.basic_stiffness
        return [KernelCall(kernel_with(_each_bearing, type(self.elements[0])), *states, *arrays)]

    def damping_operations(self, out: Floats) -> list[Operation]:
        shears, cd = self._compatibility[:, 1:3], np.array([bearing.cd for bearing in self.elements])
        return [scaled(out, cd[:, None, None] * (shears.swapaxes(1, 2) @ shears))]

    def responses(self, rows: Ints) -> dict[str, Response]:
        names = self.elements[0].reported
        return {
            **super().responses(rows),
            **{name: self.shear_response(rows, name, name) for name in ("z", "dzdu")},
            "basicStiffness": self.shear_response(rows, "kb", "tangent"),
            "Parameters": Response(names, lambda: np.stack([self.trial[name][rows] for name in names], axis=1)),
        }
