"""Questions about the sections of an element."""

from collections.abc import Sequence

import numpy as np

from dsl.errors import TclError, not_supported
from dsl.values import Value, to_float
from interpreter.arrays import Floats
from interpreter.commands.diagnostics.differences.words import SECTION_QUERY_OF_TWO_NUMBERS
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import query
from interpreter.commands.queries.element_queries import one_or_all, response
from interpreter.declaration.arguments import Count, Fraction
from interpreter.elements.base import Element
from interpreter.elements.members.member import members_of

_MEMBER = "element dispBeamColumn 9 1 3 3 1 1;"


def _declare_of_section(name: str, word: str, summary: str) -> None:
    def answer(context: Context, element: Element, station: Count, number: Count | None = None) -> Value:
        if number is None and word == "force":
            context.differs(SECTION_QUERY_OF_TWO_NUMBERS)
        return one_or_all(element, response(context, element, "section", str(station), word), number)

    answer.__doc__ = summary
    query(name, example=f"{_MEMBER} {name} 9 1")(answer)


def _declare_of_stations(name: str, word: str, summary: str) -> None:
    def answer(context: Context, element: Element, station: Count | None = None) -> Value:
        return one_or_all(element, response(context, element, word), station)

    answer.__doc__ = summary
    query(name, example=f"{_MEMBER} {name} 9 1")(answer)


_declare_of_section("sectionForce", "force", "The resultants of the section at a station, or one of them.")
_declare_of_section("sectionDeformation", "deformation", "The deformations of the section at a station, or one.")
_declare_of_section("sectionStiffness", "stiffness", "The tangent of the section at a station, row after row.")
_declare_of_section("sectionFlexibility", "flexibility", "The inverse of sectionStiffness.")
_declare_of_stations("sectionLocation", "integrationPoints", "The distance of each station from end i, or of one.")
_declare_of_stations("sectionWeight", "integrationWeights", "The length that each station stands for, or one does.")


@query("sectionTag", example=f"{_MEMBER} sectionTag 9 1")
def section_tag(context: Context, element: Element, station: Count | None = None) -> Value:
    """The tag of the section at each station, or at one."""
    tags: list[Value] = [int(to_float(tag)) for tag in response(context, element, "sectionTags")]
    return one_or_all(element, tags, station)


@query("sectionResponseType", example=f"{_MEMBER} sectionResponseType 9 1")
def section_response_type(context: Context, element: Element, station: Count, number: Count | None = None) -> Value:
    """The names of the resultants in sectionForce, such as P and MZ, or of one of them."""
    return one_or_all(element, [name.upper() for name in _resultants(context, element, station)], number)


def _resultants(context: Context, element: Element, station: int) -> Sequence[str]:
    batch, row = context.state.structure.places[element.tag]
    if (found := batch.response(np.array([row]), ["section", str(station), "force"])) is None:
        raise TclError(f"element {element.tag} ({element.type_name}) has no section {station}")
    return found.names


def _stations(context: Context, element: Element) -> Floats:
    """As fractions of the length."""
    batch, row = context.state.structure.places[element.tag]
    members, found = members_of(batch), batch.response(np.array([row]), ["integrationPoints"])
    if members is None or found is None:
        raise TclError(f"element {element.tag} ({element.type_name}) has no sections along it", "Use memberDisp.")
    if element.line().is_corotational:
        raise not_supported("the displacement of a section of a Corotational member")
    return np.asarray(found.read()[0] / members.length[row])


def _displacement_at(context: Context, element: Element, stations: Floats, x: float) -> Value:
    """The chord's, and the deflection whose curvature is the polynomial through the sections' curvatures."""
    ends, dofs = np.zeros((2, 6)), context.state.structure.dofs
    for end, node in zip(ends, element.nodes, strict=True):
        end[list(node.directions)] = context.state.structure.displacement.trial[dofs.of_node(node)]
    arms = np.array(element.line().offsets, dtype=float)
    moved = np.array([1 - x, x]) @ (ends[:, :3] + np.cross(ends[:, 3:], arms))
    length = np.linalg.norm(np.diff(arms + [node.position for node in element.nodes], axis=0))
    strains = [
        dict(
            zip(
                _resultants(context, element, n),
                map(to_float, response(context, element, "section", str(n), "deformation")),
                strict=True,
            )
        )
        for n in range(1, len(stations) + 1)
    ]
    for code, axis, sign in (("Mz", "yaxis", 1), ("My", "zaxis", -1)):
        curvatures = [each.get(code, 0.0) for each in strains]
        shape = np.polynomial.Polynomial.fit(
            stations, curvatures, len(set(stations.tolist())) - 1, domain=[0, 1]
        ).integ(2)
        deflection = sign * length**2 * (shape(x) - (1 - x) * shape(0) - x * shape(1))
        moved += deflection * np.array(response(context, element, axis))
    return [value + 0.0 for value in moved.tolist()]


@query("cbdiDisplacement", example=f"{_MEMBER} cbdiDisplacement 9 0.5")
def cbdi_displacement(context: Context, element: Element, x: Fraction) -> Value:
    """The displacements along X, Y and Z at the fraction x of a member, from the curvatures of its sections."""
    return _displacement_at(context, element, _stations(context, element), x)


@query("sectionDisplacement", example=f"{_MEMBER} sectionDisplacement 9 2")
def section_displacement(context: Context, element: Element, station: Count) -> Value:
    """As cbdiDisplacement, at a station."""
    stations = _stations(context, element)
    return _displacement_at(context, element, stations, to_float(one_or_all(element, stations.tolist(), station)))
