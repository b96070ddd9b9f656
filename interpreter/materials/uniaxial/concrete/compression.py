"""The sign convention that the concretes share."""

from dsl.errors import TclError


def compressive(fpc: float, epsc0: float, fpcu: float, epsU: float) -> tuple[float, float, float, float]:
    """The corners of an envelope, which a script may give with either sign, as negative numbers."""
    if fpc == 0 or epsc0 == 0:
        raise TclError(
            "concrete needs a strength, and a strain at that strength, that are not 0",
            "Give the strength first, then the strain, which is usually about -0.002.",
        )
    return -abs(fpc), -abs(epsc0), -abs(fpcu), -abs(epsU)
