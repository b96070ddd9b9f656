"""Materials that deteriorate under cycles. A law is imported when a script first uses it, as that loads the compiler."""

from __future__ import annotations

from dsl.errors import TclError
from interpreter.commands.context import Context
from interpreter.commands.declarations import command
from interpreter.commands.kinds import Tag
from interpreter.commands.materials import add_material


def _require_positive(material: str, **values: float) -> None:
    for name, value in values.items():
        if value <= 0:
            raise TclError(
                f"{material}'s {name} must be positive, not {value:g}",
                f"Check the order of the arguments with: help uniaxialMaterial {material}",
            )


@command(
    "uniaxialMaterial Bilin",
    example="uniaxialMaterial Bilin 9 2e6 0.01 0.01 1e4 -1e4 1.5 1.5 0 1.5 1 1 1 1 0.03 0.03 0.2 0.2 0.4 0.4 0.4 0.4 1 1",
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
    from interpreter.materials.bilin import Bilin, BilinSide

    _require_positive("Bilin", K0=K0, My_Plus=My_Plus, theta_pc_Plus=theta_pc_Plus, theta_pc_Neg=theta_pc_Neg)
    sides = (
        BilinSide(as_Plus, My_Plus, theta_p_Plus, theta_pc_Plus, Res_Pos, theta_u_Plus, D_Plus),
        BilinSide(as_Neg, -My_Neg, theta_p_Neg, theta_pc_Neg, Res_Neg, theta_u_Neg, D_Neg),
    )
    add_material(context, tag, Bilin(K0, sides, (Lamda_S, c_S), (Lamda_C, c_C), (Lamda_K, c_K), nFactor))
