"""Algorithms and convergence tests."""

from functools import partial
from typing import Literal

from interpreter.commands.diagnostics.differences import solving
from interpreter.commands.diagnostics.differences.words import ALGORITHM_OPTION
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command, query
from interpreter.declaration.arguments import Count, NotNegative, Positive
from interpreter.declaration.difference import Difference
from interpreter.solver.algorithms import newton as algorithms
from interpreter.solver.algorithms.accelerated import BFGS, Accelerated, Broyden, SecantNewton
from interpreter.solver.algorithms.convergence import ConvergenceTest, DisplacementAndUnbalance, Measure
from interpreter.solver.algorithms.krylov import KrylovNewton
from interpreter.solver.algorithms.line_search import NewtonLineSearch, Search

_SYNONYMS = {"-Initial": "-initial", "-FactorOnce": "-factorOnce", "-intialThenCurrent": "-initialThenCurrent"}
_OTHER_TANGENTS = ("-secant", "-Secant", "-hall", "-Hall")


def _ignored_by_opensees(*spellings: str) -> dict[str, Difference]:
    return dict.fromkeys(spellings, ALGORITHM_OPTION)


@command("algorithm Linear", synonyms=_SYNONYMS, unsupported=_OTHER_TANGENTS, example="algorithm Linear")
def linear(context: Context, *, initial: bool = False, factor_once: bool = False) -> None:
    """Solve once in each step, with no test of convergence."""
    context.analysis.settings.algorithm = algorithms.LinearAlgorithm("initial" if initial else "current", factor_once)


@command(
    "algorithm Newton",
    aliases=("NewtonRaphson",),
    synonyms=_SYNONYMS,
    unsupported=_OTHER_TANGENTS,
    differences=_ignored_by_opensees("-factorOnce", "-FactorOnce", "-initialThenCurrent"),
    example="algorithm Newton",
)
def newton(
    context: Context, *, initial: bool = False, initial_then_current: bool = False, factor_once: bool = False
) -> None:
    """Newton-Raphson iteration, with a new tangent in each iteration. With -initial, use the initial stiffness."""
    tangent: algorithms.TangentChoice = (
        "initial" if initial else "initialThenCurrent" if initial_then_current else "current"
    )
    context.analysis.settings.algorithm = algorithms.Newton(tangent, factor_once)


@command(
    "algorithm ModifiedNewton",
    synonyms=_SYNONYMS,
    unsupported=_OTHER_TANGENTS,
    differences=_ignored_by_opensees("-Initial", "-factorOnce"),
    example="algorithm ModifiedNewton",
)
def modified_newton(context: Context, *, initial: bool = False, factor_once: bool = False) -> None:
    """Iterate with the tangent from the start of the step. With -initial, use the initial stiffness."""
    context.analysis.settings.algorithm = algorithms.ModifiedNewton("initial" if initial else "current", factor_once)


TangentOption = Literal["current", "initial", "noTangent"]
_ONCE = {"-factorIncrementOnce": "-factorOnce"}


@command(
    "algorithm KrylovNewton",
    synonyms=_ONCE,
    differences=_ignored_by_opensees("-initial", "-factorOnce", *_ONCE),
    example="algorithm KrylovNewton -maxDim 5",
)
def krylov_newton(
    context: Context,
    *,
    iterate: TangentOption = "current",
    increment: TangentOption = "current",
    max_dim: Count = 3,
    initial: bool = False,
    factor_once: bool = False,
) -> None:
    """Modified Newton iteration, accelerated by a least-squares fit to the last -maxDim increments.

    -increment chooses the tangent at the start of a step. -iterate chooses the tangent that is taken after each -maxDim
    iterations.
    """
    tangent: algorithms.TangentChoice = "initial" if initial or increment == "initial" else "current"
    chosen = KrylovNewton(tangent, factor_once or increment == "noTangent", max_dim, "initial" if initial else iterate)
    context.analysis.settings.algorithm = chosen


@command(
    "algorithm SecantNewton",
    synonyms=_ONCE,
    shown={"-cutOut": "R1 R2"},
    differences=_ignored_by_opensees("-factorOnce", *_ONCE),
    example="algorithm SecantNewton",
)
def secant_newton(
    context: Context,
    *,
    iterate: TangentOption = "current",
    increment: TangentOption = "current",
    max_dim: Count = 3,
    num_terms: Count = 2,
    cut_out: tuple[Positive, Positive] | None = None,
    factor_once: bool = False,
) -> None:
    """Modified Newton iteration, accelerated by the secant of the last iteration.

    -iterate and -increment are as in KrylovNewton.
    """
    tangent: algorithms.TangentChoice = "initial" if increment == "initial" else "current"
    once = factor_once or increment == "noTangent"
    context.analysis.settings.algorithm = SecantNewton(tangent, once, max_dim, iterate, min(num_terms, 3), cut_out)


@command("algorithm PeriodicNewton", example="algorithm PeriodicNewton -maxDim 5")
def periodic_newton(
    context: Context, *, iterate: TangentOption = "current", increment: TangentOption = "current", max_dim: Count = 3
) -> None:
    """Newton iteration with a new tangent after the first iteration, and then after every -maxDim iterations.

    -iterate and -increment are as in KrylovNewton.
    """
    tangent: algorithms.TangentChoice = "initial" if increment == "initial" else "current"
    context.analysis.settings.algorithm = algorithms.PeriodicNewton(tangent, increment == "noTangent", max_dim, iterate)


@command("algorithm RaphsonNewton", example="algorithm RaphsonNewton")
def raphson_newton(
    context: Context, *, iterate: TangentOption = "current", increment: TangentOption = "current"
) -> None:
    """Newton iteration with the tangent -increment at the start of a step, and -iterate in each later iteration."""
    periodic_newton(context, iterate=iterate, increment=increment, max_dim=1)


@command(
    "algorithm ExpressNewton",
    synonyms={"-InitialTangent": "-initialTangent", "-CurrentTangent": "-currentTangent", "-FactorOnce": "-factorOnce"},
    example="algorithm ExpressNewton 2 1.0 -initialTangent -factorOnce",
)
def express_newton(
    context: Context,
    iterations: Count = 2,
    multiplier: Positive = 1.0,
    *,
    initial_tangent: bool = False,
    current_tangent: bool = False,
    factor_once: bool = False,
) -> None:
    """Take a fixed number of iterations in each step, with no test of convergence.

    The stiffness is multiplied by `multiplier`.
    """
    tangent: algorithms.TangentChoice = "initial" if initial_tangent and not current_tangent else "current"
    context.analysis.settings.algorithm = algorithms.ExpressNewton(tangent, factor_once, iterations, multiplier)


@command("algorithm NewtonLineSearch", example="algorithm NewtonLineSearch -type Bisection")
def line_search(
    context: Context,
    ratio: float = 0.8,
    *,
    type: Search = "InitialInterpolated",
    tol: Positive | None = None,
    max_iter: Count = 10,
    min_eta: float = 0.1,
    max_eta: float = 10.0,
    p_flag: int = 0,
    factor_once: bool = False,
) -> None:
    """Newton iteration with a line search.

    Each increment is scaled until the work of the unbalanced forces on it has fallen to the fraction -tol of its first
    value.
    """
    chosen = NewtonLineSearch("current", factor_once, type, tol or ratio, max_iter, min_eta, max_eta)
    chosen.on_hard_search = partial(context.differs, solving.HARD_LINE_SEARCH)
    context.analysis.settings.algorithm = chosen


def _declare_quasi_newton(name: str, kind: type[Accelerated], summary: str) -> None:
    def algorithm(context: Context, updates: Count = 10, *, initial: bool = False, count: Count | None = None) -> None:
        tangent: algorithms.TangentChoice = "initial" if initial else "current"
        context.analysis.settings.algorithm = kind(tangent, False, count or updates, tangent)

    algorithm.__doc__ = f"{summary}. A new tangent is formed after the given number of updates."
    command(name, synonyms=_SYNONYMS, unsupported=_OTHER_TANGENTS, example=f"{name} 8")(algorithm)


_declare_quasi_newton("algorithm Broyden", Broyden, "Iterate with rank-one updates of the tangent")
_declare_quasi_newton("algorithm BFGS", BFGS, "Iterate with symmetric rank-two updates of the tangent")


def _declare_test(name: str, measure: Measure, relative: Literal["", "first", "total"], what: str) -> None:
    kind = name.removeprefix("test ")

    def test(
        context: Context, tolerance: NotNegative, iterations: int = 25, print_flag: int = 0, norm: int = 2
    ) -> None:
        chosen = ConvergenceTest(kind, measure, tolerance, iterations, print_flag, norm, relative, context.say)
        context.analysis.settings.test = chosen

    test.__doc__ = f"""Iterate until {what} is within the tolerance.

    The step fails if it needs more than `iterations`. A printFlag of 1 prints each iteration, 2 prints each step, and 4
    also prints the vectors. With 5 or 6, the analysis continues after a failure. A norm of 0 takes the largest
    component, and the default of 2 is the Euclidean norm.
    """
    command(name, example=f"{name} 1e-8 10")(test)


_INCREMENT, _UNBALANCE = "the norm of the displacement increment", "the norm of the unbalanced forces"
_WORK, _OVER_FIRST = "half the work of the unbalanced forces on the increment", ", divided by its first value,"
_declare_test("test NormDispIncr", "displacement", "", _INCREMENT)
_declare_test("test RelativeNormDispIncr", "displacement", "first", _INCREMENT + _OVER_FIRST)
_declare_test("test NormUnbalance", "unbalance", "", _UNBALANCE)
_declare_test("test RelativeNormUnbalance", "unbalance", "first", _UNBALANCE + _OVER_FIRST)
_declare_test("test EnergyIncr", "energy", "", _WORK)
_declare_test("test RelativeEnergyIncr", "energy", "first", _WORK + _OVER_FIRST)
_declare_test(
    "test RelativeTotalNormDispIncr",
    "displacement",
    "total",
    "the increment's norm, divided by the sum of all the norms in this step,",
)


def _declare_twofold_test(name: str, either: bool) -> None:
    kind = name.removeprefix("test ")

    def test(
        context: Context,
        tolerance: NotNegative,
        unbalance_tolerance: NotNegative,
        iterations: int = 25,
        print_flag: int = 0,
        norm: int = 2,
        increases: int = -1,
    ) -> None:
        chosen = DisplacementAndUnbalance(
            kind, "displacement", tolerance, iterations, print_flag, norm, "", context.say
        )
        chosen.unbalance_tolerance, chosen.either = unbalance_tolerance, either
        context.analysis.settings.test = chosen

    which = "or that of the unbalanced forces is" if either else "and that of the unbalanced forces are each"
    test.__doc__ = f"""Iterate until the norm of the displacement increment {which} within its tolerance.

    The print flag and norm are as for NormDispIncr. `increases` has no effect.
    """
    command(name, example=f"{name} 1e-8 1e-6 10")(test)


_declare_twofold_test("test NormDispAndUnbalance", either=False)
_declare_twofold_test("test NormDispOrUnbalance", either=True)


@command("test FixedNumIter", example="test FixedNumIter 3")
def fixed_iterations(context: Context, iterations: Count, print_flag: int = 0, norm: int = 2) -> None:
    """Take the given number of iterations, and then accept the step without a test."""
    chosen = ConvergenceTest("FixedNumIter", "none", 0.0, iterations, print_flag, norm, say=context.say)
    context.analysis.settings.test = chosen


@query("testIter", aliases=("numIter",), example="testIter")
def test_iterations(context: Context) -> int:
    """Return the number of iterations in the last step. If the step reached the limit, return the limit plus 1."""
    test = context.analysis.settings.test
    if isinstance(context.analysis.settings.algorithm, Broyden | BFGS):
        context.differs(solving.ITERATIONS_OF_QUASI_NEWTON)
    return len(test.norms) + test.ran_out


@query("testNorms", aliases=("testNorm",), example="testNorms")
def test_norms(context: Context) -> list[float]:
    """The norm after each iteration of the last step, padded with zeros to the test's limit.

    RelativeNormUnbalance gives the norm before the first iteration too. A test of two norms gives each in turn.
    """
    return context.analysis.settings.test.padded_norms()
