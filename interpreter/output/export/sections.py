"""Sections, their places along a member, and transformations."""

from __future__ import annotations

from functools import cache

from interpreter.elements.frame.integration import DISTRIBUTED, HINGES, Hinged, Integration, Stations
from interpreter.elements.frame.transformations.linear import Transformation
from interpreter.elements.nodes import Point
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.output.export.materials import material_tag
from interpreter.output.export.script import Level, Line, Script, Statement, Word, Words, flag
from interpreter.sections.base import RIGID_IN_TORSION, Section
from interpreter.sections.beam.aggregator import Aggregator
from interpreter.sections.beam.elastic import ElasticSection
from interpreter.sections.beam.fiber import FiberSection


def section_tag(script: Script, section: Section) -> int:
    if isinstance(section, FiberSection):
        return _fiber_section(script, section)
    if isinstance(section, ElasticSection):
        return script.define("section", section, _elastic(section, script.ndm))
    assert isinstance(section, Aggregator)
    words: list[Word] = ["Aggregator"]
    for code, law in section.additions:
        assert isinstance(law, Uniaxial)
        words += [material_tag(script, law), code]
    if section.base:
        words += ["-section", section_tag(script, section.base)]
    return script.define("section", section, words)


def _elastic(s: ElasticSection, ndm: int) -> Words:
    if ndm == 3:
        return "Elastic", s.E, s.A, s.Iz, s.Iy, s.G, s.J, *((s.Avy / s.A, s.Avz / s.A) if s.Avy or s.Avz else ())
    return "Elastic", s.E, s.A, s.Iz, *((s.G, s.Avy / s.A) if s.Avy else ())


def _fiber_section(script: Script, section: FiberSection) -> int:
    torsion: Words = ()
    if script.ndm == 3 and isinstance(section.torsion, Uniaxial):
        torsion = "-torsion", material_tag(script, section.torsion)
    elif script.ndm == 3 and isinstance(section.torsion, float) and section.torsion != RIGID_IN_TORSION:
        torsion = "-GJ", section.torsion

    def fibers() -> list[Line]:
        if script.ndm == 3 and not torsion:
            script.remark(Level.GAP, "a fiber section in space is rigid in torsion here, and OpenSees needs -GJ")
        lines: list[Line] = []
        for part in section.fibers:
            material = material_tag(script, part.material)
            places = zip(part.y.tolist(), part.z.tolist(), part.area.tolist(), strict=True)
            lines += [Statement(("fiber", *place, material)) for place in places]
        return lines

    return script.define("section", section, ("Fiber", *torsion, *flag("-noCentroid", section.about_origin)), fibers)


def integration_words(script: Script, integration: Integration, length: float) -> Words:
    """A rule by its name if OpenSees has the same one, and otherwise station by station."""
    known = {section: section_tag(script, section) for section in dict.fromkeys(integration.sections)}
    tags = [known[section] for section in integration.sections]
    if isinstance(integration, Hinged):
        name = next(name for name, rule in HINGES.items() if rule == integration.rule)
        return name, tags[0], integration.lengths[0], tags[-1], integration.lengths[1], tags[integration.rule.in_hinge]
    stations = integration.stations(length)
    for name, named in _named_rules(len(tags)).items():
        if len(known) == 1 and named == stations:
            return name, tags[0], len(tags)
    return "UserDefined", len(tags), *tags, *stations.positions, *stations.weights


@cache
def _named_rules(count: int) -> dict[str, Stations]:
    """OpenSees has tables for up to 10 stations, and its CompositeSimpson is another rule."""
    rules = {name: rule for name, (rule, fewest) in DISTRIBUTED.items() if fewest <= count <= 10}
    return {name: rule(count) for name, rule in rules.items() if name != "CompositeSimpson"}


def transformation_tag(script: Script, transformation: Transformation, vecxz: Point | None) -> int:
    name = transformation.kind.name
    offsets = [value for end in transformation.offsets for value in end[: max(script.ndm, 2)]]
    axis = vecxz if vecxz and script.ndm == 3 else ()
    if any(offsets) and name == "Corotational" and script.ndm == 3:
        script.remark(Level.GAP, "OpenSees ignores the joint offsets of Corotational members in space")
    arms: Words = ("-jntOffset", *offsets) if any(offsets) else ()
    return script.define("geomTransf", transformation, (name, *axis, *arms))
