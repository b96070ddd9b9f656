"""What an element needs to know to say where OpenSees would analyse it otherwise."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, TypeAlias

from interpreter.declaration.difference import Difference

# Each difference, with the elements that meet it. Only the first of those is asked for.
Differing: TypeAlias = Iterator[tuple[Difference, Iterable[Any]]]


class Circumstances(NamedTuple):
    """Of the analysis to come."""

    # It is a time history, or it finds modes.
    uses_mass: bool
    is_time_history: bool
    # It is a time history with a UniformExcitation.
    is_shaken: bool
    # Its algorithm goes on until a test is met.
    iterates: bool
    # The initial stiffness enters the results: it damps, or steps are taken on it with no test.
    relies_on_initial_stiffness: bool
    # In a time history, those of Rayleigh's factors betaK, betaKinit and betaKcomm that are not 0.
    stiffness_damping: frozenset[str]
    # The loading may change direction.
    may_turn_back: bool
    # The name of its algorithm.
    algorithm: str


GROUND_INERTIA = Difference(
    "The mass of a `corotTruss`, `twoNodeLink`, `ModElasticBeam2d` or `componentElement`, under `UniformExcitation`",
    "leaves the inertia of the ground's acceleration out of the reactions and global forces",
    "includes it, as for other elements. The motion is the same in both",
    "put the mass at the nodes, with `mass`",
)
