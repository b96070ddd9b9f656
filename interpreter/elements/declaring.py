"""Declaring a type of element whose fields are its command's arguments."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from inspect import Parameter
from typing import Any, TypeVar, Unpack, dataclass_transform

from interpreter.declaration.builder import Builder
from interpreter.declaration.fields import TAG, packed
from interpreter.declaration.forms import DECLARED, Declared, Syntax
from interpreter.elements.base import Element
from interpreter.elements.nodes import Node

E = TypeVar("E", bound=Element)


def taking_nodes_singly(function: Callable[..., None], count: int) -> Callable[..., None]:
    """As its command gives them, for a function that takes them after the tag as one tuple."""

    def define(builder: Builder, tag: int, *arguments: Any, **options: Any) -> None:
        function(builder, tag, arguments[:count], *arguments[count:], **options)

    define.__doc__, vars(define)["with_nodes"] = function.__doc__, (count, function)
    return define


@dataclass_transform(eq_default=False, field_specifiers=(field,))
def declared_element(
    name: str, *, nodes: str, class_tag: int | None = None, **syntax: Unpack[Syntax]
) -> Callable[[type[E]], type[E]]:
    """By its command, such as "element truss", and the names of its nodes there, such as "i j".

    The class becomes a dataclass. Its own fields are the arguments that follow the nodes (see `declaration.fields`),
    and its docstring is the help. The class's name is what `eleType` answers.
    """
    ends = [Parameter(end, Parameter.POSITIONAL_OR_KEYWORD, annotation=Node) for end in nodes.split()]

    def declare(plain: type[E]) -> type[E]:
        cls: Any = dataclass(eq=False, repr=False)(plain)
        cls.type_name, cls.is_extension = name.removeprefix("element "), syntax.get("extension", False)
        cls.class_tags = cls.class_tags if class_tag is None else {cls.__name__: class_tag}

        @cache
        def has_rest() -> bool:
            return any(each.kind is each.VAR_POSITIONAL for each in cls.parameters())

        def define(builder: Builder, tag: int, own: tuple[Node, ...], *rest: Any, **options: Any) -> None:
            if has_rest():
                rest = packed(cls.parameters(), rest)
            element = cls(tag, own, cls.directions_for(own), *rest, **options)
            element.check(builder)
            builder.add_element(element)

        define.__doc__ = cls.__doc__
        command = taking_nodes_singly(define, len(ends))
        DECLARED.append(Declared(name, command, syntax, lambda: [TAG, *ends, *cls.parameters()]))
        return plain

    return declare
