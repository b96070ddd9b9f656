"""Plane-stress and plane-strain elements."""

from typing import Literal

from dsl.errors import TclError
from interpreter.commands.diagnostics.differences.words import (
    CLOCKWISE_NODES,
    PART_OF_A_QUADS_LOADS,
    PART_OF_A_TRIANGLES_LOADS,
)
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.commands.model.materials import isotropic
from interpreter.declaration.arguments import NotNegative, Positive, Tag
from interpreter.elements.continuum.plane import Plane
from interpreter.elements.nodes import UX, UY, Node
from interpreter.materials.nd.elastic_isotropic import ElasticIsotropic

Behaviour = Literal["PlaneStress", "PlaneStrain", "PlaneStress2D", "PlaneStrain2D"]
_IN_PLANE = (UX, UY)


def _add(context: Context, element: Plane) -> None:
    for node in element.nodes:
        if node.directions != _IN_PLANE and (node.ndm != 2 or node.directions[:2] != _IN_PLANE):
            raise TclError(
                f"element {element.tag} needs nodes that move in ux and uy", "Use: model basic -ndm 2 -ndf 2"
            )
    if element.plane_strain and element.material.poisson == 0.5:
        raise TclError(f"element {element.tag} is incompressible in plane strain", "Use a Poisson's ratio below 0.5.")
    context.add_element(element)
    if element.spelling != "cst" and element.twice_area() < 0:
        context.differs(CLOCKWISE_NODES, f"element {element.tag}")


@command(
    "element tri31",
    dimensions=(2,),
    differences={"...": PART_OF_A_TRIANGLES_LOADS},
    example="element tri31 9 1 3 2 0.2 PlaneStress 1",
)
def tri31(
    context: Context,
    tag: Tag,
    i: Node,
    j: Node,
    k: Node,
    thickness: Positive,
    behaviour: Behaviour,
    material: ElasticIsotropic,
    pressure: float = 0.0,
    rho: float = 0.0,
    b1: float = 0.0,
    b2: float | None = None,
) -> None:
    """A constant-strain triangle.

    The pressure (per unit length of edge, positive outward) and the body force b1 b2 act in full from the first step.
    """
    strain = "Strain" in behaviour
    _add(
        context, Plane(tag, (i, j, k), _IN_PLANE, material, (b1, b2 or 0.0), "tri31", thickness, strain, pressure, rho)
    )
    if b2 is None and (pressure or rho or b1):
        context.differs(PART_OF_A_TRIANGLES_LOADS, f"element {tag}")


@command(
    "element quad",
    aliases=("stdQuad",),
    dimensions=(2,),
    unsupported=("-damp",),
    differences={"...": PART_OF_A_QUADS_LOADS},
    example="node 9 4 0; element quad 9 1 9 3 2 0.2 PlaneStress 1",
)
def quad(
    context: Context,
    tag: Tag,
    i: Node,
    j: Node,
    k: Node,
    l: Node,
    thickness: Positive,
    behaviour: Behaviour,
    material: ElasticIsotropic,
    pressure: float = 0.0,
    rho: float = 0.0,
    b1: float = 0.0,
    b2: float | None = None,
) -> None:
    """A bilinear quadrilateral, with four integration points. Its other arguments are those of tri31."""
    strain = "Strain" in behaviour
    _add(
        context,
        Plane(tag, (i, j, k, l), _IN_PLANE, material, (b1, b2 or 0.0), "quad", thickness, strain, pressure, rho),
    )
    if b2 is None and (pressure or rho or b1):
        context.differs(PART_OF_A_QUADS_LOADS, f"element {tag}")


@command("element cst", dimensions=(2,), extension=True, example="element cst 9 1 2 3 -E 30e6 -nu 0.2 -t 0.2")
def cst(
    context: Context,
    tag: Tag,
    i: Node,
    j: Node,
    k: Node,
    *,
    E: Positive,
    nu: float,
    t: Positive,
    plane_strain: bool = False,
    alpha: float = 0.0,
    rho: NotNegative = 0.0,
) -> None:
    """A constant-strain triangle, in either node order. -alpha is for -beamTemp, and -rho for -selfWeight."""
    _add(context, Plane(tag, (i, j, k), _IN_PLANE, isotropic(E, nu, rho), (0, 0), "cst", t, plane_strain, alpha=alpha))
