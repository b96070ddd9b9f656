"""The properties of cross-sections."""

from dsl.errors import TclError
from dsl.values import Value, to_text
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import query
from interpreter.declaration.arguments import Word
from interpreter.sections.shapes.reading import shape_of
from interpreter.sections.shapes.shape import PROPERTIES


@query("shape", extension=True, shown={"dimensions": "?size ...?"}, example="shape rect 0.3 0.5")
def shape(context: Context, name: str, *dimensions: Word) -> Value:
    """Return the properties of a cross-section as a dictionary, in the model's units.

    It holds A, Iz, Iy, J, Sz, Sy, Zz, Zy and the dimensions. z is the strong axis.

    The name may be that of an AISC or European shape, such as W14x90, HSS6x6x1/4 or IPE300. These need `units` first.
    Or give a simple shape with its sizes: `rect b h`, `circle d`, `pipe d t`, `box b h t` or `I d bf tf tw`.
    """
    try:
        found = shape_of(" ".join([name, *map(to_text, dimensions)]), context.unit_system)
    except TclError as error:
        raise TclError(error.message, error.hint, word=1) from None
    return {**{key: getattr(found, key) for key in PROPERTIES}, **found.dimensions}
