"""Solving, and stages."""

from __future__ import annotations

from collections.abc import Iterator

from interpreter.commands.diagnostics.differences.survey import Met, Survey
from interpreter.declaration.difference import Difference
from interpreter.errors import tag_ranges
from interpreter.solver.integrators.static import PathFollowing

UNBALANCED_START = Difference(
    "DisplacementControl or an arc length that starts with loads which no step has applied yet",
    "takes them into its reference load, and can fail, or report a load factor that is out of equilibrium",
    "finds equilibrium",
    "apply those loads first with `LoadControl`, or add the pattern after `loadConst -time 0`",
)
ARC_AT_A_LIMIT_POINT = Difference(
    "`ArcLength` after a limit point",
    "can turn back along the path",
    "continues forward along it",
    "use `DisplacementControl`",
)
NEGATIVE_MINIMUM_UNBALANCE = Difference(
    "`MinUnbalDispNorm` with a negative step",
    "reverses its direction at each step",
    "keeps the same direction",
    "reverse the loads instead",
)
DIAGONAL_SYSTEM = Difference(
    "`system Diagonal`", "keeps only the diagonal of the matrix", "solves the whole of it", "use `system BandGeneral`"
)
SYMMETRIC_SYSTEM = Difference(
    "an unsymmetric tangent with `algorithm Linear` or `ExpressNewton` and a symmetric `system`, such as the default",
    "keeps only one triangle of the matrix",
    "solves the whole of it",
    "use `system BandGeneral`",
)
ADDED_WHEN_DEFORMED = Difference(
    "an ElasticTimoshenkoBeam, corotTruss, twoNodeLink, zeroLengthSection or solid that is added to a deformed model",
    "strains it by the whole displacement of its nodes",
    "starts it with no strain, as both programs do for other elements",
    "use an elasticBeamColumn, a truss or a zeroLength, or define it before the first `analyze`",
)
HARD_LINE_SEARCH = Difference(
    "A `NewtonLineSearch` that needs more than one trial, or whose full correction does not lower the unbalance",
    "tries other scales, and so can end in another state if the test is loose or the structure softens",
    "keeps every trial between -minEta and -maxEta",
    "use `algorithm Newton` with smaller steps",
)
ITERATIONS_OF_QUASI_NEWTON = Difference(
    "`testIter` after `Broyden` or `BFGS`", "counts new tangents", "counts iterations", "use `KrylovNewton`"
)
SENSITIVITY_OF_ANY_TYPE = Difference(
    "the sensitivities of a type that has no derivatives in OpenSees, such as `elasticBeamColumn`",
    "leaves its share out",
    "counts every type",
)
SENSITIVITY_TO_A_LOAD = Difference(
    "the sensitivity to a nodal load",
    "leaves out its pattern's factor",
    "counts that factor",
    "apply the load at a factor of 1",
)
SENSITIVITY_UNDER_DISPLACEMENT_CONTROL = Difference(
    "sensitivities under `DisplacementControl`",
    "can give values that are no derivatives, even for the displacement that is controlled",
    "gives the derivatives at that displacement",
    "use `LoadControl`",
)
HIDDEN_MECHANISM = Difference(
    "a mechanism that round-off hides", "gives huge displacements", "fails the step, and names the nodes that move"
)
IDLE_ROTATION = Difference(
    "a rotation that nothing stiffens", "fails to solve the step", "fixes that rotation, and prints a note", "`fix` it"
)
TOLERANCE_BELOW_ROUND_OFF = Difference(
    "a tolerance below the round-off",
    "meets or misses the tolerance by chance",
    "accepts a step whose increments and unbalanced forces are both as small as round-off",
    "use a larger tolerance",
)

# With none, OpenSees takes ProfileSPD.
SYMMETRIC_SYSTEMS = ("", "profilespd", "sprofilespd", "parallelprofilespd", "bandspd", "sparsespd", "sparsesym")
_UNSTRAINED_IN_OPENSEES = frozenset(
    {"elasticBeamColumn", "ModElasticBeam2d", "ModElasticBeam3d", "forceBeamColumn", "dispBeamColumn"}
    | {"elasticForceBeamColumn", "forceBeamColumnCBDI", "mixedBeamColumn", "beamWithHinges", "truss", "zeroLength"}
    | {"CatenaryCable", "componentElement"}
)


def find(survey: Survey) -> Iterator[Met]:
    state = survey.state
    if survey.purpose == "statics" and isinstance(survey.settings.integrator, PathFollowing) and state.has_new_loads:
        yield Met(UNBALANCED_START)
    if survey.purpose != "modes" and survey.settings.diagonal:
        yield Met(DIAGONAL_SYSTEM, site=survey.settings.diagonal.site)
    is_solved_once = survey.purpose != "modes" and not survey.settings.algorithm.is_tested
    if is_solved_once and survey.settings.system in SYMMETRIC_SYSTEMS and not state.structure.symmetric:
        yield Met(SYMMETRIC_SYSTEM)
    late = (e for e in state.structure.added_when_deformed() if not getattr(e, "do_init_disp", False))
    if added := [e for e in late if e.type_name not in _UNSTRAINED_IN_OPENSEES]:
        yield Met(ADDED_WHEN_DEFORMED, f"element {tag_ranges(e.tag for e in added)}", added[0].site)
