"""Elastic materials."""

from dsl.errors import TclError
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import NotNegative, Positive, Tag
from interpreter.materials.nd.elastic_isotropic import ElasticIsotropic
from interpreter.materials.uniaxial.elastic.elastic import Elastic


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
