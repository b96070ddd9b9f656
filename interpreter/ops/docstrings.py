"""The help of each function, from its command's declaration."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable
from inspect import getdoc

from dsl.errors import TclError, nearest
from interpreter.commands import all_commands
from interpreter.commands.framework.forms import Form
from interpreter.commands.help.topics import by_topic, in_order, models_for
from interpreter.ops.dialect import DIALECT
from interpreter.ops.names import function_names
from interpreter.ops.notation import example_of, usage_of

_WIDTH = 100
_NOT_SUPPORTED = "Not supported: it raises OpenSeesError."


def summary(name: str) -> str:
    """One line."""
    command = all_commands().get(name)
    if command is None:
        return _remark(name) or _NOT_SUPPORTED
    if command.forms:
        return in_order(command.forms)[0].summary
    return f"Its types are {', '.join(sorted(command.types, key=str.lower))}."


def described(name: str) -> str:
    """Every form."""
    command = all_commands().get(name)
    return _described(name, command.all_forms()) if command else summary(name)


def page(name: str = "", kind: str = "", *_: str) -> str:
    """What `ops.help` prints."""
    names = function_names()
    if not name:
        topics = ((topic, [c.name for c in commands if c.name in names]) for topic, commands in by_topic().items())
        lines = [_filled(" ".join(listed), f"{topic:14}", " " * 14) for topic, listed in topics]
        return "\n".join(
            [*lines, "", "ops.help('element') shows one function, and ops.help('element', 'truss') one type."]
        )
    if name not in names:
        raise TclError(f'ops has no function "{name[:60]}"', nearest(name, names) or "`help` lists the functions.")
    command = all_commands().get(name)
    if command and command.types and kind:
        return _described(name, command.find_type(f"-{kind}") or command.forms_of(kind))
    return described(name)


def _remark(name: str) -> str:
    return (getdoc(DIALECT[name]) or "") if name in DIALECT else ""


def _described(name: str, forms: Iterable[Form]) -> str:
    paragraphs = [_of_form(name, form) for form in in_order(forms)]
    return "\n" + "\n\n".join(filter(None, [*paragraphs, _filled(_remark(name), "", "")]))


def _of_form(name: str, form: Form) -> str:
    usage = usage_of(f"{name} {form.usage.partition(' ')[2]}")
    models = f"For {models_for(form)} models." if form.dimensions else ""
    lines = [_filled(usage, "", " " * 8), _filled(" ".join(filter(None, [form.summary, models, *form.details])))]
    return "\n".join([*lines, "    Example:", *(f"        {line}" for line in example_of(form.example))])


def _filled(text: str, first: str = "    ", later: str = "    ") -> str:
    return textwrap.fill(
        text, _WIDTH, initial_indent=first, subsequent_indent=later, break_long_words=False, break_on_hyphens=False
    )
