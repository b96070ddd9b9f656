"""Elastic, with two slopes in tension and two in compression: ElasticBilin."""

from __future__ import annotations

from dsl.errors import TclError
from interpreter.compiled import kernel
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.point_law import LEFT_OUT, CompiledMaterial, State


@declared(
    "uniaxialMaterial ElasticBilin", aliases=("ElasticBilinear",), example="uniaxialMaterial ElasticBilin 9 200 20 0.01"
)
class ElasticBilin(CompiledMaterial):
    """An elastic material with two slopes: E1P up to the strain eps2P, and E2P beyond it.

    Compression is the same as tension, unless E1N, E2N and eps2N are given.
    """

    E1P: float
    E2P: float
    eps2P: float
    E1N: float = LEFT_OUT
    E2N: float = LEFT_OUT
    eps2N: float = LEFT_OUT

    def check(self, builder: Builder) -> None:
        if self.E1N is LEFT_OUT:
            self.E1N, self.E2N, self.eps2N = self.E1P, self.E2P, self.eps2P
        elif self.eps2N is LEFT_OUT:
            raise TclError(f"uniaxialMaterial {self.tag} is missing eps2N", "Give all of E1N, E2N and eps2N, or none.")

    def initial_state(self) -> dict[str, float]:
        return {"tangent": self.E1P}

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        if strain >= 0:
            first, second, knee = self.E1P, self.E2P, abs(self.eps2P)
        else:
            first, second, knee = self.E1N, self.E2N, -abs(self.eps2N)
        if abs(strain) < abs(knee):
            trial.stress, trial.tangent = first * strain, first
        else:
            trial.stress, trial.tangent = first * knee + second * (strain - knee), second
