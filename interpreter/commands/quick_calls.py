"""A call with no options, written out as one Python function. It reads the usual words without a call for each."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from dsl.values import Value
from interpreter.commands.context import Context
from interpreter.commands.forms import Form
from interpreter.commands.kinds import BadWord, Kind, NoSuchTag

Call = Callable[[Context, list[Value]], Any]
_FUNCTION = """
def call(context, words):
    [{words}] = words
    try:
        {reading}
    except (BadWord, NoSuchTag):
        return the_long_way(context, words)
    return function({arguments})
"""


def quick_call(form: Form, kinds: list[Kind], skipped: int, the_long_way: Call) -> Call:
    """The first words are `skipped`. An option or a mistake goes `the_long_way`, which takes it or explains it."""
    names = [f"w{n}" for n in range(len(kinds))]
    groups = {name: group() for name, group in form.signature.groups.items()}
    reading = [
        f"{name} = {kind.shortcut.format(word=name, read=f'read_{name}(context, {name})')}"
        for name, kind in zip(names, kinds, strict=True)
    ]
    text = _FUNCTION.format(
        words=", ".join(["_"] * skipped + names),
        reading="; ".join(reading) or "pass",
        arguments=", ".join(["context", *names, *(f"{name}=groups[{name!r}]" for name in groups)]),
    )
    values: dict[str, Any] = {f"read_{name}": kind.read for name, kind in zip(names, kinds, strict=True)}
    values |= {"BadWord": BadWord, "NoSuchTag": NoSuchTag, "the_long_way": the_long_way}
    values |= {"function": form.function, "groups": groups}
    exec(text, values)
    call: Call = values["call"]
    return call
