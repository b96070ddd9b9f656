"""Geometric transformations."""

from interpreter.declaration.difference import Difference

COROTATIONAL_OFFSETS = Difference(
    "`geomTransf Corotational` with `-jntOffset` in space",
    "ignores the offsets",
    "takes them as rigid arms that turn with their nodes",
    "leave out `-jntOffset`, and model each arm as a stiff member",
)
