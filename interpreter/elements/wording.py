"""Pieces of the text of `print`, as OpenSees lays it out."""

from collections.abc import Iterable, Sequence

from interpreter.declaration.records import Record
from interpreter.elements.nodes import Node


def spaced(values: Iterable[float]) -> str:
    return "".join(f"{value + 0.0:g} " for value in values)


def joined(nodes: Iterable[Node]) -> str:
    return "".join(f"{node.tag} " for node in nodes)


def constants_of(material: Record) -> str:
    """Those of its arguments that are a number or a few. Records stand for their tags."""
    values = {name: value if type(value) is tuple else (value,) for name, value in material.arguments().items()}
    values = {name: tuple(x.tag if isinstance(x, Record) else x for x in own) for name, own in values.items()}
    plain = {name: own for name, own in values.items() if own and all(isinstance(x, int | float) for x in own)}
    return " ".join(f"{name}: {spaced(own).rstrip()}" for name, own in plain.items())


def two_node_heading(tag: int, class_name: str, nodes: Sequence[Node]) -> str:
    return f"Element: {tag} type: {class_name}  iNode: {nodes[0].tag} jNode: {nodes[1].tag}"
