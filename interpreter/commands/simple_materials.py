"""Piecewise linear materials. Each is imported when a script first uses it, as that loads the compiler."""

from interpreter.commands.context import Context
from interpreter.commands.declarations import command
from interpreter.commands.kinds import Positive, Tag
from interpreter.commands.materials import add_material


@command("uniaxialMaterial ElasticPP", example="uniaxialMaterial ElasticPP 9 200e6 0.002")
def elastic_plastic(
    context: Context, tag: Tag, E: Positive, epsyP: float, epsyN: float | None = None, eps0: float = 0.0
) -> None:
    """Elastic, then perfectly plastic from a yield strain in tension and in compression. eps0 is an initial strain."""
    from interpreter.materials.elastic_plastic import ElasticPlastic

    add_material(context, tag, ElasticPlastic(E, epsyP, -epsyP if epsyN is None else epsyN, eps0))
