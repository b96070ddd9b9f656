"""The stub for editors and type checkers, from the declarations: `python -m interpreter.ops.stub` writes it."""

from __future__ import annotations

import textwrap
from pathlib import Path
from typing import get_type_hints

from interpreter.commands import all_commands
from interpreter.ops.dialect import DIALECT
from interpreter.ops.docstrings import summary
from interpreter.ops.names import function_names, starred_names

PATH = Path(__file__).with_name("__init__.pyi")
_HEAD = """\
# Generated from the commands' declarations. To bring it up to date: python -m interpreter.ops.stub
# ruff: noqa
# fmt: off
from typing import Any, NoReturn

from interpreter.api import Session as _Session
from interpreter.api.values import Argument as _Argument
from interpreter.ops.errors import OpenSeesError as OpenSeesError

session: _Session
"""
_TYPES: dict[object, str] = {type(None): "None", int: "int", float: "float", str: "str"}
_TYPES |= {list[int]: "list[int]", list[float]: "list[float]"}


def _result(name: str) -> str:
    """Any, where it is a list or a number as the arguments decide."""
    command = all_commands().get(name)
    if name in DIALECT and (known := _TYPES.get(get_type_hints(DIALECT[name])["return"])):
        return known
    if command is None:
        return "NoReturn"
    types = {_TYPES.get(get_type_hints(form.function)["return"], "Any") for form in command.all_forms()}
    return types.pop() if len(types) == 1 and name != "loadCase" else "Any"


def _wrapped(text: str) -> str:
    return textwrap.fill(text, 116, initial_indent="    ", subsequent_indent="    ", break_on_hyphens=False)


def stub() -> str:
    parts = [_HEAD, f"__all__ = [\n{_wrapped(', '.join(map(repr, starred_names())))}\n]\n"]
    for name in function_names():
        docstring = _wrapped(f'"""{summary(name)}"""')
        parts.append(f"def {name}(*arguments: _Argument) -> {_result(name)}:\n{docstring}")
    return "\n".join(parts) + "\n"


if __name__ == "__main__":
    PATH.write_text(stub(), encoding="utf-8")
