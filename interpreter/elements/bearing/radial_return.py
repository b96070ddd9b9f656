"""Plasticity with a circular limit, which rubber and sliding bearings share."""

import math
from collections.abc import Sequence
from typing import Any

from interpreter.compiled import kernel
from interpreter.declaration.difference import Difference
from interpreter.elements.differences import Circumstances, Differing
from interpreter.materials.named_points import State

REJECTED_SLIP = Difference(
    "An `elastomericBearingPlasticity` or a sliding bearing that slips in one iteration and ends the step stuck",
    "keeps the slip of that iteration",
    "discards it. The answers differ little, except after uplift or a large step back",
    "take smaller steps",
)
TANGENT_AT_THE_LIMIT = Difference(
    "An `elastomericBearingPlasticity` or a sliding bearing that slips in an implicit time history with no iterations",
    "lets round-off decide whether it starts each step stuck or slipping",
    "does the same with its own round-off, so the answers can differ by 1%",
    "use `algorithm Newton`",
)


def differences_in_slipping(bearings: Sequence[Any], analysis: Circumstances, can_lift_off: bool) -> Differing:
    """In a time history, inertia keeps the iterations from straying, except where a bearing lands."""
    if analysis.iterates and analysis.may_turn_back and (can_lift_off or not analysis.is_time_history):
        yield REJECTED_SLIP, bearings
    if analysis.is_time_history and not analysis.iterates:
        yield TANGENT_AT_THE_LIMIT, bearings


@kernel
def return_to_circle(last: State, trial: State, ky: float, kz: float, strength: float) -> None:
    """Set the `shear`, `tangent` and `slip` of two springs that slip together once their resultant is `strength`."""
    uy, uz = trial.deformation[0] - last.slip[0], trial.deformation[1] - last.slip[1]
    stuck, k = math.hypot(ky * uy, kz * uz), trial.tangent
    # The share of the springs' stretch that does not turn to slip, and the direction in which they give way.
    kept, ny, nz = (1.0, 0.0, 0.0) if stuck <= strength else (strength / stuck, ky * uy / stuck, kz * uz / stuck)
    trial.slip[0], trial.slip[1] = last.slip[0] + (1 - kept) * uy, last.slip[1] + (1 - kept) * uz
    trial.shear[0], trial.shear[1] = kept * ky * uy, kept * kz * uz
    k[0, 0], k[0, 1] = kept * ky * (1 - ny * ny), -kept * kz * ny * nz
    k[1, 0], k[1, 1] = -kept * ky * ny * nz, kept * kz * (1 - nz * nz)
