"""Questions about elements."""

from collections.abc import Callable

import numpy as np

from dsl.errors import TclError
from dsl.values import Value, to_text
from interpreter.arrays import Floats
from interpreter.commands.diagnostics.differences.materials import met_by_response
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import query
from interpreter.commands.queries.query_notes import is_asked_by_library
from interpreter.declaration.arguments import Count, Fraction, Word
from interpreter.elements.base import Element
from interpreter.output.recorders.probes import unknown_response
from interpreter.solver import results
from interpreter.solver.equations.structure import Structure

_MOST_READERS = 50_000


class _Readers(dict[tuple[int, tuple[str, ...]], Callable[[], Floats]]):
    """Scripts ask the same after every step, and finding a reader takes longer than reading."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure


def _reader(context: Context, element: Element, *words: str) -> Callable[[], list[Value]]:
    structure, readers = context.state.structure, context.kept.get("readers")
    if not isinstance(readers, _Readers) or readers.structure is not structure or len(readers) > _MOST_READERS:
        readers = context.kept["readers"] = _Readers(structure)
    if (read := readers.get((element.tag, words))) is None:
        batch, row = structure.places[element.tag]
        if (found := batch.response(np.array([row]), [*words])) is None:
            if not is_asked_by_library(context):
                context.warn(unknown_response(batch, row, words))
            return list
        if difference := element.response_difference(words):
            context.differs(difference, f"element {element.tag}")
        if len(words) > 1 and (met := next(met_by_response(context.domain.materials.values(), [element], words), None)):
            context.differs(*met)
        read = readers[element.tag, words] = found.read
    return lambda: [value + 0.0 for value in read().tolist()[0]]


def response(context: Context, element: Element, *words: str) -> list[Value]:
    return _reader(context, element, *words)()


def one_or_all(element: Element, values: list[Value], number: int | None) -> Value:
    if number is not None and number > len(values):
        raise TclError(f"element {element.tag} has only {len(values)} such values", word=2)
    return values if number is None else values[number - 1]


@query("eleResponse", forgives=("element",), shown={"words": "response ..."}, example="eleResponse 1 localForce")
def ele_response(context: Context, element: Element, *words: Word) -> Value:
    """A result of an element, such as globalForce, localForce, basicForce, axialForce or stresses."""
    return context.repeatable(_reader(context, element, *map(to_text, words)))


@query("eleForce", forgives=("element",), example="eleForce 1")
def ele_force(context: Context, element: Element, number: Count | None = None) -> Value:
    """The forces on an element's ends in global axes, or one of them."""
    read = _reader(context, element, "globalForce")
    return context.repeatable(lambda: one_or_all(element, read(), number))


@query("eleDynamicalForce", example="eleDynamicalForce 1")
def ele_dynamical_force(context: Context, element: Element, number: Count | None = None) -> Value:
    """As eleForce, with the element's inertia and Rayleigh damping."""
    structure = context.state.structure
    batch, row = structure.places[element.tag]
    of_motion = structure.inertia.element_forces(structure.batches.index(batch), row)
    return one_or_all(element, (of_motion + np.array(response(context, element, "globalForce"))).tolist(), number)


def _declare_response(name: str, summary: str, forgives: tuple[str, ...] = ()) -> None:
    def answer(context: Context, element: Element, number: Count | None = None) -> Value:
        return one_or_all(element, response(context, element, name), number)

    answer.__doc__ = summary
    query(name, forgives=forgives, example=f"{name} 1")(answer)


_declare_response("localForce", "The forces on a member's ends in its own axes.", ("element",))
_declare_response("basicForce", "A member's axial force and end moments, and in 3D its torque, or a spring's forces.")
_declare_response(
    "basicDeformation", "A member's elongation, its end rotations relative to its chord, and in 3D its twist."
)
_declare_response("basicStiffness", "The matrix that relates basicForce to basicDeformation, row after row.")


@query("eleNodes", example="eleNodes 1")
def ele_nodes(context: Context, element: Element) -> Value:
    """The tags of an element's nodes."""
    return [node.tag for node in element.nodes]


@query("eleType", example="eleType 1")
def ele_type(context: Context, element: Element) -> Value:
    """The name of an element's class in OpenSees, such as ElasticBeam2d."""
    return element.class_name


@query("memberForce", extension=True, example="memberForce 2 0.5")
def member_force(context: Context, element: Element, x: Fraction) -> Value:
    """Return the internal forces at a point of a member. x is a fraction of its length.

    They are N V M in a plane frame, N Vy Vz T My Mz in a space frame, V T M in a grid, and V M in a beam. Tension and
    sagging are positive, and V = dM/dx. At a point load, the values are those just after the load. At an end, they are
    those just inside the member.
    """
    return [function(x) + 0.0 for function in results.diagrams(context.state, element.tag, x).forces.values()]


@query("memberDisp", extension=True, example="memberDisp 2 0.5")
def member_disp(context: Context, element: Element, x: Fraction) -> Value:
    """Return the displacements at a point of a member, in its local axes. x is a fraction of its length.

    They are u and v in a plane frame, and u, v and w in a space frame. A beam or a grid has one value.
    """
    return [function(x) + 0.0 for function in results.diagrams(context.state, element.tag, x).displacements.values()]


@query(
    "memberStress",
    extension=True,
    example="element beam 9 1 3 -E 30e6 -shape {rect 0.3 0.5}; analyze; memberStress 9 0.5",
)
def member_stress(context: Context, element: Element, x: Fraction) -> Value:
    """The least and the greatest normal stress at the fraction x of a bar, or of a member that has a -shape."""
    from interpreter.elements.members.stresses import NormalStress

    batch, row = results.member(context.state, element.tag)
    return [
        stress + 0.0 for stress in NormalStress(batch.elements[row], results.diagrams(context.state, element.tag, x))(x)
    ]


@query("memberExtremes", extension=True, example="memberExtremes 2 M")
def member_extremes(context: Context, element: Element, quantity: str) -> Value:
    """Return the extremes of a force or displacement along a member, such as N, V, M, u or v.

    The result has four numbers: the least value and its position, and then the greatest value and its position. The
    positions are fractions of the length.
    """
    along = results.diagrams(context.state, element.tag)
    functions = along.forces | along.displacements
    if quantity not in functions:
        raise TclError(f'element {element.tag} has no "{quantity}"', f"It has {', '.join(functions)}.", word=2)
    least, greatest = functions[quantity].extremes()
    return [*least, *greatest]
