"""Concrete. Each law is imported when a script first uses it, as that loads the compiler."""

from dsl.errors import TclError
from interpreter.commands.diagnostics.differences.materials import CONCRETE02_LAMBDA_OF_1
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import NotNegative, Positive, Tag
from interpreter.materials.uniaxial.concrete.compression import compressive

# As a share of the strain at the peak. A focus this near the origin makes too small a jump to matter.
_NEAR_ORIGIN = 0.01


def _check_focus(context: Context, fpc: float, epsc0: float, fpcu: float, epsU: float, ratio: float) -> None:
    """Concrete02's reloading lines all point at one focus, which the law takes to be in tension."""
    modulus = 2 * fpc / epsc0
    if ratio == 1:
        context.differs(CONCRETE02_LAMBDA_OF_1)
    elif (focus := (fpcu - ratio * modulus * epsU) / (modulus * (1 - ratio))) < _NEAR_ORIGIN * epsc0 and epsU:
        cause = f"with a lambda of {ratio:g}, this Concrete02 loses its compression at once, or jumps into tension,"
        least = fpcu / (modulus * epsU)
        remedy = f"Give a lambda between fpcu / (epsU × 2 fpc / epsc0) = {least:.3g} and 1, or a smaller fpcu."
        context.warn(f"{cause} if it unloads from a strain just past {focus:.3g}. {remedy}")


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

    lambda is the reloading slope at epsU over the initial modulus, 2 fpc / epsc0. Without the last three values,
    lambda is 0.1, ft is 0.1 |fpc| and Ets is 0.1 fpc / epsc0.
    """
    from interpreter.materials.uniaxial.concrete.concrete02 import Yassin

    envelope = compressive(fpc, epsc0, fpcu, epsU)
    _check_focus(context, *envelope, lambda_)
    ft = 0.1 * abs(fpc) if ft is None else ft
    Ets = 0.1 * abs(fpc / epsc0) if Ets is None else Ets
    context.define(tag, Yassin(*envelope, lambda_, ft, Ets))


@command("uniaxialMaterial Concrete04", example="uniaxialMaterial Concrete04 9 -30e3 -0.002 -0.005 27e6 3e3 0.001")
def popovics(
    context: Context,
    tag: Tag,
    fc: float,
    ec: float,
    ecu: float,
    Ec: Positive,
    fct: float = 0.0,
    et: float | None = None,
    beta: NotNegative = 0.1,
) -> None:
    """Concrete on Popovics' curve, of modulus Ec, with its strength fc at ec and no stress beyond ecu.

    The first three values may have either sign. A tensile strength fct decays to beta × fct at the strain et, and
    is then lost.
    """
    from interpreter.materials.uniaxial.concrete.concrete04 import Popovics

    fc, ec, _, ecu = compressive(fc, ec, 0.0, ecu)
    if Ec <= fc / ec:
        fault = f"Concrete04's modulus Ec, {Ec:g}, is not above its secant modulus fc / ec, {fc / ec:g}"
        if Ec == fc / ec:
            raise TclError(fault, "Popovics' curve needs a greater Ec or ec.")
        context.warn(f"{fault}, so its curve is not that of concrete. Check their units.")
    if fct < 0 or (fct > 0 and et is None):
        context.warn("this Concrete04 carries no tension. For that it needs a positive fct, followed by et.")
        fct = 0.0
    context.define(tag, Popovics(fc, ec, ecu, Ec, fct, et or 0.0, beta))
