"""Earthquakes: patterns that move the ground."""

from dsl.errors import TclError
from interpreter.commands.diagnostics.differences import dynamics
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.commands.loads.patterns import add_pattern
from interpreter.commands.loads.series import Series
from interpreter.declaration.arguments import Body, Dof, Positive, PositiveDof, Tag
from interpreter.domain.ground_motion import INTEGRATION_STEP, GroundMotion
from interpreter.domain.patterns import MultipleSupport, Settlement, UniformExcitation
from interpreter.elements.nodes import Node, common_dof_number, dof_index

_SYNONYMS = {
    "-acceleration": "-accel",
    "-velocity": "-vel",
    "-displacement": "-disp",
    "-factor": "-fact",
    "-integrator": "-int",
    "-initialVel": "-vel0",
    "-dtIntegrator": "-dtInt",
    "-deltaT": "-dtInt",
}
_PATTERN = "pattern MultipleSupport 9 {}; groundMotion 1 Plain -disp 1"


def _require_one(*series: Series | None) -> None:
    if not any(series):
        raise TclError("a ground motion needs -accel, -vel or -disp", "Each is followed by a time series.")


@command(
    "pattern UniformExcitation",
    synonyms=_SYNONYMS,
    shown={"-accel": "series", "-vel": "series", "-disp": "series", "-int": "Trapezoidal|Simpson"},
    example="pattern UniformExcitation 9 1 -accel 1",
)
def uniform_excitation(
    context: Context,
    tag: Tag,
    dof: PositiveDof,
    body: Body = "",
    *,
    accel: Series | None = None,
    vel: Series | None = None,
    disp: Series | None = None,
    vel0: float = 0.0,
    fact: float = 1.0,
    int: str = "Trapezoidal",
) -> None:
    """Accelerate the ground under the whole model, along one degree of freedom. Results are relative to the ground.

    -vel0 starts every free node at that velocity.
    """
    domain = context.domain
    dof = common_dof_number(domain.nodes.values(), domain.directions, dof)
    if dof > max([len(domain.directions), *(len(node.directions) for node in domain.nodes.values())]):
        raise TclError(f"the model has no degree of freedom {dof}", word=3)
    _require_one(disp, vel, accel)
    motion = GroundMotion.of_whole_ground(disp, vel, accel)
    add_pattern(context, tag, UniformExcitation(scale=fact, motion=motion, dof=dof - 1), body)
    if vel0:
        _start_moving(context, dof - 1, vel0)


def _start_moving(context: Context, dof: int, speed: float) -> None:
    system = context.state.system
    if context.analysis.settings.kind and context.analysis.settings.has_read_velocities(context.domain):
        remedy = "Give this pattern before `eigen` and `analyze`, or after `wipeAnalysis`."
        context.warn(f"-vel0 is ignored, as in OpenSees: the transient analysis has already begun. {remedy}")
        return
    moving = system.structure.dofs.rigid_motion(dof)[system.constraints.free] == 1
    velocity = system.constraints.expand(speed * moving)
    context.state.set_motion("velocity", velocity.nonzero()[0], velocity[velocity != 0])


@command(
    "pattern MultipleSupport",
    aliases=("MultiSupport", "MultipleSupportExcitation"),
    example=f"{_PATTERN}; imposedMotion 3 2 1",
)
def multiple_support(context: Context, tag: Tag, body: Body = "") -> None:
    """Move each support by its own ground motion, with `groundMotion` and `imposedMotion` commands in the braces.

    The results are absolute: they include the motion of the ground.
    """
    add_pattern(context, tag, MultipleSupport(), body)


def _current(context: Context, name: str) -> MultipleSupport:
    key = context.domain.current_pattern
    pattern = None if key is None else context.domain.patterns.get(key)
    if not isinstance(pattern, MultipleSupport):
        raise TclError(f"{name} belongs in a MultipleSupport pattern", "Write: pattern MultipleSupport tag { ... }")
    return pattern


def _known(pattern: MultipleSupport, tag: int) -> GroundMotion:
    if tag not in pattern.motions:
        raise TclError(f"this pattern has no groundMotion {tag}", "Define it before this line.")
    return pattern.motions[tag]


@command(
    "groundMotion",
    synonyms=_SYNONYMS,
    shown={
        "kind": "Plain|Interpolated",
        "parts": "?motion ...?",
        "-accel": "series",
        "-vel": "series",
        "-disp": "series",
        "-int": "Trapezoidal|Simpson",
    },
    example=_PATTERN,
)
def ground_motion(
    context: Context,
    tag: Tag,
    kind: str,
    *parts: Tag,
    accel: Series | None = None,
    vel: Series | None = None,
    disp: Series | None = None,
    fact: tuple[float, ...] = (),
    int: str = "Trapezoidal",
    dt_int: Positive = INTEGRATION_STEP,
) -> None:
    """Define a ground motion inside a MultipleSupport pattern.

    A Plain motion is given by time series for -accel, -vel or -disp. Kingpost finds the missing ones by integration, in
    steps of -dtInt and by the rule -int, or else by differentiation.

    An Interpolated motion is a sum of other motions. List their tags, and give their factors with -fact.
    """
    pattern = _current(context, "groundMotion")
    if tag in pattern.motions:
        raise TclError(f"groundMotion {tag} already exists in this pattern", "Give it another tag.", word=1)
    if kind.lower() in ("plain", "series") and not parts and len(fact) < 2:
        _require_one(disp, vel, accel)
        motion = GroundMotion.of(disp, vel, accel, dt_int, by_simpson=int.lower().startswith("simpson"))
        if (rate := accel if not vel else None if disp else vel) and rate(0.0):
            context.differs(dynamics.STARTING_VELOCITY)
        if not accel and (record := vel or disp) and (spacing := record.spacing) > dt_int * (1 + 1e-6):
            context.warn(
                f"this record is differentiated on steps of {dt_int:g}, as in OpenSees, and its own are {spacing:g},"
                f" so the support's {'acceleration' if vel else 'velocity'} will be wrong. Add: -dtInt {spacing:g}"
            )
        pattern.motions[tag] = GroundMotion.sum_of([(fact[0], motion)]) if fact else motion
    elif kind.lower() == "interpolated" and parts and len(parts) == len(fact):
        pattern.motions[tag] = GroundMotion.sum_of(
            [(f, _known(pattern, part)) for f, part in zip(fact, parts, strict=True)]
        )
    else:
        usage = "groundMotion tag Plain -accel series ?-fact f?, or groundMotion tag Interpolated tag ... -fact f ..."
        raise TclError(f"groundMotion {tag} is neither of its two forms", f"Usage: {usage}")
    context.domain.changed()


@command("imposedMotion", aliases=("imposedSupportMotion",), example=f"{_PATTERN}; imposedMotion 3 2 1")
def imposed_motion(context: Context, node: Node, dof: Dof, motion: Tag, *, other: bool = False) -> None:
    """Make a node's degree of freedom follow a groundMotion."""
    pattern, index = _current(context, "imposedMotion"), dof_index(node, dof)
    pattern.imposed[node.tag, index] = _known(pattern, motion)
    context.differs_unless_edited(dynamics.LATE_IMPOSED_MOTION)
    pattern.loads.settlements.append(Settlement(node.tag, index, 1.0))
    context.domain.changed(structure=True)
