"""What rubber bearings share: a hysteretic part, and beside it rubber that hardens."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from dsl.errors import TclError
from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.elements.batch import Response
from interpreter.elements.bearing.batch import BearingBatch
from interpreter.elements.bearing.bearing import Bearing
from interpreter.materials.named_points import State


@dataclass(eq=False, repr=False)
class Elastomeric(Bearing):
    k_init: Positive
    qd: NotNegative
    alpha1: float
    alpha2: float
    mu: NotNegative

    @property
    def hysteretic_stiffness(self) -> float:
        return (1 - self.alpha1) * self.k_init

    def check(self, builder: Builder) -> None:
        super().check(builder)
        if self.alpha1 > 1:
            cause = f"element {self.tag}: alpha1 must be 1 or less, not {self.alpha1:g}"
            raise TclError(cause, "It is the stiffness after yield, as a share of kInit.")

    def batch_type(self) -> type[ElastomericBatch]:
        return ElastomericBatch

    def initial_state(self) -> Mapping[str, ArrayLike]:
        return {"tangent": self.k_init * np.eye(2)}

    def second_order(self) -> Floats:
        return self.shared_second_order()

    def json_constants(self) -> dict[str, Any]:
        hardening = {"k2": self.alpha1 * self.k_init, "k3": self.alpha2 * self.k_init, "mu": self.mu}
        return {"k0": self.hysteretic_stiffness, "qYield": self.qd, **hardening}


@kernel
def add_rubber(bearing: Elastomeric, trial: State) -> None:
    """kInit (alpha1 u + alpha2 u^mu), in each direction by itself."""
    for a in range(2):
        u = trial.deformation[a]
        secant = bearing.alpha2 * abs(u) ** (bearing.mu - 1) if u != 0 or bearing.mu == 1 else 0.0
        trial.shear[a] += bearing.k_init * (bearing.alpha1 + secant) * u
        trial.tangent[a, a] += bearing.k_init * (bearing.alpha1 + bearing.mu * secant)


class ElastomericBatch(BearingBatch):
    synonyms: ClassVar[dict[str, str]] = {
        **BearingBatch.synonyms,
        "kb": "basicStiffness",
        "basicStiff": "basicStiffness",
    }

    def responses(self, rows: Ints) -> dict[str, Response]:
        return {**super().responses(rows), "basicStiffness": self.shear_response(rows, "kb", "tangent")}
