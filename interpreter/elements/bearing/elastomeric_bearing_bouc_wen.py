"""A rubber bearing whose core yields smoothly, and alike in every direction of shear."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from dsl.errors import TclError
from interpreter.arrays import Ints
from interpreter.compiled import kernel
from interpreter.declaration.arguments import Count, NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.elements.batch import Response
from interpreter.elements.bearing.bearing import SYNTAX
from interpreter.elements.bearing.elastomeric import Elastomeric, ElastomericBatch, add_rubber
from interpreter.elements.declaring import declared_element
from interpreter.elements.differences import Circumstances, Differing
from interpreter.materials.named_points import State

COUPLED_TANGENT = Difference(
    "An `elastomericBearingBoucWen` in space, with `algorithm Linear` or `-doRayleigh`",
    "estimates the tangent from the last step, as the change of each shear force divided by the change of each"
    " deformation",
    "uses the exact derivative. The answers differ if the bearing moves in both directions",
    "use `algorithm Newton`, and damp it only by its initial stiffness",
)
FALSE_ROOT = Difference(
    "An `elastomericBearingBoucWen` with gamma above beta, in a step that turns back by more than qd / kInit",
    "can find a z that points against the motion, or fail",
    "finds the z that smaller steps lead to",
    "take smaller steps",
)


@declared_element(
    "element elastomericBearingBoucWen",
    nodes="i j",
    aliases=("elastomericBearingBW",),
    example="element elastomericBearingBoucWen 9 2 3 9500 60 0.1 0 2 1 0.5 0.5 -P 1 -T 2 -My 2 -Mz 2",
    **SYNTAX,
)
class ElastomericBearingBoucWen(Elastomeric):
    """A rubber bearing that yields smoothly in shear, by Bouc and Wen's law.

    At the shear displacement u, its shear force is qd z + kInit (alpha1 u + alpha2 u^mu), where z is the hysteretic
    variable. A larger eta makes the corners of the loop sharper. beta and gamma set its shape: if their sum is 1, z
    approaches 1.

    The options are those of elastomericBearingPlasticity. -iter has no effect, because z is found to round-off.
    """

    qd: Positive
    eta: Positive = 1.0
    beta: float = 0.5
    gamma: float = 0.5
    _: KW_ONLY
    iter: tuple[Count, NotNegative] = (25, 1e-12)

    class_tags: ClassVar[dict[str, int]] = {"ElastomericBearingBoucWen2d": 90, "ElastomericBearingBoucWen3d": 91}
    # dzdu is per unit of the yield displacement.
    state = ("z", 2), ("dzdu", 2, 2)

    def check(self, builder: Builder) -> None:
        super().check(builder)
        if self.beta + self.gamma <= 0:
            builder.warn(f"element {self.tag}: beta + gamma is not above 0, so the bearing never yields")
        if self.beta < 0:
            raise TclError(f"element {self.tag}: beta must be 0 or more", "Below 0, each cycle would create energy.")
        if self.gamma > self.beta:
            builder.differs(FALSE_ROOT, f"element {self.tag}")

    def batch_type(self) -> type[BoucWenBatch]:
        return BoucWenBatch

    def initial_state(self) -> Mapping[str, ArrayLike]:
        return {**super().initial_state(), "dzdu": np.eye(2)}

    def json_constants(self) -> dict[str, Any]:
        return {**super().json_constants(), "eta": self.eta, "beta": self.beta, "gamma": self.gamma}

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        yield from super().differences_among(elements, analysis)
        in_space = (bearing for bearing in elements if bearing.ndm == 3)
        if analysis.is_time_history or not analysis.uses_mass:
            is_damped = analysis.is_time_history
            yield COUPLED_TANGENT, (e for e in in_space if not analysis.iterates or (is_damped and e.do_rayleigh))

    @kernel
    def law(self, last: State, trial: State) -> bool:
        scale = self.hysteretic_stiffness / self.qd
        step = (
            scale * (trial.deformation[0] - last.deformation[0]),
            scale * (trial.deformation[1] - last.deformation[1]),
        )
        is_found = _evolve(self, last, trial, step) if step[0] != 0 or step[1] != 0 else True
        for a in range(2):
            trial.shear[a] = self.qd * trial.z[a]
            for b in range(2):
                trial.tangent[a, b] = self.hysteretic_stiffness * trial.dzdu[a, b]
        add_rubber(self, trial)
        return is_found


@kernel
def _evolve(bearing: ElastomericBearingBoucWen, last: State, trial: State, step: tuple[float, float]) -> bool:
    """One backward Euler step of dz = du - z |z|^(eta - 2) (z · du) (gamma + beta sgn(z · du)).

    The second term is along z, so z keeps the direction of its elastic trial value, and only its size is unknown.
    """
    elastic = math.hypot(last.z[0] + step[0], last.z[1] + step[1])
    ny, nz = ((last.z[0] + step[0]) / elastic, (last.z[1] + step[1]) / elastic) if elastic > 0 else (0.0, 0.0)
    outward = ny * step[0] + nz * step[1]
    shape = bearing.gamma + (bearing.beta if outward >= 0 else -bearing.beta)
    size = _size_of_z(elastic, shape * outward, bearing.eta)
    trial.z[0], trial.z[1] = size * ny, size * nz
    lost, dzdu = shape * size**bearing.eta, trial.dzdu
    dzdu[0, 0], dzdu[1, 1] = 1 - lost * ny * ny, 1 - lost * nz * nz
    dzdu[0, 1] = dzdu[1, 0] = -lost * ny * nz
    return math.isfinite(size)


@kernel
def _size_of_z(elastic: float, c: float, eta: float) -> float:
    """The least root of r + c r^eta = elastic, or NaN: Newton's method, kept within a bracket."""
    r = min(elastic, (elastic / c) ** (1 / eta)) if c > 0 else elastic
    low, high = 0.0, math.inf
    for _ in range(200):
        excess = r + c * r**eta - elastic
        if abs(excess) <= 1e-14 * max(r, elastic):
            return r
        low, high = (low, r) if excess > 0 else (r, high)
        better = r - excess / (1 + c * eta * r ** (eta - 1))
        r = better if low < better < high else min((low + high) / 2, 2 * r)
    return math.nan


class BoucWenBatch(ElastomericBatch):
    synonyms: ClassVar[dict[str, str]] = {
        **ElastomericBatch.synonyms,
        **dict.fromkeys(("hystereticParameter", "hystParameter", "hystereticParam", "hystParam"), "z"),
    }

    def responses(self, rows: Ints) -> dict[str, Response]:
        return {**super().responses(rows), **{name: self.shear_response(rows, name, name) for name in ("z", "dzdu")}}
