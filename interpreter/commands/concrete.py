"""Concrete. Each law is imported when a script first uses it, as that loads the compiler."""

from dsl.errors import TclError
from interpreter.commands.context import Context
from interpreter.commands.declarations import command
from interpreter.commands.kinds import Tag
from interpreter.commands.materials import add_material


def _compressive(fpc: float, epsc0: float, fpcu: float, epsU: float) -> tuple[float, float, float, float]:
    if fpc == 0 or epsc0 == 0:
        raise TclError(
            "concrete needs a strength, and a strain at that strength, that are not 0",
            "Its initial modulus is 2 fpc / epsc0. A usual epsc0 is -0.002.",
        )
    return -abs(fpc), -abs(epsc0), -abs(fpcu), -abs(epsU)


@command("uniaxialMaterial Concrete01", example="uniaxialMaterial Concrete01 9 -30e3 -0.002 -6e3 -0.005")
def kent_park(context: Context, tag: Tag, fpc: float, epsc0: float, fpcu: float, epsU: float) -> None:
    """Concrete without tension: a parabola to its strength fpc at epsc0, then a line to fpcu at epsU.

    The four values may have either sign. The initial modulus is 2 fpc / epsc0.
    """
    from interpreter.materials.kent_park import KentPark

    add_material(context, tag, KentPark(*_compressive(fpc, epsc0, fpcu, epsU)))


@command("uniaxialMaterial Concrete02", example="uniaxialMaterial Concrete02 9 -30e3 -0.002 -6e3 -0.005 0.1 3e3 1.5e6")
def yassin(
    context: Context,
    tag: Tag,
    fpc: float,
    epsc0: float,
    fpcu: float,
    epsU: float,
    lambda_: float = 0.1,
    ft: float | None = None,
    Ets: float | None = None,
) -> None:
    """Concrete01's envelope, with loops on unloading and a tensile strength ft that softens with the slope Ets.

    lambda is the reloading slope at epsU over the initial modulus, 2 fpc / epsc0.
    """
    from interpreter.materials.yassin import Yassin

    envelope = _compressive(fpc, epsc0, fpcu, epsU)
    if lambda_ == 1:
        raise TclError("Concrete02 cannot have a lambda of 1", "Give a ratio below 1. A usual one is 0.1.")
    ft = 0.1 * abs(fpc) if ft is None else ft
    Ets = 0.1 * abs(fpc / epsc0) if Ets is None else Ets
    add_material(context, tag, Yassin(*envelope, lambda_, ft, Ets))
