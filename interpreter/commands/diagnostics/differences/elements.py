"""Elements and sections."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from interpreter.commands.diagnostics.differences.materials import iterates, with_parts
from interpreter.commands.diagnostics.differences.solving import SYMMETRIC_SYSTEMS
from interpreter.commands.diagnostics.differences.survey import Met, Survey
from interpreter.declaration.difference import Difference

_NODAL_MASS = "put the mass at the nodes, with `mass`"
_FORCE_BASED = "use a `forceBeamColumn` of a `section Elastic` with shear"

REVERSED_TRUSS = Difference(
    "A `truss` from right to left in a model of one dimension",
    "swaps its tension and compression",
    "takes a stretch as tension",
    "swap its nodes",
)
TIMOSHENKO_GEOMETRY = Difference(
    "An `ElasticTimoshenkoBeam` with a `PDelta` or `Corotational` transformation",
    "takes that as `Linear`",
    "obeys it",
    _FORCE_BASED,
)
TIMOSHENKO_OFFSETS = Difference(
    "An `ElasticTimoshenkoBeam` with joint offsets",
    "misapplies them: a cantilever of 4 with two arms of 0.5 stretches 44% too little",
    "joins it to its nodes by rigid arms",
    _FORCE_BASED,
)
COROTATIONAL_ROTATIONS = Difference(
    "A large rotation of a `Corotational` member in space, about an axis that turns",
    "gives as `nodeDisp` the sum of its iterations' increments, which a symmetric `system` changes",
    "the sum of its own: about 1% apart for 0.5 rad in 5 steps, and 0.1% in 50. Translations and forces agree, unless"
    " the node has only some rotations fixed or joins an element that is not corotational",
    "use `system BandGeneral` and `algorithm Newton`",
)
MASS_SHAKEN_TWICE = Difference(
    "The `-mass` of a plane `elasticBeamColumn` or of an `ElasticTimoshenkoBeam`, under `UniformExcitation`",
    "shakes it twice over",
    "shakes it once",
    _NODAL_MASS,
)
GROUND_INERTIA = Difference(
    "The mass of a `corotTruss`, `twoNodeLink` or `ModElasticBeam2d`, under `UniformExcitation`",
    "leaves the ground's inertia out of its reactions and global forces",
    "includes it, as for other elements. The motion is the same",
    _NODAL_MASS,
)
CONSISTENT_MASS_ON_ARMS = Difference(
    "`-cMass` with joint offsets",
    "puts the ends' mass at the nodes, without the arms",
    "moves it with the arms",
    "leave out `-cMass`",
)
DASHPOT_WITH_RAYLEIGH = Difference(
    "A `zeroLength -doRayleigh 1` with an `eta` or a `Viscous` material",
    "leaves the dashpot out of the matrix, so `algorithm Linear` is out of equilibrium and Newton's method can fail",
    "counts it. Answers that converge agree",
    "give the dashpot a `zeroLength` of its own, without `-doRayleigh`",
)

_TIMOSHENKO = "ElasticTimoshenkoBeam"
_FRAMES = (
    *("elasticBeamColumn", "ModElasticBeam2d", "ModElasticBeam3d"),
    *("dispBeamColumn", "forceBeamColumn", "nonlinearBeamColumn", "beamWithHinges"),
)


def find(survey: Survey) -> Iterator[Met]:
    yield from _first(REVERSED_TRUSS, filter(_is_reversed, survey.elements("truss") if survey.domain.ndm == 1 else ()))
    beams: list[Any] = survey.elements(_TIMOSHENKO)
    yield from _first(TIMOSHENKO_GEOMETRY, (beam for beam in beams if not beam.transformation.kind.linear))
    yield from _first(TIMOSHENKO_OFFSETS, (beam for beam in beams if _has_arms(beam.transformation)))
    transformations = survey.domain.transformations.values()
    if survey.purpose != "modes" and any(map(_turns_in_space, transformations)) and _iterates_otherwise(survey):
        yield from _large_rotations(survey)
    if survey.purpose != "statics" and any(map(_has_arms, transformations)):
        frames: list[Any] = survey.elements(*_FRAMES)
        on_arms = (e for e in frames if e.consistent_mass and e.mass and _has_arms(e.transformation))
        yield from _first(CONSISTENT_MASS_ON_ARMS, on_arms)
    if survey.purpose == "time history":
        yield from _shaken_mass(survey)
        yield from _dashpots(survey)


def _first(difference: Difference, elements: Iterable[Any]) -> Iterator[Met]:
    return (Met(difference, f"element {element.tag}", element.site) for element in islice(elements, 1))


def _is_reversed(bar: Any) -> bool:
    is_of_opensees = bar.material.tag or bar.variant
    return bool(is_of_opensees and bar.nodes[1].position < bar.nodes[0].position)


def _has_arms(transformation: Any) -> bool:
    return any(map(any, transformation.offsets))


def _turns_in_space(transformation: Any) -> bool:
    return bool(transformation.kind.__name__ == "SpaceCorotational")


def _iterates_otherwise(survey: Survey) -> bool:
    """With the whole tangent, the plain algorithms take the same increments in both programs."""
    is_plain = survey.settings.algorithm.name in ("Newton", "ModifiedNewton", "KrylovNewton", "Linear")
    return survey.settings.system in SYMMETRIC_SYSTEMS or not is_plain


def _large_rotations(survey: Survey) -> Iterator[Met]:
    """How far a node will turn is not known yet, so this goes by what lets it turn about a moving axis."""
    frames: list[Any] = survey.elements(*_FRAMES)
    member_at = {node.tag: e for e in frames if _turns_in_space(e.transformation) for node in e.nodes}
    domain = survey.domain

    def free_rotations(node: int) -> int:
        return sum((node, dof) not in domain.supports for dof in (3, 4, 5))

    loads = (load for pattern in domain.patterns.values() for load in pattern.loads.nodal)
    twisted = [member_at[n] for n, forces in loads if n in member_at and any(forces[3:]) and free_rotations(n) > 1]
    hinged = (member_at[n] for n, dof in domain.supports if dof > 2 and n in member_at and free_rotations(n) == 2)
    yield from _first(COROTATIONAL_ROTATIONS, twisted or hinged)


def _shaken_mass(survey: Survey) -> Iterator[Met]:
    if not any(hasattr(pattern, "motion") and pattern.scale for pattern in survey.domain.patterns.values()):
        return
    beams: list[Any] = survey.elements("elasticBeamColumn", _TIMOSHENKO)
    twice = (beam for beam in beams if beam.mass and (beam.nodes[0].ndm == 2 or beam.type_name == _TIMOSHENKO))
    yield from _first(MASS_SHAKEN_TWICE, twice)
    others: list[Any] = survey.elements("corotTruss", "twoNodeLink", "ModElasticBeam2d")
    yield from _first(GROUND_INERTIA, (e for e in others if (e.total_mass if hasattr(e, "total_mass") else e.mass)))


def _dashpots(survey: Survey) -> Iterator[Met]:
    def is_troubled(material: Any) -> bool:
        return bool(material.dashpot == "nonlinear" or (material.dashpot and not iterates(survey)))

    if any(map(is_troubled, survey.domain.materials.values())):
        springs: list[Any] = survey.elements("zeroLength")
        troubled = (e for e in springs if e.rayleigh and any(map(is_troubled, with_parts(e.materials))))
        yield from _first(DASHPOT_WITH_RAYLEIGH, troubled)
