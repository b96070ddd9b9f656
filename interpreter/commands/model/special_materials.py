"""Smooth, self-centering and fatiguing materials. Each is imported on first use, as that loads the compiler."""

import math

from dsl.errors import TclError
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Count, NotNegative, Positive, Tag
from interpreter.materials.uniaxial.base import Uniaxial


@command("uniaxialMaterial BoucWen", example="uniaxialMaterial BoucWen 9 0.05 1000 1 50 50 1 0 0 0")
def bouc_wen(
    context: Context,
    tag: Tag,
    alpha: float,
    ko: float,
    n: Positive,
    gamma: float,
    beta: float,
    Ao: float,
    deltaA: float,
    deltaNu: float,
    deltaEta: float,
    tolerance: NotNegative = 1e-8,
    maxNumIter: Count = 20,
) -> None:
    """Smooth hysteresis, whose slope falls from ko to alpha × ko. A greater n makes the turn sharper.

    It yields at a strain of (Ao / (gamma + beta))^(1/n). As it dissipates energy, deltaNu takes away strength, deltaEta
    stiffness, and deltaA both. A step that maxNumIter iterations do not solve is solved by bisection.
    """
    from interpreter.materials.uniaxial.hysteretic.bouc_wen import BoucWen

    degradation = deltaA, deltaNu, deltaEta
    context.define(tag, BoucWen(alpha, ko, n, gamma, beta, Ao, degradation, tolerance, maxNumIter))


@command("uniaxialMaterial SelfCentering", example="uniaxialMaterial SelfCentering 9 1000 50 10 0.8")
def self_centering(
    context: Context,
    tag: Tag,
    k1: Positive,
    k2: float,
    sigAct: Positive,
    beta: NotNegative,
    epsSlip: NotNegative = 0.0,
    epsBear: NotNegative = 0.0,
    rBear: float = 0.0,
) -> None:
    """A flag-shaped loop: the slope k1 turns to k2 at the stress sigAct, and the flag is beta × sigAct high.

    It slips at a constant stress beyond the strain epsSlip, and bears with the slope rBear × k1 beyond epsBear.
    Either is left out if its strain is 0.
    """
    from interpreter.materials.uniaxial.hysteretic.self_centering import SelfCentering

    context.define(tag, SelfCentering(k1, k2, sigAct, beta, epsSlip or math.inf, epsBear or math.inf, rBear))


@command("uniaxialMaterial Fatigue", example="uniaxialMaterial Fatigue 9 1 -E0 0.191 -m -0.458")
def fatigue(
    context: Context,
    tag: Tag,
    material: Uniaxial,
    *,
    E0: Positive = 0.191,
    m: float = -0.458,
    min_: float = -1e16,
    max_: float = 1e16,
    Dmax: float = 1.0,
) -> None:
    """Another material, which breaks once its fatigue damage reaches Dmax, or at a strain of -min or -max.

    A cycle of strain range r does a damage of (r / E0)^(-1/m). It breaks after its step has converged, and the
    structure takes up its force in the next. Its responses are damage, failure and cyclesAndRange.
    """
    from interpreter.materials.uniaxial.wrappers.fatigue import Fatigue

    name = f"uniaxialMaterial {tag}"
    if m == 0:
        raise TclError(f"{name}: -m must not be 0", "It is the slope of log strain against log life: -0.458 for steel.")
    if min_ >= max_:
        cause = f"{name}: -min ({min_:g}) must be less than -max ({max_:g})"
        raise TclError(cause, "A limit in compression is negative.")
    if m > 0:
        context.warn(f"{name} has a positive -m, so its smallest cycles do the most damage. For steel it is -0.458.")
    if not 0 <= Dmax <= 1:
        context.warn(f"{name}: -Dmax must be from 0 to 1, not {Dmax:g}, so 1 is used.")
        Dmax = 1.0
    context.define(tag, Fatigue(material, E0, m, min_, max_, Dmax))
