"""Questions that are answered with OpenSees' class names and numbers, which scripts for drawing a model rely on."""

from typing import Literal

from dsl.errors import not_supported
from dsl.values import Value
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command, query
from interpreter.commands.queries.model_queries import loads_of
from interpreter.declaration.arguments import Tag
from interpreter.declaration.records import Record
from interpreter.elements.base import Element, ElementLoad
from interpreter.elements.members.member_loads import (
    Distributed,
    DistributedCouple,
    PointForce,
    SelfWeight,
    Temperature,
)
from interpreter.elements.nodes import GRID
from interpreter.elements.shell_loads import OwnPressure
from interpreter.elements.solid_loads import BrickWeight
from interpreter.sections.base import Section

# By the type, where `classType` does not give the name that `print -JSON` has.
_CLASS_NAMES = {
    "BoucWen": "BoucWenMaterial",
    "ElasticPPGap": "EPPGapMaterial",
    "IMKBilin": "IMKBilin",
    "SelfCentering": "SelfCenteringMaterial",
    "Viscous": "ViscousMaterial",
    "ElasticMembranePlateSection": "ElasticMembranePlate",
    "PlateFiber": "MembranePlateFiberSection",
    "Uniform": "UniformDamping",
    "SecStif": "SecStifDamping",
    "URD": "URDDamping",
    "URDbeta": "URDDampingbeta",
}


@query("classType", example="classType uniaxialMaterial 1")
def class_type(
    context: Context,
    kind: Literal["uniaxialMaterial", "section", "damping", "nDMaterial", "frictionModel", "element"],
    tag: Tag,
) -> str:
    """The name of a class in OpenSees, such as ElasticMaterial or FiberSection2d."""
    found: Record | Element = context.find(kind, tag)
    if isinstance(found, Section) and (found.type_name in ("Elastic", "Fiber") or hasattr(found, "as_fibers")):
        has_shear = any(slot.code == "Vy" for slot in found.layout(found.ndm).slots)
        name = "Fiber" if found.type_name != "Elastic" else "ElasticShear" if has_shear else "Elastic"
        return f"{name}Section{max(found.ndm, 2)}d"
    return found.class_name if kind == "nDMaterial" else _CLASS_NAMES.get(found.type_name, found.class_name)


@command("getEleClassTags", example="getEleClassTags")
def get_ele_class_tags(context: Context, element: Element | None = None) -> Value:
    """OpenSees' number for the class of each element, or of one."""
    known = context.domain.elements
    elements = [element] if element else [known[tag] for tag in sorted(known)]
    if other := next((e for e in elements if e.class_name not in e.class_tags), None):
        raise not_supported(f"the class number of a {other.type_name} element")
    return [each.class_tags[each.class_name] for each in elements]


def _described(element: Element, load: ElementLoad) -> tuple[int, tuple[float, ...]]:
    """A load's class number, and its values in OpenSees' order."""
    in_space, across = element.nodes[0].ndm == 3, 2 if element.directions == GRID else 1
    match load:
        case Distributed(first, last, a, b, False):
            is_uniform = (a, b, first) == (0, 1, last)
            if in_space:
                at_a, at_b = (*first[1:], first[0]), (*last[1:], last[0])
                return (5, at_a) if is_uniform else (121, (*at_a, a, b, *at_b))
            if is_uniform:
                return 3, (first[across], first[0])
            return 12, (first[across], last[across], first[0], last[0], a, b)
        case PointForce(force, x, False):
            return (6, (*force[1:], force[0], x)) if in_space else (4, (force[across], force[0], x))
        case DistributedCouple(moment):
            return 60, moment
        case Temperature(top, bottom):
            return 8, (top[0], bottom[0], top[1], bottom[1])
        case SelfWeight(gravity):
            return 10, gravity
        case BrickWeight():
            return 7, (0.0,)
        case OwnPressure():
            return 9, (0.0,)
        case Distributed() | PointForce() if in_local_axes := getattr(element, "in_local_axes", None):
            return _described(element, in_local_axes(load))
    raise not_supported(f"listing the {load.name} load on element {element.tag}", "Use `show loads`.")


def _element_loads(context: Context, pattern: int | None) -> list[tuple[int, tuple[float, ...]]]:
    elements = context.domain.elements
    return [_described(elements[tag], load) for loads in loads_of(context, pattern) for tag, load in loads.on_elements]


@command("getEleLoadClassTags", example="getEleLoadClassTags")
def get_ele_load_class_tags(context: Context, pattern: Tag | None = None) -> Value:
    """OpenSees' number for the class of each eleLoad, in all patterns or in one."""
    return [number for number, _ in _element_loads(context, pattern)]


@command("getEleLoadData", example="getEleLoadData")
def get_ele_load_data(context: Context, pattern: Tag | None = None) -> Value:
    """The values of each eleLoad, one load after another."""
    return [value for _, values in _element_loads(context, pattern) for value in values]
