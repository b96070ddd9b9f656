"""Elastic materials and sections."""

from dsl.errors import TclError
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import NotNegative, Positive, Tag
from interpreter.materials.nd.elastic_isotropic import ElasticIsotropic
from interpreter.materials.uniaxial.elastic.elastic import Elastic
from interpreter.sections.beam.elastic import ElasticSection


@command("uniaxialMaterial Elastic", example="uniaxialMaterial Elastic 9 200e6")
def elastic(context: Context, tag: Tag, E: float, eta: float = 0.0, Eneg: float | None = None) -> None:
    """A linear material, with a viscosity eta and another modulus in compression."""
    context.define(tag, Elastic(E, eta, Eneg))


def isotropic(modulus: float, poisson: float, density: float) -> ElasticIsotropic:
    if not -1 < poisson <= 0.5:
        raise TclError(f"Poisson's ratio must be above -1 and at most 0.5, not {poisson:g}")
    return ElasticIsotropic(modulus, poisson, density)


@command(
    "nDMaterial ElasticIsotropic", aliases=("ElasticIsotropic3D",), example="nDMaterial ElasticIsotropic 9 30e6 0.2"
)
def elastic_isotropic(context: Context, tag: Tag, E: Positive, nu: float, rho: NotNegative = 0.0) -> None:
    """Hooke's law for plane elements and bricks, with a density."""
    context.domain.define(context.domain.solid_materials, tag, isotropic(E, nu, rho))


@command("section Elastic", dimensions=(1, 2), example="section Elastic 9 200e6 0.01 8e-5")
def plane_section(
    context: Context,
    tag: Tag,
    E: NotNegative,
    A: NotNegative,
    Iz: NotNegative,
    G: NotNegative = 0.0,
    alphaY: NotNegative = 0.0,
) -> None:
    """An elastic section in the plane. Its shear area is alphaY × A."""
    context.domain.define(context.domain.sections, tag, ElasticSection(E, A, Iz, G=G, Avy=alphaY * A))


@command("section Elastic", dimensions=(3,), example="section Elastic 9 200e6 0.01 8e-5 4e-5 80e6 1e-5")
def space_section(
    context: Context,
    tag: Tag,
    E: NotNegative,
    A: NotNegative,
    Iz: NotNegative,
    Iy: NotNegative,
    G: NotNegative,
    J: NotNegative,
    alphaY: NotNegative = 0.0,
    alphaZ: NotNegative = 0.0,
) -> None:
    """An elastic section in space. Its shear areas are alphaY × A and alphaZ × A."""
    context.domain.define(context.domain.sections, tag, ElasticSection(E, A, Iz, Iy, G, J, alphaY * A, alphaZ * A))
