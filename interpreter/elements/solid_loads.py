"""Loads on the volume or the edge of a solid."""

from dataclasses import dataclass

from interpreter.elements.base import ElementLoad

# The example of a brick, which those of its loads start from.
BRICK_EXAMPLE = (
    "node 4 4 0 0; node 5 0 0 1; node 6 4 0 1; node 7 4 3 1; node 8 0 3 1; element stdBrick 9 1 4 3 2 5 6 7 8 1 0 0 -24"
)


@dataclass(eq=False, repr=False)
class BodyForce(ElementLoad):
    """Force per unit volume."""

    name = "-bodyForce"
    force: tuple[float, ...]


@dataclass(eq=False, repr=False)
class BrickWeight(ElementLoad):
    """The element's own body force."""

    name = "-BrickW"


@dataclass(eq=False, repr=False)
class Traction(ElementLoad):
    """Stress on the edge between two nodes, in global axes."""

    name = "-traction"
    edge: tuple[int, int]
    stress: tuple[float, float]


@dataclass(eq=False, repr=False)
class EdgePressure(ElementLoad):
    """Outward on every edge, per unit length. It is given with the element, and not by `eleLoad`."""

    name = "pressure"
    pressure: float
