"""corotTruss and corotTrussSection."""

from dsl.errors import TclError
from interpreter.commands.bars import bar_directions
from interpreter.commands.context import Context
from interpreter.commands.declarations import command
from interpreter.commands.frames import add_element
from interpreter.commands.kinds import NotNegative, Switch, Tag
from interpreter.elements.corotational_truss import CorotTruss
from interpreter.elements.nodes import Node
from interpreter.materials.uniaxial import Uniaxial
from interpreter.sections.base import Section


@command("element corotTruss", example="element corotTruss 9 1 3 0.002 1")
def corotational_truss(
    context: Context,
    tag: Tag,
    i: Node,
    j: Node,
    A: NotNegative,
    material: Uniaxial,
    *,
    rho: float = 0.0,
    c_mass: Switch = False,
    do_rayleigh: Switch = False,
) -> None:
    """A bar of any uniaxial material, in large displacements. -rho is its mass per unit length."""
    bar = CorotTruss(tag, (i, j), bar_directions(tag, i, j), A, material)
    bar.mass, bar.consistent_mass, bar.rayleigh = rho, c_mass, do_rayleigh
    add_element(context, bar)


@command("element corotTrussSection", example="element corotTrussSection 9 1 3 1")
@command("element corotTruss", example="element corotTruss 9 1 3 1")
def corotational_truss_of_section(
    context: Context,
    tag: Tag,
    i: Node,
    j: Node,
    section: Section,
    *,
    rho: float = 0.0,
    c_mass: Switch = False,
    do_rayleigh: Switch = False,
) -> None:
    """A bar whose axial force is that of a section, in large displacements."""
    from interpreter.sections.axial import AxialSection

    if all(slot.code != "P" for slot in section.layout(i.ndm).slots):
        raise TclError(f"the section of element {tag} does not resist P", "Give it an axial response.")
    law = AxialSection(section, i.ndm)
    corotational_truss(context, tag, i, j, 1.0, law, rho=rho, c_mass=c_mass, do_rayleigh=do_rayleigh)
