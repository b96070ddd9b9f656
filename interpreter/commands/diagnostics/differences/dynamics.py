"""Dynamics."""

from __future__ import annotations

from collections.abc import Iterator

from interpreter.commands.diagnostics.differences.survey import Met, Survey
from interpreter.declaration.difference import Difference
from interpreter.domain.model import Domain
from interpreter.domain.patterns import MultipleSupport, UniformExcitation
from interpreter.domain.rates import Acceleration
from interpreter.solver.algorithms.newton import ModifiedNewton, Newton
from interpreter.solver.integrators.explicit_difference import ExplicitDifference
from interpreter.solver.integrators.houbolt import Houbolt
from interpreter.solver.integrators.newmark_hs_fixed_num_iter import NewmarkHSFixedNumIter
from interpreter.solver.integrators.transient import CentralDifference, GeneralizedAlpha, TrapezoidAndBackward
from interpreter.solver.integrators.wilson_theta import WilsonTheta
from interpreter.solver.settings import Settings
from interpreter.solver.state import State

STARTING_VELOCITY = Difference(
    "a `groundMotion` whose record does not start at 0",
    "integrates it from a step before time 0, which gives the ground a starting velocity and makes it drift",
    "starts it from rest",
    "start the record with a 0, as `-prependZero` does",
)
GROUND_ACCELERATION_FROM_RATES = Difference(
    "`UniformExcitation` with only `-vel` or `-disp`",
    "finds the right acceleration only for a smooth `Path` whose steps are even and no shorter than those of the"
    " analysis, and only until that path ends",
    "gives the same acceleration in that case, and uses central differences in other cases",
    "give `-accel`",
)
SUPPORT_ACCELERATION_FROM_DISPLACEMENT = Difference(
    "the acceleration of a support whose `groundMotion` has only `-disp`",
    "gives an acceleration that oscillates about the true one, and can grow",
    "takes a central difference",
    "give `-accel` too",
)
HELD_SUPPORT_MOTION = Difference(
    "`loadConst` after a time history under `MultipleSupport`",
    "lets the motion run on, and plays it again if the time is set back",
    "holds the supports where they are",
    "use `remove loadPattern`, and give the supports a new pattern",
)
RATES_OF_A_SETTLEMENT = Difference(
    "an `sp` that varies in a time history with damping or consistent mass",
    "gives the support no velocity or acceleration under `Transformation` and `Auto`, and takes them from the"
    " integrator under other handlers",
    "takes them from the time series",
    "use `imposedMotion`, with `-disp`, `-vel` and `-accel`",
)
INTEGRATOR_WITH_SPARE_WORDS = Difference(
    "`integrator Newmark` or `HHT` with spare words, or with the factors of damping that the first releases took",
    "ignores the whole command, and keeps its earlier integrator or else Newmark's average acceleration",
    "uses the integrator, and ignores the extra words",
    "remove the extra words",
    only_in="the executable",
)
GAMMA_AND_BETA = Difference(
    "`GeneralizedAlpha` with four numbers",
    "takes the third as beta and the fourth as gamma",
    "takes gamma and then beta, as the manual says",
    "leave both out",
)
ALPHA_M = Difference(
    "`GeneralizedAlpha` with an alphaM other than 1",
    "takes the inertia at the end of the step, which is only of first-order accuracy",
    "follows the published method, which is of second-order accuracy",
    "use an alphaM of 1",
)
FORCES_WITHIN_A_STEP = Difference(
    "`HHT`, `GeneralizedAlpha`, `HHTHSIncrReduct` or `WilsonTheta` with a `ViscousDamper`, a `BilinearOilDamper` or"
    " `MultipleSupport`",
    "evaluates the dampers and supports at a different time in the step from the other forces, so that a support lags"
    " behind its motion",
    "evaluates all forces at the same time, and ends the step with the supports in place",
    "use `Newmark`",
)
MODAL_DAMPING_IN_OTHER_METHODS = Difference(
    "`modalDamping` with an integrator other than `Newmark`, `WilsonTheta`, `Houbolt` or `ExplicitDifference`",
    "gives slightly different modal damping forces",
    "computes them from the same velocity as the other damping forces",
    "use `Newmark`",
)
MODAL_DAMPING_WITHOUT_ITERATIONS = Difference(
    "`modalDamping` with `algorithm Linear` and a sparse `system`",
    "leaves part of the damping out of the matrix, so the step is out of equilibrium",
    "includes all of it",
    "use `system FullGeneral`, or `algorithm Newton`",
)
FIXED_ITERATIONS_BY_OTHER_ALGORITHMS = Difference(
    "`NewmarkHSFixedNumIter` with an algorithm other than `Newton` or `ModifiedNewton`",
    "divides the step among the iterations in a different way",
    "takes an equal part in each iteration, or the whole step at once if there is no test",
    "use `algorithm Newton`",
)
SCALED_FILTERS = Difference(
    "`damping Uniform`, `URD` or `URDbeta` with `-fact`",
    "scales the last step's damping force again in each step, so that it grows without limit if the factor is above 1",
    "scales the force once",
    "put the factor into the damping's own numbers",
)
HARD_FIT = Difference(
    "`damping URD` with sharp bends, a narrow range or a tight `-tol`",
    "may choose different filters",
    "uses the smallest set of distinct filters that fits",
    "give the filters of `-print` to `damping URDbeta`",
)
DAMP_WITH_RAYLEIGH = Difference(
    "`-damp` together with Rayleigh damping on the stiffness",
    "multiplies that stiffness by a factor which depends on the time step",
    "adds the two kinds of damping",
    "use only one of them",
)
DAMP_WITHIN_A_STEP = Difference(
    "`-damp` with `HHT`, `GeneralizedAlpha`, `HHTHSIncrReduct`, `WilsonTheta` or `CentralDifference`",
    "keeps the damping's state from the time within the step at which it finds equilibrium",
    "advances that state to the end of the step",
    "use `Newmark`",
)
DAMP_WITHOUT_ITERATIONS = Difference(
    "`-damp` with an implicit integrator and `algorithm Linear`",
    "can leave the step out of equilibrium",
    "counts all of the damping in its matrix",
    "use `algorithm Newton`",
)
DAMP_ON_LOADED_ELEMENTS = Difference(
    "`region -damp` once the model has moved",
    "treats the forces that the elements already have as a sudden change, if a time step comes next",
    "starts the damping from those forces",
    "give `-damp` before the first analysis",
)
SECANT_DAMPING_AFTER_STATICS = Difference(
    "`damping SecStif` in a time history that follows a static analysis",
    "treats the static forces as a sudden change in the first step, which shakes the model",
    "starts the damping from those forces",
    "give an `-activateTime` after the first step",
)
LATE_TRBDF2 = Difference(
    "`integrator TRBDF2` after `analysis Transient`, or after an `eigen` that came before any `analysis`",
    "keeps the integrator that it had",
    "changes to TRBDF2",
    "use `wipeAnalysis`, and give the integrator before `analysis`",
    only_in="the executable",
)
CENTRAL_DIFFERENCE_FROM_MOTION = Difference(
    "`CentralDifference` that starts, follows an edit or changes its step while the model moves",
    "loses or misreads the velocity",
    "keeps it",
    "use `Newmark`",
)
CENTRAL_DIFFERENCE_OF_SUPPORTS = Difference(
    "`CentralDifference` with `MultipleSupport`",
    "reports the supports a step late",
    "reports them at the step's end",
    "use `Newmark`",
)
MOTION_WITHOUT_COMMIT = Difference(
    "`setNodeDisp`, `setNodeVel` or `setNodeAccel` without `-commit`",
    "ignores the value in the next time step",
    "starts that step from it",
    "add `-commit`",
)
MOTION_IN_MID_ANALYSIS = Difference(
    "`setNodeDisp`, `setNodeVel` or `setNodeAccel` once a transient analysis has begun",
    "ignores it",
    "starts the next step from it",
    "follow it with `domainChange`",
)
LATE_IMPOSED_MOTION = Difference(
    "`imposedMotion` once a transient analysis has begun, with `eigen` or a step",
    "does not notice it, and leaves the support fixed or free as it was",
    "moves the support",
    "follow the pattern with `domainChange`",
)
REACTIONS_WITH_COMMITTED_DAMPING = Difference(
    "`reactions -dynamic` with damping on the committed stiffness of a nonlinear model",
    "uses the stiffness at the step's end",
    "uses the stiffness at the step's start, as the step itself did",
    "damp on the initial stiffness",
)
DAMPING_OF_UNDAMPED_SPRINGS = Difference(
    "`reactions -rayleigh` with a spring or truss that has no `-doRayleigh`",
    "reports damping forces for it, though the analysis had none",
    "reports none",
    "give it `-doRayleigh 1`",
)
MODES_OF_A_TIED_MEMBER = Difference(
    "`eigen` with a member that has mass, and whose ends are tied to each other",
    "counts that mass wrongly in its default eigensolver",
    "counts it once",
    "use `eigen -fullGenLapack`",
)
UNSYMMETRIC_MODES = Difference(
    "`eigen` with an unsymmetric tangent",
    "treats the matrix as symmetric in its default eigensolver, so the modes change with the `system`",
    "finds the modes of the whole matrix",
    "use `eigen -fullGenLapack`",
)
SIGN_OF_A_MODE = Difference("the sign of a mode", "leaves it to the solver", "makes its largest translation positive")

_FULL_OR_BANDED = ("", "bandgeneral", "bandgen", "bandspd", "profilespd", "fullgeneral")


def find(survey: Survey) -> Iterator[Met]:
    if survey.purpose == "time history":
        yield from _of_patterns(survey)
        yield from _of_integrator(survey)
        if survey.domain.element_damping:
            yield from _of_element_damping(survey)


def _of_patterns(survey: Survey) -> Iterator[Met]:
    for pattern in survey.domain.patterns.values():
        if pattern.frozen is not None:
            continue
        if isinstance(pattern, UniformExcitation):
            if isinstance(pattern.motion.acceleration, Acceleration):
                yield Met(GROUND_ACCELERATION_FROM_RATES, site=pattern.site)
        elif isinstance(pattern, MultipleSupport):
            parts = [part for motion in pattern.imposed.values() for _, part in motion.plain_parts()]
            if any([*part.given] == ["-disp"] for part in parts) and _has_consistent_mass(survey.state):
                yield Met(SUPPORT_ACCELERATION_FROM_DISPLACEMENT, site=pattern.site)
        elif any(each.value for each in pattern.loads.settlements) and pattern.series.type_name != "Constant":
            structure = survey.state.structure
            if structure.inertia.rayleigh or structure.feels_rate or _has_consistent_mass(survey.state):
                yield Met(RATES_OF_A_SETTLEMENT, site=pattern.site)


def _has_consistent_mass(state: State) -> bool:
    return len(state.structure.inertia.mass_blocks()) > 1


def _of_integrator(survey: Survey) -> Iterator[Met]:
    settings, domain = survey.settings, survey.domain
    integrator = settings.time_integrator
    supports_move = any(isinstance(pattern, MultipleSupport) for pattern in domain.patterns.values())
    is_newmark = isinstance(integrator, GeneralizedAlpha) and integrator.is_newmark
    if isinstance(integrator, GeneralizedAlpha | WilsonTheta) and not is_newmark:
        if supports_move or any(law.integrates_over_time for law in domain.materials.values()):
            yield Met(FORCES_WITHIN_A_STEP)
    elif isinstance(integrator, CentralDifference):
        if survey.state.structure.velocity.committed.any():
            yield Met(CENTRAL_DIFFERENCE_FROM_MOTION)
        if supports_move:
            yield Met(CENTRAL_DIFFERENCE_OF_SUPPORTS)
    elif isinstance(integrator, TrapezoidAndBackward) and settings.late_integrator:
        yield Met(LATE_TRBDF2, site=settings.late_integrator)
    elif isinstance(integrator, NewmarkHSFixedNumIter) and type(settings.algorithm) not in (Newton, ModifiedNewton):
        yield Met(FIXED_ITERATIONS_BY_OTHER_ALGORITHMS)
    if any(domain.modal_damping) and not isinstance(integrator, ExplicitDifference):
        if not is_newmark and not isinstance(integrator, WilsonTheta | Houbolt):
            yield Met(MODAL_DAMPING_IN_OTHER_METHODS)
        elif not settings.algorithm.is_tested and settings.system not in _FULL_OR_BANDED:
            yield Met(MODAL_DAMPING_WITHOUT_ITERATIONS)


def _of_element_damping(survey: Survey) -> Iterator[Met]:
    integrator, structure = survey.settings.time_integrator, survey.state.structure
    if (
        any(any(each.factors[1:]) for each in survey.domain.damping)
        and structure.damped.keys() & structure.inertia.rayleigh
    ):
        yield Met(DAMP_WITH_RAYLEIGH)
    if survey.state.is_analysed and not survey.state.applied.dt:
        for damping in dict.fromkeys(survey.domain.element_damping.values()):
            if damping.retardation and damping.schedule.activate_time <= survey.state.time:
                yield Met(SECANT_DAMPING_AFTER_STATICS, f"damping {damping.tag}", damping.defined_at)
    if not integrator.balances_at_end:
        yield Met(DAMP_WITHIN_A_STEP)
    elif not integrator.is_explicit and not survey.settings.algorithm.is_tested:
        yield Met(DAMP_WITHOUT_ITERATIONS)


def tied_members_with_mass(domain: Domain, settings: Settings) -> Iterator[Met]:
    leader = {tie.constrained: tie.terms[1][0] for tie in domain.ties if tie.terms[1:]}
    for element in domain.elements.values() if leader and settings.handler.name in ("Plain", "Transformation") else ():
        tags = [leader.get(node.tag, node.tag) for node in element.nodes]
        if len(set(tags)) < len(tags) and getattr(element, "mass", None):
            yield Met(MODES_OF_A_TIED_MEMBER, f"element {element.tag}")
            return


def has_undamped_springs(domain: Domain) -> bool:
    has_factors = any(any(rayleigh.factors[1:]) for rayleigh in domain.damping)
    return has_factors and not all(element.takes_rayleigh for element in domain.elements.values())


def has_changing_committed_damping(state: State) -> bool:
    return any(rayleigh.factors[3] for rayleigh in state.domain.damping) and not state.structure.linear
