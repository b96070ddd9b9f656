"""corotTruss."""

from interpreter.commands.bars import bar_directions
from interpreter.commands.context import Context
from interpreter.commands.declarations import command
from interpreter.commands.frames import add_element
from interpreter.commands.kinds import NotNegative, Switch, Tag
from interpreter.elements.corotational_truss import CorotTruss
from interpreter.elements.nodes import Node
from interpreter.materials.uniaxial import Uniaxial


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
