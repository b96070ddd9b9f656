"""A record's fields as the arguments of its command, and back.

Fields are the command's words in order, and one of the kind `Rest` takes any more. Those after `_: KW_ONLY` are its
options: `jnt_offset` is spelt -jntOffset.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import MISSING, fields
from functools import cache
from inspect import Parameter
from typing import Any, get_args, get_type_hints

from interpreter.declaration.arguments import REST, Switch, Tag

TAG = Parameter("tag", Parameter.POSITIONAL_OR_KEYWORD, annotation=Tag)


def label_of(name: str) -> str:
    """As a script spells the name of an argument."""
    return re.sub(r"(?<=\w)_(\w)", lambda match: match[1].upper(), name.rstrip("_"))


def parameters_of(record: Any, skipped: int = 0) -> list[Parameter]:
    """Of a dataclass, apart from the first few of its fields."""
    return _parameters_of(record, skipped)


@cache
def _parameters_of(record: Any, skipped: int) -> list[Parameter]:
    hints, parameters = get_type_hints(record, include_extras=True), []
    for field in [each for each in fields(record) if each.init][skipped:]:
        hint, default = hints[field.name], Parameter.empty if field.default is MISSING else field.default
        if REST in getattr(hint, "__metadata__", ()):
            parameters.append(Parameter(field.name, Parameter.VAR_POSITIONAL, annotation=get_args(hint.__origin__)[0]))
        else:
            kind = Parameter.KEYWORD_ONLY if field.kw_only else Parameter.POSITIONAL_OR_KEYWORD
            parameters.append(Parameter(field.name, kind, default=default, annotation=hint))
    return parameters


def packed(parameters: list[Parameter], arguments: tuple[Any, ...]) -> tuple[Any, ...]:
    """A command's arguments as the record takes them, with those of a `Rest` field in one tuple."""
    for place, parameter in enumerate(parameters[: len(arguments) + 1]):
        if parameter.kind is parameter.VAR_POSITIONAL:
            return *arguments[:place], arguments[place:]
    return arguments


def words_of(record: object, parameters: list[Parameter]) -> Iterator[Any]:
    """The words that would give these fields. Records stand for their tags, and tuples for their items."""
    for parameter in parameters:
        value = getattr(record, parameter.name)
        if value is None:
            continue
        if parameter.kind is not parameter.KEYWORD_ONLY:
            yield value
        elif value != parameter.default:
            yield f"-{label_of(parameter.name)}"
            if parameter.annotation is not bool:
                yield int(value) if parameter.annotation == Switch else value
