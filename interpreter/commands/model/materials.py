"""Elastic solids."""

from dsl.errors import TclError
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import NotNegative, Positive, Tag
from interpreter.materials.nd.elastic_isotropic import ElasticIsotropic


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
