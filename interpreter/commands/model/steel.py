"""Steels. Each is imported when a script first uses it, as that loads the compiler."""

from dsl.errors import TclError
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import NotNegative, Positive, Tag


def _isotropic(tag: int, a1: float, a2: float, a3: float, a4: float) -> tuple[float, float, float, float]:
    for name, gain, reach in ("a2", a1, a2), ("a4", a3, a4):
        if gain and reach <= 0:
            cause = f"uniaxialMaterial {tag}: {name} must be greater than 0, not {reach:g}"
            raise TclError(cause, "It is a multiple of the yield strain. For no isotropic hardening, give 0 1 0 1.")
    return a1, a2, a3, a4


@command("uniaxialMaterial Steel01", example="uniaxialMaterial Steel01 9 355e3 200e6 0.01")
def steel01(
    context: Context,
    tag: Tag,
    Fy: Positive,
    E0: Positive,
    b: float,
    a1: float = 0.0,
    a2: float = 55.0,
    a3: float = 0.0,
    a4: float = 55.0,
) -> None:
    """Bilinear steel, whose slope after yield is b × E0.

    Cycles of a2 times the yield strain raise the strength in compression by a1 × Fy. a3 and a4 do so in tension.
    """
    from interpreter.materials.uniaxial.steel.steel01 import Steel01

    context.define(tag, Steel01(Fy, E0, b, _isotropic(tag, a1, a2, a3, a4)))


@command("uniaxialMaterial Steel02", example="uniaxialMaterial Steel02 9 355e3 200e6 0.01 18 0.925 0.15")
def steel02(
    context: Context,
    tag: Tag,
    Fy: Positive,
    E0: Positive,
    b: float,
    R0: Positive = 15.0,
    cR1: float = 0.925,
    cR2: NotNegative = 0.15,
    a1: float = 0.0,
    a2: float = 1.0,
    a3: float = 0.0,
    a4: float = 1.0,
    sigInit: float = 0.0,
) -> None:
    """Giuffré-Menegotto-Pinto steel, which curves from the slope E0 to b × E0.

    R0, cR1 and cR2 set how sharply it curves. a1 to a4 are as in Steel01. sigInit is an initial stress.
    """
    from interpreter.materials.uniaxial.steel.steel02 import Steel02

    context.define(tag, Steel02(Fy, E0, b, (R0, cR1, cR2), _isotropic(tag, a1, a2, a3, a4), sigInit))
