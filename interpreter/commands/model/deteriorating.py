"""Hinges that deteriorate under cycles. A law is imported when a script first uses it, as that loads the compiler."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from dsl.errors import TclError
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Tag

_RANGES: Mapping[str, Callable[[float], bool]] = {
    "positive": lambda value: value > 0,
    "negative": lambda value: value < 0,
    "other than 0": lambda value: value != 0,
    "0 or more": lambda value: value >= 0,
    "at least 0 and below 1": lambda value: 0 <= value < 1,
    "from 0 to 1": lambda value: 0 <= value <= 1,
}


def _require(material: str, allowed: str, **values: float) -> None:
    for name, value in values.items():
        if not _RANGES[allowed](value):
            raise TclError(
                f"{material}'s {name} must be {allowed}, not {value:g}",
                f"Check the order of the arguments with: help uniaxialMaterial {material}",
            )


@command(
    "uniaxialMaterial Bilin",
    example="uniaxialMaterial Bilin 9 2e6 0.01 0.01 1e4 -1e4 2 2 0 2 1 1 1 1 0.03 0.03 0.2 0.2 0.4 0.4 0.4 0.4 1 1",
)
def bilin(
    context: Context,
    tag: Tag,
    K0: float,
    as_Plus: float,
    as_Neg: float,
    My_Plus: float,
    My_Neg: float,
    Lamda_S: float,
    Lamda_C: float,
    Lamda_A: float,
    Lamda_K: float,
    c_S: float,
    c_C: float,
    c_A: float,
    c_K: float,
    theta_p_Plus: float,
    theta_p_Neg: float,
    theta_pc_Plus: float,
    theta_pc_Neg: float,
    Res_Pos: float,
    Res_Neg: float,
    theta_u_Plus: float,
    theta_u_Neg: float,
    D_Plus: float,
    D_Neg: float,
    nFactor: float = 0.0,
) -> None:
    """A steel hinge that hardens, softens past a cap, and deteriorates under cycles (Ibarra, Medina and Krawinkler).

    It yields at My, hardens at as × K0 for a rotation theta_p, falls at a slope that would reach zero in theta_pc more,
    keeps Res × My, and breaks at theta_u. My_Neg is negative. Lamda × My_Plus is the energy that exhausts the yield
    strength (S), the cap (C) or the unloading stiffness (K), and 0 turns that mode off; c is its exponent, and D scales
    the loss of strength on one side. Lamda_A and c_A have no effect. nFactor makes the spring 1 + nFactor times as
    stiff as K0, and adjusts its other slopes for an elastic member in series.
    """
    from interpreter.materials.uniaxial.hysteretic.bilin import Bilin, BilinSide

    _require("Bilin", "positive", K0=K0, My_Plus=My_Plus, theta_pc_Plus=theta_pc_Plus, theta_pc_Neg=theta_pc_Neg)
    _require("Bilin", "positive", theta_u_Plus=theta_u_Plus, theta_u_Neg=theta_u_Neg)
    _require("Bilin", "negative", My_Neg=My_Neg)
    _require("Bilin", "at least 0 and below 1", as_Plus=as_Plus, as_Neg=as_Neg)
    _require("Bilin", "0 or more", theta_p_Plus=theta_p_Plus, theta_p_Neg=theta_p_Neg, nFactor=nFactor)
    _require("Bilin", "0 or more", Lamda_S=Lamda_S, Lamda_C=Lamda_C, Lamda_K=Lamda_K, c_S=c_S, c_C=c_C, c_K=c_K)
    _require("Bilin", "from 0 to 1", Res_Pos=Res_Pos, Res_Neg=Res_Neg)
    _require("Bilin", "0 or more", D_Plus=D_Plus, D_Neg=D_Neg)
    sides = (
        BilinSide(as_Plus, My_Plus, theta_p_Plus, theta_pc_Plus, Res_Pos, theta_u_Plus, D_Plus),
        BilinSide(as_Neg, -My_Neg, theta_p_Neg, theta_pc_Neg, Res_Neg, theta_u_Neg, D_Neg),
    )
    context.define(tag, Bilin(K0, sides, (Lamda_S, c_S), (Lamda_C, c_C), (Lamda_K, c_K), nFactor))


@command(
    "uniaxialMaterial IMKBilin",
    example="uniaxialMaterial IMKBilin 9 2e6 0.03 0.2 0.4 1e4 1.1 0.4 0.03 0.2 0.4 1e4 1.1 0.4 2 2 2 1 1 1 1 1",
)
def imk_bilin(
    context: Context,
    tag: Tag,
    Ke: float,
    dp_pos: float,
    dpc_pos: float,
    du_pos: float,
    Fy_pos: float,
    FmaxFy_pos: float,
    FresFy_pos: float,
    dp_neg: float,
    dpc_neg: float,
    du_neg: float,
    Fy_neg: float,
    FmaxFy_neg: float,
    FresFy_neg: float,
    Lamda_S: float,
    Lamda_C: float,
    Lamda_K: float,
    c_S: float,
    c_C: float,
    c_K: float,
    D_pos: float,
    D_neg: float,
) -> None:
    """The later form of Bilin: a steel hinge that hardens, softens past a cap, and deteriorates under cycles.

    It yields at Fy, hardens to FmaxFy × Fy in a deformation dp, falls at a slope that would reach zero in dpc more,
    keeps FresFy × Fy, and breaks at du. Both sides are given in positive numbers. Lamda × Fy_pos is the energy that
    exhausts the yield strength (S), the cap (C) or the unloading stiffness (K), and a large Lamda turns that mode off;
    c is its exponent, and D scales the loss of strength on one side.
    """
    from interpreter.materials.uniaxial.hysteretic.imk_bilin import ImkBilin, ImkSide

    _require("IMKBilin", "positive", Ke=Ke, dp_pos=dp_pos, dpc_pos=dpc_pos, du_pos=du_pos, Fy_pos=Fy_pos)
    _require("IMKBilin", "positive", FmaxFy_pos=FmaxFy_pos, FmaxFy_neg=FmaxFy_neg, c_S=c_S, c_C=c_C, c_K=c_K)
    _require("IMKBilin", "other than 0", dp_neg=dp_neg, dpc_neg=dpc_neg, du_neg=du_neg, Fy_neg=Fy_neg)
    _require("IMKBilin", "0 or more", Lamda_S=Lamda_S, Lamda_C=Lamda_C, Lamda_K=Lamda_K)
    _require("IMKBilin", "from 0 to 1", FresFy_pos=FresFy_pos, FresFy_neg=FresFy_neg)
    _require("IMKBilin", "0 or more", D_pos=D_pos, D_neg=D_neg)
    sides = (
        ImkSide(dp_pos, dpc_pos, du_pos, Fy_pos, FmaxFy_pos, FresFy_pos, D_pos),
        ImkSide(abs(dp_neg), abs(dpc_neg), abs(du_neg), abs(Fy_neg), FmaxFy_neg, FresFy_neg, D_neg),
    )
    context.define(tag, ImkBilin(Ke, sides, (Lamda_S, c_S), (Lamda_C, c_C), (Lamda_K, c_K)))
