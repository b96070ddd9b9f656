"""Materials."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from interpreter.commands.diagnostics.differences.survey import Met, Survey
from interpreter.declaration.difference import Difference

REPEATED_STRAIN = Difference(
    "A `MultiLinear` material, if a step after yield leaves its strain as it was",
    "then leaves the curve",
    "stays on it",
    "take no step of size 0, or use `ElasticPP` materials in `Parallel`",
)
POINT_AT_THE_ORIGIN = Difference(
    "A `MultiLinear` material whose first point is 0 0",
    "fails at the first step",
    "passes over that point",
    "leave it out",
)
DISCARDED_ITERATIONS = Difference(
    "A `Hardening` or `SelfCentering` material that yields",
    "can keep the state of an iteration that it discards, so coarse steps can differ by over 1%",
    "counts only the converged strain",
    "take smaller steps, or for Hardening with Hiso = 0 use `Steel01` with b = Hkin / (E + Hkin)",
)
FALSE_ROOT = Difference(
    "A `BoucWen` material with gamma above beta, in a long step",
    "can settle on a root where the stress moves against the strain",
    "takes the true root",
    "take smaller steps",
)
BOUC_WEN_TANGENT = Difference(
    "A `BoucWen` material under `algorithm Linear` or `ExpressNewton`",
    "starts each step from the tangent at rest",
    "starts from the last tangent",
    "use `algorithm Newton`",
)
ZERO_REACH = Difference(
    "A `Steel01` or `Steel02` material with a2 or a4 = 0",
    "loses its yield stress or gives NaN once the strain has reversed",
    "has no isotropic hardening",
    "give 0 1 0 1 for a1 to a4",
)
CONCRETE_WITH_NO_TENSION = Difference(
    "A `Concrete02` material with lambda = 0 and fpcu = 0",
    "has no tension before the first compression",
    "has it",
    "give it a small fpcu",
)
CONCRETE02_LAMBDA_OF_1 = Difference(
    "A `Concrete02` material with lambda = 1",
    "gives no stress except on the envelope in compression",
    "unloads and reloads with the initial modulus",
    "give a lambda of 0.999",
)
DAMPER_AT_REST = Difference(
    "A `ViscousDamper` at a rate of exactly 0, as in statics after a time history",
    "keeps the last rate",
    "uses 0",
    "remove the damper's element before the static analysis",
)
DAMPER_METHOD = Difference(
    "A `ViscousDamper` with NM 2 or 3",
    "uses those methods",
    "solves the same equation by NM 1: up to 0.2% apart",
    "give NM 1",
)
BILIN = Difference(
    "A `Bilin` hinge near its residual strength, in a long step, or with an exponent c other than 1",
    "has a stress that can vanish, jump, or recover after fracture",
    "follows the papers. A fifth of random histories differ by over 1% of the peak",
    "use its successor, `IMKBilin`",
)
IMK_EXPONENT = Difference(
    "An `IMKBilin` hinge with an exponent c other than 1",
    "can give NaN after elastic cycles if c is no whole number, and differs by up to 0.03% if it is",
    "stays finite",
    "give c = 1",
)


def find(survey: Survey) -> Iterator[Met]:
    found = [(m, met) for m in survey.domain.materials.values() for met in (*of_constants(m), *_in(survey, m))]
    if found:
        used = set(with_parts(_of_elements(survey)))
        told: set[Difference] = set()
        for material, difference in found:
            if material in used and difference not in told:
                told.add(difference)
                yield Met(difference, f"material {material.tag}", material.defined_at)


def of_constants(material: Any) -> Iterator[Difference]:
    """Those that a material can meet under any strain history."""
    yield from material.differences()
    match material.kind:
        case "BoucWen" if material.gamma > material.beta:
            yield FALSE_ROOT
        case "Steel01" | "Steel02" if 0 in material.isotropic[1::2]:
            yield ZERO_REACH
        case "Yassin" if material.tensile_strength and not (material.slope_ratio or material.crushing_strength):
            yield CONCRETE_WITH_NO_TENSION
        case "Bilin":
            yield BILIN
        case "ImkBilin" if any(life and c != 1 for life, c in (material.strength, material.cap, material.unloading)):
            yield IMK_EXPONENT


def _in(survey: Survey, material: Any) -> Iterator[Difference]:
    if survey.purpose == "modes":
        return
    match type(material).__name__:
        case "Hardening" | "SelfCentering" if survey.settings.algorithm.name != "Linear":
            yield DISCARDED_ITERATIONS
        case "BoucWen" if not iterates(survey) and survey.settings.algorithm.tangent != "initial":
            yield BOUC_WEN_TANGENT
        case "Multilinear" if survey.purpose == "statics" and _can_stand_still(survey):
            yield REPEATED_STRAIN
        case "Maxwell" if survey.purpose == "statics" and _is_moving(survey):
            yield DAMPER_AT_REST


def iterates(survey: Survey) -> bool:
    """Whether the algorithm goes on until a test is met."""
    return survey.settings.algorithm.name not in ("Linear", "ExpressNewton")


def _can_stand_still(survey: Survey) -> bool:
    """Steps to come are not known. Only a first loading in proportion to the time is taken to have none of size 0."""
    is_rising = all(pattern.series.type_name == "Linear" for pattern in survey.domain.patterns.values())
    return survey.state.is_analysed or not is_rising or type(survey.settings.integrator).__name__ != "LoadControl"


def _is_moving(survey: Survey) -> bool:
    structure = survey.state.last_structure
    return structure is not None and bool(structure.velocity.committed.any())


def with_parts(materials: Iterable[Any]) -> Iterator[Any]:
    """These materials, and all that they are made of."""
    for material in materials:
        yield material
        if material.is_section:
            yield from with_parts(_of_section(material.section, material.ndm))
        yield from with_parts(material.made_of())


def _of_section(section: Any, ndm: int) -> set[Any]:
    layout = section.layout(ndm)
    return {f.material for f in layout.fibers} | {slot.law for slot in layout.slots if hasattr(slot.law, "kind")}


def _of_elements(survey: Survey) -> set[Any]:
    materials: set[Any] = set()
    sections: set[tuple[Any, int]] = set()
    element: Any
    for element in survey.elements("truss", "corotTruss"):
        materials.add(element.material)
    for element in survey.elements("zeroLength", "twoNodeLink"):
        materials.update(element.materials)
    for element in survey.elements("zeroLengthSection"):
        sections.add((element.section, element.nodes[0].ndm))
    frames: list[Any] = survey.elements("dispBeamColumn", "forceBeamColumn", "nonlinearBeamColumn", "beamWithHinges")
    sections.update((section, frame.nodes[0].ndm) for frame in frames for section in frame.integration.sections)
    return materials.union(*(_of_section(*each) for each in sections))
