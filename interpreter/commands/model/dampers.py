"""Viscous dampers. Each law is imported when a script first uses it, as that loads the compiler."""

from dsl.errors import TclError
from interpreter.commands.diagnostics.differences.materials import DAMPER_METHOD
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import NotNegative, Positive, Tag
from interpreter.materials.uniaxial.elastic.elastic import Elastic


@command("uniaxialMaterial Viscous", example="uniaxialMaterial Viscous 9 20 0.5")
def viscous(context: Context, tag: Tag, C: float, alpha: NotNegative, minVel: Positive = 1e-11) -> None:
    """A dashpot: its stress is C times the strain rate to the power alpha. It has no stiffness.

    At rates below minVel, the damping tangent is that at minVel.
    """
    if alpha == 1:  # a linear model, which needs no compiler
        context.define(tag, Elastic(0.0, C))
        return
    from interpreter.materials.uniaxial.dampers.viscous import Viscous

    context.define(tag, Viscous(C, alpha, minVel))


@command("uniaxialMaterial ViscousDamper", example="uniaxialMaterial ViscousDamper 9 25e3 20 0.35")
def maxwell(
    context: Context,
    tag: Tag,
    K: Positive,
    Cd: Positive,
    alpha: Positive,
    LGap: NotNegative = 0.0,
    NM: int = 1,
    RelTol: NotNegative = 1e-6,
    AbsTol: NotNegative = 1e-10,
    MaxHalf: NotNegative = 15,
) -> None:
    """A spring K in series with a dashpot, whose force is Cd times its velocity to the power alpha.

    LGap is the slack in its pins. A time step is halved up to MaxHalf times, until the error of the force is within
    RelTol or AbsTol. NM may be 1, 2 or 3: the same equation is integrated by Dormand and Prince's method for each.
    """
    from interpreter.materials.uniaxial.dampers.viscous_damper import Maxwell

    if NM not in (1, 2, 3):
        raise TclError(f"ViscousDamper has no numerical method {NM}", "NM is 1, 2 or 3. The default is 1.")
    if NM != 1:
        context.differs(DAMPER_METHOD, f"material {tag}")
    context.define(tag, Maxwell(K, Cd, alpha, LGap, RelTol, AbsTol, int(MaxHalf)))
