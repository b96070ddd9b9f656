"""The commands that name constants and change them."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext
from typing import NamedTuple

from dsl.errors import TclError, not_supported
from dsl.values import Value, as_number, to_int, to_text
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command, query
from interpreter.commands.model.parameter_targets import Coordinate, Target, of_node, of_pattern
from interpreter.commands.queries.query_notes import is_asked_by_library
from interpreter.declaration.arguments import Script, Tag
from interpreter.declaration.difference import Difference
from interpreter.elements.base import Element
from interpreter.elements.parameters.differences import (
    COORDINATE_MIDWAY,
    DAMPING_MIDWAY,
    IGNORED_CONSTANT,
    PARAMETER_OF_NO_ELEMENTS,
)
from interpreter.elements.parameters.paths import Found, Path, Search, no_such_constant
from interpreter.errors import tag_ranges
from interpreter.solver.changed_constants import ready_for_new_constants

_OWNERS = "element tag, node tag or loadPattern tag"


class InElement(NamedTuple):
    tag: int
    serial: int
    path: Path


class Parameter(NamedTuple):
    """As in OpenSees, `value` is the last that it was given or found with, and is 1 at first."""

    value: float = 1.0
    in_elements: tuple[InElement, ...] = ()
    others: tuple[Target, ...] = ()


def _put_in_place(context: Context, elements: dict[int, Element]) -> None:
    domain = context.domain
    if changed := {tag: element for tag, element in elements.items() if element is not domain.elements[tag]}:
        # Many changes in a row need it only once.
        if context.state.checkpoint().saved is not context.kept.get("ready state"):
            context.kept["ready state"] = ready_for_new_constants(context.analysis)
        domain.elements.update(changed)
        domain.changed(structure=True)


def _note_differences(context: Context, found: Sequence[tuple[Found, Path]]) -> None:
    met: dict[Difference, set[str]] = {}
    for each, path in found:
        for difference, kind in each.differences:
            met.setdefault(difference, set()).add(f"{' '.join(path)[:60]} in {kind}")
    for difference in sorted(met):
        context.differs(difference, ", ".join(sorted(met[difference])[:3]))
    if found and context.state.applied.dt and any(any(each.factors[2:]) for each in context.domain.damping):
        context.differs(DAMPING_MIDWAY)


def _extended(context: Context, parameter: Parameter, words: Sequence[Value]) -> Parameter:
    domain, (owner, *rest) = context.domain, map(to_text, words)
    if owner == "randomVariable":
        raise not_supported("a parameter of a random variable", "Kingpost has no reliability analysis.")
    if owner not in ("element", "node", "loadPattern", "pattern") or not rest:
        raise TclError(f'a parameter cannot be of "{to_text([*words])[:60]}"', f"Give {_OWNERS}, and then a name.")
    tag, path = to_int(rest[0]), tuple(rest[1:])
    if owner != "element":
        target = of_node(domain.nodes[tag], path) if owner == "node" else of_pattern(domain, tag, path)
        return parameter._replace(value=target.read(context), others=(*parameter.others, target))
    element = domain.elements[tag]
    if (found := Search(context, context.state.is_analysed).find(element, path)) is None:
        if context.program != "OpenSeesPy" or not path:
            raise no_such_constant(f"element {tag}", [element], path)
        # Libraries ask each element for each constant, and take 0 to mean that it has none.
        if not is_asked_by_library(context):
            error = no_such_constant(f"element {tag}", [element], path)
            context.warn(f"{error.message}, so the parameter does not change it, as in OpenSeesPy. {error.hint}")
        return parameter if parameter.in_elements or parameter.others else Parameter(0.0)
    _put_in_place(context, {tag: found.changed(None)})
    return Parameter(found.value, (*parameter.in_elements, InElement(tag, element.serial, path)), parameter.others)


@command("parameter", shown={"path": "?element|node|loadPattern ownerTag path ...?"}, example="parameter 1 element 1 E")
def define_parameter(context: Context, tag: Tag, *path: Script) -> int:
    """Give a tag to a property of the model, so that `updateParameter` can change it. Return the tag.

    For an element, write `element tag name`. The name is that of an argument of the element, or of one of its sections
    or materials. To choose among those, put `section n`, `sectionX x`, `allSections`, `material tag` or `fiber y z
    material` before the name.

    For a node, write `node tag coord n` or `node tag mass dof`. For a load, write `loadPattern tag loadAtNode node dof`
    or `loadPattern tag elementLoad element wy`.

    If the tag is followed by nothing, or only by a value, the parameter is empty until `addToParameter` adds to it.
    """
    parameters = context.domain.parameters
    if tag in parameters:
        raise parameters.clash(tag)
    if len(path) == 1 and (value := as_number(path[0])) is not None:
        parameter = Parameter(float(value))
    else:
        parameter = _extended(context, Parameter(), path) if path else Parameter()
    context.domain.define(parameters, tag, parameter)
    return tag


@command(
    "addToParameter",
    shown={"owner": "element|node|loadPattern", "path": "ownerTag path ..."},
    example="parameter 1 element 1 E; addToParameter 1 element 2 E",
)
def add_to_parameter(context: Context, tag: Tag, owner: Script, *path: Script) -> None:
    """Add one more property of the model to a parameter.

    The path is written as in `parameter`. The property keeps its own value until the next `updateParameter`.
    """
    domain = context.domain
    domain.parameters[tag] = _extended(context, domain.parameters[tag], (owner, *path))
    domain.changed()


@command("updateParameter", example="parameter 1 element 1 E; updateParameter 1 150e6")
def update_parameter(context: Context, tag: Tag, value: float) -> None:
    """Give a new value to every property that a parameter stands for.

    The model keeps its state, and the next step uses the new value.
    """
    domain, search = context.domain, Search(context, context.state.is_analysed)
    parameter: Parameter = domain.parameters[tag]
    others = [target for target in parameter.others if target.exists_in(domain)]
    is_whole = len(others) == len(parameter.others)
    elements: dict[int, Element] = {}
    reached: list[tuple[Found, Path]] = []
    for own, serial, path in parameter.in_elements:
        element = elements.get(own) or domain.elements.get(own)
        if element and element.serial == serial and (found := search.find(element, path)):
            elements[own] = found.changed(value)
            reached.append((found, path))
        else:
            is_whole = False
    if not is_whole:
        context.warn(f"parameter {tag} stands for something that has been removed, and no longer changes that")
    with context.all_or_nothing() if others else nullcontext():
        _put_in_place(context, elements)
        for target in others:
            target.write(domain, value)
    _note_differences(context, reached)
    if context.state.is_analysed and any(isinstance(target, Coordinate) for target in others):
        context.differs(COORDINATE_MIDWAY)
    if any(target.is_missed for target in others):
        context.differs(IGNORED_CONSTANT, "a load on an element")
    domain.parameters[tag] = parameter._replace(value=value)
    domain.changed()


@command(
    "setParameter",
    synonyms={"-value": "-val"},
    shown={"-eleRange": "first last"},
    example="setParameter -val 150e6 -ele 1 2 E",
)
def set_parameter(
    context: Context, *path: Script, val: float, ele: tuple[int, ...] = (), ele_range: tuple[int, int] | None = None
) -> None:
    """Change a property of some elements to the value of -val.

    The path is the name of the property, written as in `parameter`. Without -ele or -eleRange, all elements are
    changed. Elements that do not have the property are skipped, but at least one must have it.
    """
    known, names = context.domain.elements, tuple(map(to_text, path))
    span = range(min(ele_range), max(ele_range) + 1) if ele_range else range(0)
    tags = [*ele, *(span if len(span) < len(known) else filter(span.__contains__, known))] if ele or span else [*known]
    if not (chosen := [known[tag] for tag in tags if tag in known]):
        raise TclError("setParameter names no element that exists", known.so_far())
    search = Search(context, context.state.is_analysed)
    found = {element.tag: each for element in chosen if (each := search.find(element, names))}
    if not found:
        raise no_such_constant(f"element {tag_ranges(element.tag for element in chosen)}", chosen, names)
    elements = {tag: each.changed(val) for tag, each in found.items()}
    if missing := [tag for tag in ele if tag not in known]:
        context.warn(f"there is no element {tag_ranges(missing)}, so setParameter passes over it")
    if not ele and not span:
        context.differs(PARAMETER_OF_NO_ELEMENTS)
    _note_differences(context, [(each, names) for each in found.values()])
    _put_in_place(context, elements)


@query("getParamValue", example="parameter 1 element 1 E; getParamValue 1")
def parameter_value(context: Context, tag: Tag) -> float:
    """Return the value of a parameter.

    Before its first update, this is the value of the last property that was added to it.
    """
    parameter: Parameter = context.domain.parameters[tag]
    results = [target for target in parameter.others if target.is_result and target.exists_in(context.domain)]
    return results[-1].read(context) if results else parameter.value


@query("getParamTags", example="getParamTags")
def parameter_tags(context: Context) -> list[int]:
    """The tags of the parameters, in order."""
    return sorted(context.domain.parameters)


@command("remove parameter", example="parameter 1 element 1 E; remove parameter 1")
def remove_parameter(context: Context, tag: Tag) -> None:
    """Remove a parameter, so that its tag can be used again. Its properties keep their values."""
    if context.domain.parameters.pop(tag, None) is None:
        context.warn(f"there is no parameter {tag} to remove")
    else:
        context.domain.changed()
