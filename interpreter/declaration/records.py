"""Materials and sections: what a script defines by a tag, for its elements to use."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeVar, Unpack, dataclass_transform

from dsl.source import Site
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.fields import TAG, label_of, packed, parameters_of, words_of
from interpreter.declaration.forms import DECLARED, Declared, Syntax


class Record:
    """Its fields are its command's arguments, by OpenSees' names. Once it is in the model, it never changes."""

    # The command that defines it, its type as a script spells it, and what `print -JSON` calls it.
    family: ClassVar[str]
    type_name: ClassVar[str]
    class_name: ClassVar[str]
    # The keys of `print -JSON` that are not the names of their arguments.
    json_keys: ClassVar[Mapping[str, str]] = {}
    # OpenSees has no such type.
    is_extension: ClassVar[bool] = False

    # 0 for one that an element made for itself.
    tag = 0
    defined_at: Site | None = None

    def check(self, builder: Builder) -> None:
        """Refuse arguments that make no sense, warn of doubtful ones, and fill in those that were left out."""

    def differences(self) -> Iterable[Difference]:
        """Those from OpenSees that it can meet, once an element uses it."""
        return ()

    def arguments(self) -> dict[str, Any]:
        """By their names in its command, for tables."""
        values = {label_of(each.name): getattr(self, each.name) for each in parameters_of(type(self))}
        return {name: value for name, value in values.items() if value is not None}

    def words(self) -> Iterable[Any]:
        """Its command, from the type on, without the tag. Records stand for their tags, and tuples for their items."""
        return self.type_name, *words_of(self, parameters_of(type(self)))

    def json(self) -> dict[str, Any]:
        """Its entry in `print -JSON`. Records stand for their names."""
        entries = {self.json_keys.get(name, name): value for name, value in self.arguments().items()}
        return {"type": self.class_name, **entries}

    def made_of(self) -> Iterable[Record]:
        """The records that it is made of."""
        return records_among(self.arguments().values())


def records_among(values: Iterable[Any]) -> list[Record]:
    """Those among some arguments, each of which may be a tuple of several."""
    items = (item for value in values for item in (value if type(value) is tuple else [value]))
    return [item for item in items if isinstance(item, Record)]


R = TypeVar("R", bound=Record)


@dataclass_transform(eq_default=False, field_specifiers=(field,))
def declared(
    name: str, *, class_name: str = "", json_keys: Mapping[str, str] | None = None, **syntax: Unpack[Syntax]
) -> Callable[[type[R]], type[R]]:
    """Declare a type of material or section, by its command, such as "uniaxialMaterial Steel01".

    The class becomes a dataclass. Its fields are the command's arguments (see `fields`), and its docstring the help.
    With no example, the fields make no command, and the type is written only by its `form`s.
    """

    def declare(cls: type[R]) -> type[R]:
        cls = dataclass(eq=False, repr=False)(cls)
        family, cls.type_name = name.split()
        assert family == cls.family, f"{cls.__name__} is no {family}"
        cls.class_name, cls.json_keys = class_name or cls.type_name, json_keys or {}
        cls.is_extension = syntax.get("extension", False)

        def define(builder: Builder, tag: int, *arguments: Any, **options: Any) -> None:
            builder.define(tag, cls(*packed(parameters_of(cls), arguments), **options))

        define.__doc__ = cls.__doc__
        if "example" in syntax:
            DECLARED.append(Declared(name, define, syntax, lambda: [TAG, *parameters_of(cls)]))
        return cls

    return declare
