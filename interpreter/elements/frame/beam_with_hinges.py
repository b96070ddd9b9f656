"""The commands of beamWithHinges, which is a forceBeamColumn with a rule of its own."""

from __future__ import annotations

from interpreter.declaration.arguments import (
    NotNegative,
    Positive,
    Tag,
)
from interpreter.declaration.builder import Builder
from interpreter.declaration.forms import form
from interpreter.elements.frame.force_beam_column import add_force_based
from interpreter.elements.frame.integration import Integration
from interpreter.elements.frame.named_rules import hinged
from interpreter.elements.frame.section_forms import SYNTAX, Options
from interpreter.elements.frame.transformations.linear import Transformation
from interpreter.elements.nodes import (
    Node,
)
from interpreter.sections.base import Section
from interpreter.sections.beam.elastic import ElasticSection


def _with_hinges(
    builder: Builder, sections: tuple[int, int], lengths: tuple[float, float], inside: Section
) -> Integration:
    return hinged("HingeRadau", [*((builder.find("section", tag), tag) for tag in sections), (inside, 0)], lengths)


_HINGES = "element beamWithHinges"


@form(_HINGES, example=f"{_HINGES} 9 1 3 1 0.3 1 0.3 200e6 0.01 8e-5 1", dimensions=(2,), **SYNTAX)
def plane_hinges(
    builder: Builder, tag: Tag, i: Node, j: Node, secI: Tag, lpI: NotNegative, secJ: Tag, lpJ: NotNegative,
    E: Positive, A: Positive, Iz: Positive, transf: Transformation, *, options: Options,
) -> None:  # fmt: skip
    """A force-based member that is elastic between two plastic hinges, by the HingeRadau rule."""
    rule = _with_hinges(builder, (secI, secJ), (lpI, lpJ), ElasticSection(E, A, Iz))
    add_force_based(builder, "beamWithHinges", tag, (i, j), transf, rule, options)


@form(_HINGES, example=f"{_HINGES} 9 1 3 1 0.3 1 0.3 200e6 0.01 8e-5 4e-5 80e6 1e-5 1", dimensions=(3,), **SYNTAX)
def space_hinges(
    builder: Builder, tag: Tag, i: Node, j: Node, secI: Tag, lpI: NotNegative, secJ: Tag, lpJ: NotNegative,
    E: Positive, A: Positive, Iz: Positive, Iy: Positive, G: Positive, J: Positive, transf: Transformation,
    *, options: Options,
) -> None:  # fmt: skip
    """The same member in a 3D model."""
    rule = _with_hinges(builder, (secI, secJ), (lpI, lpJ), ElasticSection(E, A, Iz, Iy, G, J))
    add_force_based(builder, "beamWithHinges", tag, (i, j), transf, rule, options)
