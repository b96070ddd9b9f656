"""The commands of truss and trussSection. `bar` has their mechanics."""

from __future__ import annotations

from dataclasses import dataclass

from dsl.errors import TclError
from interpreter.declaration.arguments import (
    NotNegative,
    Positive,
    Switch,
    Tag,
)
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.forms import form
from interpreter.elements.members.constants import ShapeOptions, with_rigidities
from interpreter.elements.nodes import (
    RZ,
    UX,
    Directions,
    Node,
    shared_directions,
)
from interpreter.elements.truss.bar import Truss
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.materials.uniaxial.elastic.elastic import Elastic
from interpreter.sections.base import Section

BARE_SWITCH_OF_A_BAR = Difference(
    "`-cMass` or `-doRayleigh` with no number after it, on a truss with a section",
    "ignores it or stops",
    "obeys it",
    "write a 1 after it",
)


def bar_directions(tag: int, i: Node, j: Node) -> Directions:
    own = i.directions
    if own is j.directions and i.ndm == j.ndm <= len(own) and own[0] == UX and own[-1] <= RZ:
        return own
    directions = shared_directions(i, j)
    if directions and directions[-1] > RZ:
        directions = tuple(direction for direction in directions if direction <= RZ)
    if i.ndm != j.ndm or directions[: i.ndm] != (0, 1, 2)[: i.ndm]:
        cause = f"element {tag} is a truss, but its nodes do not move along every axis"
        raise TclError(cause, "Use `model basic`, or `element spring` for a support.")
    return directions


@dataclass(frozen=True)
class BarOptions:
    rho: float = 0.0
    c_mass: Switch = False
    do_rayleigh: Switch = False
    alpha: float = 0.0


def declare_bar(name: str, with_section: str, kind: type[Truss], setting: str) -> None:
    """Its forms with a material and with a section."""

    def of_material(
        builder: Builder, tag: Tag, i: Node, j: Node, A: NotNegative, material: Uniaxial, *, options: BarOptions
    ) -> None:
        directions, rho, damped = bar_directions(tag, i, j), options.rho, options.do_rayleigh
        builder.add_element(kind(tag, (i, j), directions, rho, options.c_mass, options.alpha, A, material, damped))

    def of_section(builder: Builder, tag: Tag, i: Node, j: Node, section: Section, *, options: BarOptions) -> None:
        from interpreter.sections.beam.axial import AxialSection  # slow to load, and seldom used

        if all(slot.code != "P" for slot in section.layout(i.ndm).slots):
            raise TclError(f"the section of element {tag} does not resist P", "Give it an axial response.")
        of_material(builder, tag, i, j, 1.0, AxialSection(section, i.ndm), options=options)

    of_material.__doc__ = f"A bar of any uniaxial material{setting}. -rho is its mass per unit length."
    of_section.__doc__ = f"A bar whose axial force is that of a section{setting}."
    form(name, unsupported=("-useInitialDisp",), own=("-alpha",), example=f"{name} 9 1 3 0.002 1")(of_material)
    bare = dict.fromkeys(("-cMass alone", "-doRayleigh alone"), BARE_SWITCH_OF_A_BAR)
    for spelling in (name, with_section):
        form(spelling, own=("-alpha",), differences=bare, example=f"{spelling} 9 1 3 1")(of_section)


declare_bar("element truss", "element trussSection", Truss, "")


@form("element truss", extension=True, synonyms={"-rho": "-mass"}, example="element truss 9 1 3 -E 200e6 -A 0.002")
def elastic_truss(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    *,
    E: Positive = 0.0,
    A: Positive = 0.0,
    EA: Positive | None = None,
    alpha: float = 0.0,
    mass: NotNegative = 0.0,
    c_mass: Switch = False,
    profile: ShapeOptions,
) -> None:
    """An elastic bar, for a truss or for use among frame members.

    Give -E and -A, or -EA for both. -shape can give the area. -mass is per unit length. -alpha is the coefficient of
    thermal expansion, for -beamTemp loads. -Fy is used only by `show stresses`: the bar does not yield.
    """
    shape, modulus = None, E
    if not (E and A) or EA or profile.shape is not None or profile.weak or profile.Fy:
        shape = profile.read(builder, tag, bends=False)
        if shape and (A or EA):
            raise TclError(f"element {tag} has both -shape and {'-A' if A else '-EA'}", "Leave one of them out.")
        if profile.Fy:
            builder.note("a truss does not yield at its -Fy, even in `collapse`: `show stresses` compares the two")
        modulus, A = with_rigidities(tag, "E", E, {"A": (A, EA, shape.A if shape else 0.0)})
        if lacking := [name for name, value in (("-E", modulus), ("-A", A)) if not value]:
            raise TclError(f"element {tag} is missing {', '.join(lacking)}", "Give -E and -A, -E and -shape, or -EA.")
    bar = Truss(tag, (i, j), bar_directions(tag, i, j), mass, c_mass, alpha, A, Elastic(modulus), True)
    bar.shape, bar.unit_moduli = shape, "" if E else "E"
    builder.add_element(bar)
