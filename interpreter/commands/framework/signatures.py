"""A command's syntax, read from its function's signature.

Positional parameters are the command's words in order, and `*rest` takes any more. Keyword-only parameters are its
options: `jnt_offset` is spelt -jntOffset. An option's type says what follows it: nothing for a bool, so many words
for a tuple of fixed length, and all the numbers that follow for `tuple[X, ...]`. Options that several commands share
are the fields of a dataclass, which a keyword-only parameter without a default then takes whole.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, is_dataclass
from functools import cached_property
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

from interpreter.commands.framework.kinds import KINDS
from interpreter.declaration.arguments import Kind, Switch, choice
from interpreter.declaration.fields import label_of


@dataclass(eq=False, repr=False)
class Parameter:
    name: str
    # One for each word that it takes. If `repeats`, there is one kind, for any number of words.
    kinds: tuple[Kind, ...]
    required: bool
    repeats: bool = False
    is_switch: bool = False
    is_tuple: bool = False

    @cached_property
    def label(self) -> str:
        return label_of(self.name)

    @property
    def placeholder(self) -> str:
        return "|".join(self.kinds[0].choices) if self.kinds and self.kinds[0].choices else self.label


@dataclass(eq=False, repr=False)
class Signature:
    positional: tuple[Parameter, ...]
    rest: Parameter | None
    # By each spelling, the usual one first.
    options: dict[str, Parameter]
    # The dataclasses of shared options, by the parameter that takes each.
    groups: dict[str, Any]


def _without_none(hint: Any) -> Any:
    if get_origin(hint) in (Union, UnionType):
        return next(argument for argument in get_args(hint) if argument is not NoneType)
    return hint


def _kind(hint: Any) -> Kind:
    if get_origin(hint) is Annotated:
        kind: Kind = get_args(hint)[1]
        return kind
    return choice(*get_args(hint)) if get_origin(hint) is Literal else KINDS[hint]


def _option(name: str, hint: Any, required: bool) -> Parameter:
    if hint is bool or hint == Switch:
        return Parameter(name, (), required, is_switch=hint == Switch)
    if get_origin(hint) is not tuple:
        return Parameter(name, (_kind(hint),), required)
    items = get_args(hint)
    repeats = items[-1] is Ellipsis
    return Parameter(name, tuple(map(_kind, items[:-1] if repeats else items)), required, repeats, is_tuple=True)


def _is_group(hint: Any) -> bool:
    return is_dataclass(hint) and hint not in KINDS


def _group_options(group: Any) -> list[Parameter]:
    hints = get_type_hints(group, include_extras=True)
    return [_option(name, _without_none(hint), required=False) for name, hint in hints.items()]


def parameters_of(function: Callable[..., Any]) -> list[inspect.Parameter]:
    """Those after the context."""
    hints, parameters = get_type_hints(function, include_extras=True), inspect.signature(function).parameters
    return [parameter.replace(annotation=hints[name]) for name, parameter in [*parameters.items()][1:]]


def signature_of(parameters: list[inspect.Parameter], synonyms: Mapping[str, str]) -> Signature:
    positional, rest = [], None
    options: dict[str, Parameter] = {}
    groups: dict[str, Any] = {}
    for parameter in parameters:
        name, hint = parameter.name, _without_none(parameter.annotation)
        required = parameter.default is parameter.empty
        if parameter.kind is parameter.KEYWORD_ONLY:
            members = [_option(name, hint, required)] if not _is_group(hint) else _group_options(hint)
            options |= {f"-{option.label}": option for option in members}
            groups |= {name: hint} if _is_group(hint) else {}
        elif parameter.kind is parameter.VAR_POSITIONAL:
            rest = Parameter(name, (_kind(hint),), required=False, repeats=True)
        else:
            positional.append(Parameter(name, (_kind(hint),), required))
    options |= {other: options[usual] for other, usual in synonyms.items() if usual in options}
    return Signature(tuple(positional), rest, options, groups)
