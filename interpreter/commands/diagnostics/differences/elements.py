"""Elements and sections."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from interpreter.commands.diagnostics.differences.materials import can_turn_back, iterates
from interpreter.commands.diagnostics.differences.nd_materials import relies_on_initial_stiffness
from interpreter.commands.diagnostics.differences.solving import SYMMETRIC_SYSTEMS
from interpreter.commands.diagnostics.differences.survey import Met, Survey
from interpreter.declaration.difference import Difference
from interpreter.domain.patterns import UniformExcitation
from interpreter.elements.differences import Circumstances

COROTATIONAL_ROTATIONS = Difference(
    "A large rotation of a `Corotational` member in space, about an axis that turns",
    "gives the rotation in `nodeDisp` as the sum of its iterations' increments, which changes if the `system` is"
    " symmetric",
    "adds up its own increments. For 0.5 rad, the two differ by about 1% with 5 steps, and by 0.1% with 50."
    " Translations and forces agree, unless the node has only some rotations fixed or joins an element that is not"
    " corotational",
    "use `system BandGeneral` and `algorithm Newton`",
)
LOADS_ON_A_CABLE = Difference(
    "A `CatenaryCable` with more than one `eleLoad`, or with one that is not along z",
    "takes only the last, and finds no shape or a wrong one unless it is along z",
    "hangs the cable under their sum",
    "give each cable one load, along z",
)


def find(survey: Survey) -> Iterator[Met]:
    patterns, in_time = survey.domain.patterns.values(), survey.purpose == "time history"
    is_shaken = in_time and any(isinstance(pattern, UniformExcitation) and pattern.scale for pattern in patterns)
    betas = enumerate(("betaK", "betaKinit", "betaKcomm") * in_time, 1)
    damping = frozenset(name for n, name in betas if any(each.factors[n] for each in survey.domain.damping))
    analysis = Circumstances(
        survey.purpose != "statics",
        in_time,
        is_shaken,
        iterates(survey),
        relies_on_initial_stiffness(survey),
        damping,
        can_turn_back(survey),
        survey.settings.algorithm.name,
    )
    for elements in survey.by_type.values():
        for difference, meeting in elements[0].differences_among(elements, analysis):
            yield from _first(difference, meeting)
    yield from _loads_on_cables(survey)
    has_any = any(each.kind.name == "Corotational" and each.vecxz for each in survey.domain.transformations.values())
    if has_any and survey.purpose != "modes" and _iterates_otherwise(survey):
        yield from _large_rotations(survey)


def _loads_on_cables(survey: Survey) -> Iterator[Met]:
    cables, loaded = {cable.tag: cable for cable in survey.by_type.get("CatenaryCable", ())}, set()
    for loads in survey.domain.all_loads() if cables else ():
        for applied in (each for each in loads.on_elements if each.element in cables):
            if applied.element in loaded or any(getattr(applied.load, "first", ())[:2]):
                yield from _first(LOADS_ON_A_CABLE, [cables[applied.element]])
                return
            loaded.add(applied.element)


def _first(difference: Difference, elements: Iterable[Any]) -> Iterator[Met]:
    return (Met(difference, f"element {element.tag}", element.site) for element in islice(elements, 1))


def _iterates_otherwise(survey: Survey) -> bool:
    """With the whole tangent, the plain algorithms take the same increments in both programs."""
    is_plain = survey.settings.algorithm.name in ("Newton", "ModifiedNewton", "KrylovNewton", "Linear")
    return survey.settings.system in SYMMETRIC_SYSTEMS or not is_plain


def _large_rotations(survey: Survey) -> Iterator[Met]:
    """How far a node will turn is not known yet, so this goes by what lets it turn about a moving axis."""
    domain = survey.domain
    frames = (e for e in domain.elements.values() if e.bends and e.line().is_corotational and e.nodes[0].ndm == 3)
    member_at = {node.tag: member for member in frames for node in member.nodes}

    def free_rotations(node: int) -> int:
        return sum((node, dof) not in domain.supports for dof in (3, 4, 5))

    loads = (load for pattern in domain.patterns.values() for load in pattern.loads.nodal)
    twisted = [member_at[n] for n, forces in loads if n in member_at and any(forces[3:]) and free_rotations(n) > 1]
    hinged = (member_at[n] for n, dof in domain.supports if dof > 2 and n in member_at and free_rotations(n) == 2)
    yield from _first(COROTATIONAL_ROTATIONS, twisted or hinged)
