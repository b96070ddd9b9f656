"""Materials that are made of other materials."""

import math

from dsl.errors import TclError
from interpreter.commands.diagnostics.differences.materials import STRESS_ON_A_PLATEAU, STRESS_OUT_OF_REACH
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Tag
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.materials.uniaxial.specimen import Specimen
from interpreter.materials.uniaxial.wrappers.init_strain_material import Prestrained, strain_at
from interpreter.materials.uniaxial.wrappers.min_max import MinMax
from interpreter.materials.uniaxial.wrappers.parallel import Parallel


@command("uniaxialMaterial Parallel", example="uniaxialMaterial Parallel 9 1 2 -factors 1 0.5")
def parallel(
    context: Context,
    tag: Tag,
    material: Uniaxial,
    *others: Uniaxial,
    factors: tuple[float, ...] | None = None,
    min_: float = -math.inf,
    max_: float = math.inf,
) -> None:
    """Materials that share a strain. Their stresses add, each times its factor. -min and -max are as in MinMax."""
    parts = material, *others
    if factors is not None and len(factors) < len(parts):
        cause = f"uniaxialMaterial {tag} has {len(parts)} materials, but -factors gives {len(factors)}"
        raise TclError(cause, "Give one factor for each material.")
    if factors is not None and len(factors) > len(parts):
        context.warn(f"uniaxialMaterial {tag} has more factors than materials, and ignores the spare ones.")
    whole: Uniaxial = Parallel(parts, factors[: len(parts)] if factors else (1.0,) * len(parts))
    if math.isfinite(min_) or math.isfinite(max_):
        whole = MinMax(whole, min_=max(min_, -1e16), max_=min(max_, 1e16))
    context.define(tag, whole)


@command(
    "uniaxialMaterial InitStrainMaterial",
    aliases=("InitStrain", "InitialStrain"),
    example="uniaxialMaterial InitStrainMaterial 9 1 0.001",
)
def initial_strain(context: Context, tag: Tag, material: Uniaxial, eps0: float) -> None:
    """Another material, whose strain is eps0 more than the element's."""
    context.define(tag, Prestrained(material, eps0))


@command(
    "uniaxialMaterial InitStressMaterial",
    aliases=("InitStress", "InitialStress"),
    example="uniaxialMaterial InitStressMaterial 9 1 0.5",
)
def initial_stress(context: Context, tag: Tag, material: Uniaxial, sig0: float) -> None:
    """Another material, which starts at the strain that gives it the stress sig0."""
    strain = strain_at(material, sig0)
    if strain is None:
        cause = f"uniaxialMaterial {tag}: material {material.tag} never reaches a stress of {sig0:g}"
        raise TclError(
            cause,
            f"Give a stress within its strength. Compression is negative. OpenSees {STRESS_OUT_OF_REACH.opensees}.",
        )
    context.define(tag, Prestrained(material, strain))
    beyond = Specimen(material)
    beyond.strain_to(strain * (1 + 1e-9))
    if strain and not beyond.point.tangent[0]:
        context.differs(STRESS_ON_A_PLATEAU, f"material {tag}")
