"""geomTransf."""

from collections.abc import Callable

from dsl.errors import TclError
from interpreter.commands.diagnostics.differences.transformations import COROTATIONAL_OFFSETS
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Tag
from interpreter.elements.frame.transformations.corotational_plane import PlaneCorotational
from interpreter.elements.frame.transformations.corotational_space import SpaceCorotational
from interpreter.elements.frame.transformations.linear import LinearTransformation, PDelta, Transformation

Four = tuple[float, float, float, float]
Six = tuple[float, float, float, float, float, float]


def declare_transformation(
    name: str, kind: Callable[[int], type[LinearTransformation]], summary: str, aliases: tuple[str, ...] = ()
) -> None:
    """`kind` gives the class for a number of dimensions."""

    def plane(context: Context, tag: Tag, *ignored: float, jnt_offset: Four = (0.0, 0.0, 0.0, 0.0)) -> None:
        xi, yi, xj, yj = jnt_offset
        record = Transformation(kind(2), None, ((xi, yi, 0.0), (xj, yj, 0.0)))
        context.domain.define(context.domain.transformations, tag, record)

    def space(
        context: Context, tag: Tag, vecxzX: float, vecxzY: float, vecxzZ: float, *, jnt_offset: Six = (0.0,) * 6
    ) -> None:
        if not (vecxzX or vecxzY or vecxzZ):
            raise TclError(
                f"geomTransf {tag}: vecxz has no direction", "It is a vector in the local x-z plane.", word=3
            )
        record = Transformation(kind(3), (vecxzX, vecxzY, vecxzZ), (jnt_offset[:3], jnt_offset[3:]))
        context.domain.define(context.domain.transformations, tag, record)
        if any(jnt_offset) and record.kind is SpaceCorotational:
            context.differs(COROTATIONAL_OFFSETS)

    offsets = "-jntOffset gives rigid arms from the nodes to the member's ends, in global axes."
    plane.__doc__ = f"{summary}\n\n{offsets} A vecxz has no effect in the plane."
    space.__doc__ = f"{summary}\n\nvecxz is a vector in the local x-z plane, so local y = vecxz × x. {offsets}"
    shown = {"ignored": "", "-jntOffset": "dXi dYi dXj dYj"}
    command(name, aliases=aliases, dimensions=(1, 2), shown=shown, example=f"{name} 9")(plane)
    shown = {"-jntOffset": "dXi dYi dZi dXj dYj dZj"}
    command(name, aliases=aliases, dimensions=(3,), shown=shown, example=f"{name} 9 0 0 1")(space)


declare_transformation(
    "geomTransf Linear",
    lambda _: LinearTransformation,
    "Small displacements: equilibrium is found in the undeformed position.",
)
declare_transformation(
    "geomTransf PDelta",
    lambda _: PDelta,
    "The P-Delta effect: a member's axial force acts on the sway of its ends.",
    ("LinearWithPDelta",),
)
declare_transformation(
    "geomTransf Corotational",
    lambda ndm: SpaceCorotational if ndm == 3 else PlaneCorotational,
    "Large displacements and rotations, with small strains.",
)
