"""Setting up a time history: damping and integrators."""

from typing import Literal

from dsl.errors import TclError
from dsl.values import Value, as_number, to_text
from interpreter.commands.diagnostics.differences import dynamics as differences
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command, family
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.domain.model import Rayleigh, Region
from interpreter.elements.base import Element
from interpreter.solver.equations.inertia import MatrixWeights
from interpreter.solver.integrators.explicit_difference import ExplicitDifference
from interpreter.solver.integrators.gimme_mck import GimmeMCK
from interpreter.solver.integrators.hht_hs_incr_reduct import HHTHSIncrReduct
from interpreter.solver.integrators.houbolt import Houbolt
from interpreter.solver.integrators.newmark_explicit import NewmarkExplicit
from interpreter.solver.integrators.newmark_hs_fixed_num_iter import NewmarkHSFixedNumIter
from interpreter.solver.integrators.transient import (
    CentralDifference,
    GeneralizedAlpha,
    Transient,
    TrapezoidAndBackward,
)
from interpreter.solver.integrators.wilson_theta import WilsonTheta


@command("rayleigh", example="rayleigh 0.4 0 0.002 0")
def rayleigh(
    context: Context, alphaM: float, betaK: float = 0.0, betaKinit: float = 0.0, betaKcomm: float = 0.0
) -> None:
    """Give Rayleigh damping to all the nodes and elements that exist so far.

    alphaM multiplies the mass. betaK, betaKinit and betaKcomm multiply the present, the initial and the last committed
    stiffness. Trusses, zeroLength springs and links are damped only if they have -doRayleigh.
    """
    domain = context.domain
    if not domain.nodes and any((alphaM, betaK, betaKinit, betaKcomm)):
        context.warn("rayleigh damps only what has been defined before it, and there is nothing yet")
    elif not domain.elements and any((betaK, betaKinit, betaKcomm)):
        context.warn("rayleigh damps only the elements defined before it, and there are none yet")
    domain.damping = [Rayleigh((alphaM, betaK, betaKinit, betaKcomm), domain.revision, site=context.tcl.site)]
    domain.changed(structure=True)


@command(
    "setElementRayleighDampingFactors",
    aliases=("setElementRayleighFactors",),
    example="setElementRayleighDampingFactors 1 0 0 0.002 0",
)
def element_rayleigh(
    context: Context, element: Element, alphaM: float, betaK: float, betaKinit: float, betaKcomm: float
) -> None:
    """Give one element its own Rayleigh damping."""
    domain = context.domain
    domain.damping.append(Rayleigh((alphaM, betaK, betaKinit, betaKcomm), domain.revision, Region((), (element.tag,))))
    domain.changed(structure=True)


@command("modalDamping", aliases=("modalDampingQ",), shown={"more": "..."}, example="eigen 2; modalDamping 0.05")
def modal_damping(context: Context, ratio: NotNegative, *more: NotNegative) -> None:
    """Damp the modes that `eigen` found. Give one damping ratio for all the modes, or one for each.

    This damping is added to any Rayleigh damping.
    """
    modes = context.state.modes
    if modes is None:
        raise TclError("modalDamping needs the modes", "Call `eigen n` before it.")
    if more and len(more) + 1 < len(modes.eigenvalues):
        context.warn(f"there are {len(modes.eigenvalues)} modes and {len(more) + 1} ratios: the rest are not damped")
    context.traps.before_modal_damping((ratio, *more))
    context.domain.modal_damping = (ratio, *more) if more else (ratio,) * len(modes.eigenvalues)
    context.domain.changed(loads=True)


def _ignore_old_damping(context: Context, factors: tuple[float, ...]) -> None:
    """The first releases of OpenSees took Rayleigh's factors after an integrator's own numbers."""
    if any(factors):
        remedy = f"For Rayleigh damping, write: rayleigh {' '.join(f'{factor:g}' for factor in factors)}"
        context.warn(f"the integrator ignores the numbers after its own. {remedy}")


def _choose(context: Context, integrator: Transient) -> None:
    context.analysis.settings.time_integrator = integrator
    # In OpenSees a new integrator reads the nodes afresh.
    context.unread.pop(differences.MOTION_IN_MID_ANALYSIS, None)


def _announce_spare_words(context: Context, words: list[Value]) -> None:
    counts = {"Newmark": (3, 5), "HHT": (2, 4)}.get(to_text(words[0]))
    is_usual = [*map(as_number, words[1:3])] == [0.5, 0.25]
    if counts and len(words) not in counts and not is_usual:
        context.differs(differences.INTEGRATOR_WITH_SPARE_WORDS)


family("integrator").after_call = _announce_spare_words
Form = Literal["D", "V", "A", "Displacement", "Velocity", "Acceleration"]


@command("integrator Newmark", shown={"damping": ""}, example="integrator Newmark 0.5 0.25")
def newmark(context: Context, gamma: Positive, beta: Positive, *damping: float, form: Form = "D") -> None:
    """Newmark's method for a time history.

    A gamma of 0.5 with a beta of 0.25 is the constant average acceleration method. With a beta of 0.1667, it is the
    linear acceleration method.
    """
    _ignore_old_damping(context, damping)
    _choose(context, GeneralizedAlpha(gamma, beta))


@command(
    "integrator Newmark1",
    shown={"damping": "?alphaM betaK betaKinit betaKcomm?"},
    example="integrator Newmark1 0.5 0.25 0.4 0 0.002 0",
)
def newmark_with_damping(context: Context, gamma: Positive, beta: Positive, *damping: float) -> None:
    """Newmark's method. The four factors of `rayleigh` may follow beta."""
    if len(damping) not in (0, 4):
        raise TclError("Newmark1 takes all four factors of damping, or none", "They are those of `rayleigh`.")
    newmark(context, gamma, beta)
    if any(damping):
        rayleigh(context, *damping)


@command("integrator HHT", aliases=("HHT1",), shown={"more": "?gamma beta?"}, example="integrator HHT 0.9")
def hilber_hughes_taylor(context: Context, alpha: Positive, *more: float) -> None:
    """Hilber, Hughes and Taylor's method. alpha is from 2/3, for the most numerical damping, to 1, for none."""
    own = more[:2] if len(more) in (2, 6) else ()
    _ignore_old_damping(context, more[len(own) :])
    _choose_alpha_method(context, 1.0, alpha, *own)


@command("integrator GeneralizedAlpha", example="integrator GeneralizedAlpha 1.0 0.8")
def generalized_alpha(
    context: Context, alphaM: Positive, alphaF: Positive, gamma: Positive | None = None, beta: Positive | None = None
) -> None:
    """Chung and Hulbert's method. By default it is of second order, and stable if alphaM ≥ alphaF ≥ 0.5."""
    _choose_alpha_method(context, alphaM, alphaF, gamma, beta)
    if gamma != beta:
        context.differs(differences.GAMMA_AND_BETA)
    if alphaM != 1:
        context.differs(differences.ALPHA_M)


def _choose_alpha_method(
    context: Context, alphaM: float, alphaF: float, gamma: float | None = None, beta: float | None = None
) -> None:
    gamma, beta = gamma or 0.5 + alphaM - alphaF, beta or (1 + alphaM - alphaF) ** 2 / 4
    if not beta > 0:
        raise TclError("these values give a beta of 0 or less", "Usually alphaM ≥ alphaF ≥ 0.5.")
    _choose(context, GeneralizedAlpha(gamma, beta, alphaM, alphaF))


@command("integrator CentralDifference", example="integrator CentralDifference")
def central_difference(context: Context) -> None:
    """The explicit central difference method.

    It needs mass at every degree of freedom. The time step must be less than the shortest period divided by π.
    """
    _choose(context, CentralDifference())


@command("integrator NewmarkExplicit", example="integrator NewmarkExplicit 0.5")
def newmark_explicit(context: Context, gamma: NotNegative) -> None:
    """Newmark's method with a beta of 0.

    If gamma is 0.5, the time step must be less than the shortest period divided by π.
    """
    if gamma < 0.5:
        context.warn(f"a gamma of {gamma:g} is below 0.5, so undamped motion grows at any time step")
    _choose(context, NewmarkExplicit(gamma))


@command("integrator ExplicitDifference", example="integrator ExplicitDifference")
def explicit_difference(context: Context) -> None:
    """The explicit leapfrog method.

    It needs mass at every degree of freedom. The time step must be less than the shortest period divided by π. The
    damping forces lag by half a step. That multiplies the limit by √(1 + ξ²) - ξ, where ξ is the damping ratio of the
    highest mode.
    """
    _choose(context, ExplicitDifference())


@command("integrator WilsonTheta", example="integrator WilsonTheta 1.4")
def wilson_theta(context: Context, theta: Positive) -> None:
    """Wilson's method: linear acceleration over theta steps. It is stable at any step if theta is 1.37 or more."""
    if theta < 1:
        context.warn(f"a theta of {theta:g} is below 1, so undamped motion grows at any time step")
    _choose(context, WilsonTheta(theta))


@command("integrator Houbolt", example="integrator Houbolt")
def houbolt(context: Context) -> None:
    """Houbolt's backward differences over three steps. It is stable at any step, and damps strongly."""
    _choose(context, Houbolt())


@command("integrator NewmarkHSFixedNumIter", example="integrator NewmarkHSFixedNumIter 0.5 0.25")
def newmark_in_fixed_iterations(context: Context, gamma: Positive, beta: Positive, *, poly_order: int = 2) -> None:
    """Newmark's method for hybrid simulation, which spreads each step over the iterations of `test FixedNumIter`.

    The iterations follow a polynomial through the last steps, whose -polyOrder is 1, 2 or 3. One more correction then
    restores equilibrium. The elements get that correction only in the next step.
    """
    if poly_order not in (1, 2, 3):
        raise TclError(f"-polyOrder must be 1, 2 or 3, not {poly_order}")
    _choose(context, NewmarkHSFixedNumIter(gamma, beta, poly_order))


@command("integrator HHTHSIncrReduct", example="integrator HHTHSIncrReduct 0.8 0.7")
def reduced_increments(context: Context, rhoInf: NotNegative, reduct: Positive) -> None:
    """The generalised alpha method for hybrid simulation.

    Each iteration applies only the fraction `reduct` of its correction. rhoInf is the fraction of the highest modes
    that remains after a step: 0 gives the most numerical damping, and 1 gives none.
    """
    if rhoInf > 1:
        raise TclError(f"rhoInf must be from 0 to 1, not {rhoInf:g}")
    alphaI, alphaF = (2 - rhoInf) / (1 + rhoInf), 1 / (1 + rhoInf)
    reduced_increments_in_full(context, alphaI, alphaF, alphaF**2, 0.5 + alphaI - alphaF, reduct)


@command("integrator HHTHSIncrReduct", example="integrator HHTHSIncrReduct 1.0 0.8 0.36 0.7 0.9")
def reduced_increments_in_full(
    context: Context, alphaI: Positive, alphaF: Positive, beta: Positive, gamma: Positive, reduct: Positive
) -> None:
    """The same method, with the weights alphaI of the inertia and alphaF of the other forces, and Newmark's factors."""
    _choose(context, HHTHSIncrReduct(gamma, beta, alphaI, alphaF, reduct))


@command("integrator GimmeMCK", example="integrator GimmeMCK 1 0 0")
def gimme_mck(context: Context, m: float, c: float, kt: float, ki: float = 0.0) -> None:
    """Make `printA` give m × mass + c × damping + kt × tangent stiffness + ki × initial stiffness.

    `analyze` then takes no step.
    """
    _choose(context, GimmeMCK(MatrixWeights(kt, c, m), ki))


@command("integrator TRBDF2", aliases=("Bathe",), example="integrator TRBDF2")
def trbdf2(context: Context) -> None:
    """Steps of the trapezoidal rule and of a three-point backward difference, in turn."""
    settings = context.analysis.settings
    is_late = settings.is_transient_in_opensees and type(settings.time_integrator) is not TrapezoidAndBackward
    settings.late_integrator = context.tcl.site if is_late else None
    settings.time_integrator = TrapezoidAndBackward()


@command("analysis Transient", synonyms={"-numSublevels": "-numSubLevels"}, example="analysis Transient")
def transient(context: Context, *, num_sub_levels: int = 0, num_sub_steps: int = 10, noWarnings: bool = False) -> None:
    """Make `analyze n dt` take n time steps of the length dt.

    With -numSubLevels, a step that fails is divided into -numSubSteps smaller steps. That is repeated at most
    -numSubLevels times.
    """
    settings = context.analysis.settings
    settings.choose_kind("Transient")
    settings.sublevels = min(max(num_sub_levels, 0), 20), max(num_sub_steps, 2)


@command(
    "analysis VariableTransient",
    aliases=("VariableTimeStepTransient", "TransientWithVariableTimeStep"),
    example="analysis VariableTransient",
)
def variable_transient(context: Context, *, noWarnings: bool = False) -> None:
    """Make `analyze n dt dtMin dtMax iterations` cover the time n × dt with steps of varying length.

    Each step is between dtMin and dtMax, and is chosen so that it needs about the given number of iterations.
    """
    context.analysis.settings.choose_kind("VariableTransient")
