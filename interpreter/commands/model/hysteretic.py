"""The Hysteretic material. Its law is imported when a script first uses it, as that loads the compiler."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dsl.errors import TclError
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Tag

if TYPE_CHECKING:
    from interpreter.materials.uniaxial.hysteretic.hysteretic import Backbone


def _backbone(context: Context, sign: int, stresses: tuple[float, ...], strains: tuple[float, ...]) -> Backbone:
    points = [(sign * strain, sign * stress) for strain, stress in zip(strains, stresses, strict=True)]
    if len(points) == 2:
        (e1, s1), (e2, s2) = points
        points.insert(1, ((e1 + e2) / 2, (s1 + s2) / 2))
    first, second, third = points
    if not 0 < first[0] < second[0] < third[0]:
        side, order = ("positive", "0 < e1p < e2p < e3p") if sign > 0 else ("negative", "0 > e1n > e2n > e3n")
        raise TclError(
            f"the strains of Hysteretic's {side} envelope are out of order: {', '.join(f'{e:g}' for e in strains)}",
            f"Give each point as stress, then strain, with {order}.",
        )
    if first[1] < 0:
        context.warn("Hysteretic's first stress and strain have opposite signs. s1p is positive, and s1n negative")
    return first, second, third


@command(
    "uniaxialMaterial Hysteretic",
    example="uniaxialMaterial Hysteretic 9 50 0.01 60 0.05 20 0.1 -50 -0.01 -60 -0.05 -20 -0.1 0.8 0.2 0 0",
)
def trilinear(
    context: Context,
    tag: Tag,
    s1p: float,
    e1p: float,
    s2p: float,
    e2p: float,
    s3p: float,
    e3p: float,
    s1n: float,
    e1n: float,
    s2n: float,
    e2n: float,
    s3n: float,
    e3n: float,
    pinchX: float,
    pinchY: float,
    damage1: float,
    damage2: float,
    beta: float = 0.0,
) -> None:
    """A spring that reloads towards its earlier peaks, on an envelope of three points (stress, strain) a side.

    pinchX and pinchY pinch the reloading path in strain and in stress: 1 1 is no pinching. damage1 and damage2 move
    its target outwards, with ductility and with dissipated energy. Unloading softens as ductility to the power -beta.
    """
    from interpreter.materials.uniaxial.hysteretic.hysteretic import Hysteretic

    sides = (
        _backbone(context, 1, (s1p, s2p, s3p), (e1p, e2p, e3p)),
        _backbone(context, -1, (s1n, s2n, s3n), (e1n, e2n, e3n)),
    )
    context.define(tag, Hysteretic(*sides, pinchX, pinchY, damage1, damage2, beta))


@command(
    "uniaxialMaterial Hysteretic", example="uniaxialMaterial Hysteretic 9 50 0.01 60 0.05 -50 -0.01 -60 -0.05 1 1 0 0"
)
def bilinear(
    context: Context,
    tag: Tag,
    s1p: float,
    e1p: float,
    s2p: float,
    e2p: float,
    s1n: float,
    e1n: float,
    s2n: float,
    e2n: float,
    pinchX: float,
    pinchY: float,
    damage1: float,
    damage2: float,
    beta: float = 0.0,
) -> None:
    """A spring that reloads towards its earlier peaks, on an envelope of two points (stress, strain) a side."""
    from interpreter.materials.uniaxial.hysteretic.hysteretic import Hysteretic

    sides = _backbone(context, 1, (s1p, s2p), (e1p, e2p)), _backbone(context, -1, (s1n, s2n), (e1n, e2n))
    context.define(tag, Hysteretic(*sides, pinchX, pinchY, damage1, damage2, beta))
