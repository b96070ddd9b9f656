"""Elastic beam-columns with stiffness modifiers."""

from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.commands.model.frames import Mass, frame_directions
from interpreter.declaration.arguments import NotNegative, Switch, Tag
from interpreter.elements.frame.mod_elastic_beam import ModifiedFrame
from interpreter.elements.frame.transformations.linear import Transformation
from interpreter.elements.nodes import Node
from interpreter.sections.beam.elastic import ElasticSection

_PLANE, _SPACE = "ModElasticBeam2d", "ModElasticBeam3d"


@command(
    f"element {_PLANE}",
    dimensions=(2,),
    synonyms={"-depth": "-d"},
    unsupported=("-damp",),
    example=f"element {_PLANE} 9 1 3 0.01 200e6 8e-5 3.9375 3.9375 2.0625 1",
)
def plane_member(
    context: Context,
    tag: Tag,
    i: Node,
    j: Node,
    A: NotNegative,
    E: NotNegative,
    Iz: NotNegative,
    K11: NotNegative,
    K33: NotNegative,
    K44: float,
    transf: Transformation,
    *,
    rho: float = 0.0,
    mass: float = 0.0,
    c_mass: Switch = False,
    alpha: float = 0.0,
    d: NotNegative = 0.0,
) -> None:
    """An elastic plane member whose bending stiffness is K11, K33 and K44 times EI/L, in place of 4, 4 and 2.

    Its mass per length is -rho, and is lumped: OpenSees ignores -mass and -cMass here. Fixed-end forces, and the
    shape between the ends, are those of a prismatic member. -alpha and the depth -d are for -beamTemp.
    """
    directions, section = frame_directions(tag, i, j, transf), ElasticSection(E, A, Iz)
    about_z = (K11, K33, K44)
    member = ModifiedFrame(
        tag, (i, j), directions, transf, section, _PLANE, about_z=about_z, mass=rho, alpha=alpha, depth=d
    )
    context.add_element(member)
    if mass or c_mass:
        context.warn(f"{_PLANE} ignores -mass and -cMass, as in OpenSees. Give it a lumped mass per length with -rho")


@command(
    f"element {_SPACE}",
    dimensions=(3,),
    unsupported=("-damp",),
    example=f"element {_SPACE} 9 1 3 0.01 200e6 80e6 1e-5 4e-5 8e-5 4 4 2 3.9375 3.9375 2.0625 1",
)
def space_member(
    context: Context,
    tag: Tag,
    i: Node,
    j: Node,
    A: NotNegative,
    E: NotNegative,
    G: NotNegative,
    J: NotNegative,
    Iy: NotNegative,
    Iz: NotNegative,
    K11y: NotNegative,
    K33y: NotNegative,
    K44y: float,
    K11z: NotNegative,
    K33z: NotNegative,
    K44z: float,
    transf: Transformation,
    *,
    mass: Mass,
) -> None:
    """An elastic space member with the modifiers of ModElasticBeam2d about each of its axes y and z."""
    directions, section = frame_directions(tag, i, j, transf), ElasticSection(E, A, Iz, Iy, G, J)
    about_y, about_z = (K11y, K33y, K44y), (K11z, K33z, K44z)
    member = ModifiedFrame(tag, (i, j), directions, transf, section, _SPACE, about_z=about_z, about_y=about_y)
    member.mass, member.consistent_mass = mass.mass, mass.c_mass
    context.add_element(member)
