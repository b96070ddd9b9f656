"""The path by which a peak-oriented or pinched hinge regains its envelope, once its stress has changed sign."""

from typing import TypeAlias

from interpreter.compiled import kernel
from interpreter.declaration.difference import Difference

SLACK_PINCH = Difference(
    "An `IMKPinching` or `ModIMKPinching` hinge with a kappaF or Fpr of 0",
    "takes a different path out of the range that has no stress",
    "goes from the pinch towards the earlier peak",
    "give a small positive number",
)

# A strain and a stress.
Point: TypeAlias = tuple[float, float]


@kernel
def _slope(start: Point, end: Point) -> float:
    return (end[1] - start[1]) / (end[0] - start[0])


@kernel
def pinch_point(start: Point, target: Point, unloading_slope: float, strain_share: float, slope_share: float) -> Point:
    """Where the path stiffens, at a share of the target's permanent strain.

    It is `start` if that lies beyond, or if the share is NaN.
    """
    strain = strain_share * (target[0] - target[1] / unloading_slope)
    if not start[0] < strain < target[0]:
        return start
    return strain, slope_share * _slope(start, target) * (strain - start[0])


@kernel
def is_above_path(turn: Point, start: Point, target: Point) -> bool:
    """The hinge last turned back above the straight line to its target, and so reloads by way of that point."""
    return start[0] < turn[0] < target[0] and _slope(start, turn) > _slope(start, target)


@kernel
def along(start: Point, corner: Point, end: Point, eps: float) -> tuple[float, float]:
    """The stress and the slope on a path of two lines. The first has no length if `corner` is `start`."""
    slope = _slope(start, corner) if start[0] < corner[0] and eps < corner[0] else _slope(corner, end)
    return corner[1] + slope * (eps - corner[0]), slope
