"""Smooth, self-centering and fatiguing materials. Each is imported on first use, as that loads the compiler."""

import math

from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Count, NotNegative, Positive, Tag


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
