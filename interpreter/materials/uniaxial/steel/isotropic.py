"""The arguments a1 to a4 of isotropic hardening, which Steel01 and Steel02 share."""

from dsl.errors import TclError
from interpreter.declaration.difference import Difference

ZERO_REACH = Difference(
    "A `Steel01` or `Steel02` material with a2 or a4 = 0",
    "loses its yield stress or gives NaN once the strain has reversed",
    "has no isotropic hardening",
    "give 0 1 0 1 for a1 to a4",
)


def check_isotropic(tag: int, a1: float, a2: float, a3: float, a4: float) -> None:
    for name, gain, reach in ("a2", a1, a2), ("a4", a3, a4):
        if gain and reach <= 0:
            cause = f"uniaxialMaterial {tag}: {name} must be greater than 0, not {reach:g}"
            raise TclError(cause, "It is a multiple of the yield strain. For no isotropic hardening, give 0 1 0 1.")
