"""Piecewise linear materials. Each is imported when a script first uses it, as that loads the compiler."""

from itertools import pairwise

from dsl.errors import TclError
from dsl.values import to_text
from interpreter.commands.diagnostics.differences.materials import POINT_AT_THE_ORIGIN
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import NotNegative, Positive, Tag, Word


@command("uniaxialMaterial ElasticPP", example="uniaxialMaterial ElasticPP 9 200e6 0.002")
def elastic_plastic(
    context: Context, tag: Tag, E: Positive, epsyP: float, epsyN: float | None = None, eps0: float = 0.0
) -> None:
    """Elastic, then perfectly plastic from a yield strain in tension and in compression. eps0 is an initial strain."""
    from interpreter.materials.uniaxial.steel.elastic_pp import ElasticPlastic

    context.define(tag, ElasticPlastic(E, epsyP, -epsyP if epsyN is None else epsyN, eps0))


@command(
    "uniaxialMaterial Hardening", aliases=("Hardening2",), example="uniaxialMaterial Hardening 9 200e6 355e3 0 2e6"
)
def hardening(
    context: Context, tag: Tag, E: Positive, sigmaY: NotNegative, Hiso: float, Hkin: float, eta: float = 0.0
) -> None:
    """Elastic, then plastic with isotropic and kinematic hardening moduli. As in OpenSees, eta has no effect."""
    from interpreter.materials.uniaxial.steel.hardening import Hardening

    if E + Hiso + Hkin <= 0:
        cause = f"uniaxialMaterial {tag}: E + Hiso + Hkin must be greater than 0"
        raise TclError(cause, "For a slope of b × E after yield, Hiso + Hkin is b × E / (1 - b).")
    if eta:
        remedy = "For viscosity, put it in Parallel with an Elastic material that has an eta."
        context.warn(f"uniaxialMaterial Hardening ignores eta, as OpenSees does. {remedy}")
    context.define(tag, Hardening(E, sigmaY, Hiso, Hkin))


@command("uniaxialMaterial ElasticPPGap", example="uniaxialMaterial ElasticPPGap 9 1e5 -200 -0.01 0.02 damage")
def yielding_gap(
    context: Context, tag: Tag, E: Positive, Fy: float, gap: float, eta: float = 0.0, damage: Word = "noDamage"
) -> None:
    """A gap, then a spring that yields at Fy to a slope of eta × E. For compression, Fy and gap are negative.

    With the word damage, yielding widens the gap for good. Without it, the gap shrinks back as the strain does.
    """
    from interpreter.materials.uniaxial.hysteretic.elastic_pp_gap import YieldingGap

    word = to_text(damage)
    if word not in ("damage", "Damage") and word.lower() != "nodamage":
        context.warn(f'ElasticPPGap takes "{word[:60]}" to mean noDamage. For damage, write: damage')
    if eta >= 1:
        context.warn("the eta of ElasticPPGap must be less than 1, so it is taken as 0, as in OpenSees.")
        eta = 0.0
    if Fy * gap < 0:
        context.warn("Fy and gap have opposite signs, so this ElasticPPGap starts closed and under stress.")
    context.define(tag, YieldingGap(E, Fy, gap, eta, word in ("damage", "Damage")))


@command("uniaxialMaterial ENT", example="uniaxialMaterial ENT 9 30e6")
def no_tension(context: Context, tag: Tag, E: float, A: float = 0.0, B: float = 1.0) -> None:
    """Elastic in compression. In tension the stress is A × E × tanh(B × strain), which is 0 without A."""
    from interpreter.materials.uniaxial.elastic.ent import NoTension

    context.define(tag, NoTension(E, A, B))


@command(
    "uniaxialMaterial ElasticBilin", aliases=("ElasticBilinear",), example="uniaxialMaterial ElasticBilin 9 200 20 0.01"
)
def elastic_bilinear(
    context: Context,
    tag: Tag,
    E1P: float,
    E2P: float,
    eps2P: float,
    E1N: float | None = None,
    E2N: float | None = None,
    eps2N: float | None = None,
) -> None:
    """Elastic, with the slope E1P up to the strain eps2P and E2P beyond. Compression is alike, unless it is given."""
    from interpreter.materials.uniaxial.elastic.elastic_bilin import ElasticBilinear

    tension = compression = E1P, E2P, eps2P
    if E1N is not None:
        if E2N is None or eps2N is None:
            raise TclError(f"uniaxialMaterial {tag} is missing eps2N", "Give all of E1N, E2N and eps2N, or none.")
        compression = E1N, E2N, eps2N
    context.define(tag, ElasticBilinear(tension, compression))


def _check_increasing(tag: int, strains: tuple[float, ...], remedy: str) -> None:
    for before, after in pairwise(strains):
        if after <= before:
            raise TclError(
                f"uniaxialMaterial {tag}: the strains must increase, but {after:g} follows {before:g}", remedy
            )


@command(
    "uniaxialMaterial ElasticMultiLinear",
    example="uniaxialMaterial ElasticMultiLinear 9 -strain -0.01 0 0.01 0.02 -stress -50 0 30 35",
)
def elastic_multilinear(
    context: Context, tag: Tag, eta: float = 0.0, *, strain: tuple[float, ...], stress: tuple[float, ...]
) -> None:
    """Elastic along straight lines through some points, with a viscosity eta. The outer lines go on for ever."""
    from interpreter.materials.uniaxial.elastic.elastic_multi_linear import ElasticMultilinear

    if len(strain) != len(stress) or len(strain) < 2:
        cause = f"uniaxialMaterial {tag} has {len(strain)} strains and {len(stress)} stresses"
        raise TclError(cause, "Give a strain and a stress for each of two or more points.")
    _check_increasing(tag, strain, "List the points from compression to tension.")
    context.define(tag, ElasticMultilinear(strain, stress, eta))


@command("uniaxialMaterial MultiLinear", example="uniaxialMaterial MultiLinear 9 0.01 30 0.02 35 0.05 36")
def multilinear(context: Context, tag: Tag, *points: float) -> None:
    """Straight lines from the origin through pairs of strain and stress, alike in compression, with plastic loops."""
    from interpreter.materials.uniaxial.hysteretic.multi_linear import Multilinear

    if len(points) % 2 or len(points) < 4:
        cause = f"uniaxialMaterial {tag} has {len(points)} numbers for its points"
        raise TclError(cause, "Give a strain and a stress for each of two or more points.")
    if points[:2] == (0, 0):
        points = points[2:]
        context.differs(POINT_AT_THE_ORIGIN, f"material {tag}")
    _check_increasing(tag, (0.0, *points[::2]), "Give only the points in tension, outwards from the origin.")
    context.define(tag, Multilinear(tuple(zip(points[::2], points[1::2], strict=True))))
