"""A call that keeps coming in the same shape, written out as one Python function that need not sort its words.

The shape is the place of each number, and every other word. The script's text is never part of the function's source.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from dsl.values import Value, as_number
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.forms import Form
from interpreter.commands.framework.kinds import NoSuchTag
from interpreter.commands.framework.signatures import Parameter
from interpreter.commands.framework.sorting import Placed, Sorted
from interpreter.declaration.arguments import SHORTCUT_NAMES, BadWord, Kind

Route = Callable[[Context, list[Value]], Any]
_FUNCTION = """
def call(context, words):
    [{words}] = words
    if not ({same_shape}):
        return otherwise(context, words)
    domain = context.domain
    try:
        {reading}
    except (BadWord, NoSuchTag):
        return otherwise(context, words)
    result = function({arguments})
    {ending}
"""


def _is_plain(form: Form, found: Sorted, words: list[Value]) -> bool:
    """Nothing is missing or spare, and no word stands for several."""
    values = [placed for _, _, given in found.options.values() for placed in given]
    return (
        form.misfit(found) == (0, 0)
        and not (found.slips or found.comment)
        and all(isinstance(word, str | int | float) for word in words)
        and all(word is words[number - 1] for number, word in values)
        and all(o.repeats or o.is_switch or len(given) == len(o.kinds) for o, _, given in found.options.values())
    )


def quick_call(
    form: Form,
    found: Sorted,
    words: list[Value],
    otherwise: Route,
    after_call: Route | None = None,
    *,
    keeps_no_text: bool = False,
) -> Route:
    """For calls like `words`, which the form has sorted. Any other, and any mistake, is left to `otherwise`.

    If the caller `keeps_no_text` of its numbers, so is a call in which a number stands for a name.
    """
    if not _is_plain(form, found, words):
        return otherwise
    values: dict[str, Any] = {"function": form.function, "otherwise": otherwise, "as_number": as_number}
    values |= {"after_call": after_call, "BadWord": BadWord, "NoSuchTag": NoSuchTag, **SHORTCUT_NAMES}
    names, reading = [f"w{number}" for number in range(1, len(words) + 1)], []
    guards = {}
    for name, word in zip(names, words, strict=True):
        values[f"like_{name}"] = word
        guards[name] = f"{name} == like_{name}" if as_number(word) is None else f"as_number({name}) is not None"

    def read(kind: Kind, placed: Placed) -> str:
        name = f"w{placed[0]}"
        values[f"read_{name}"] = kind.read
        reading.append(f"{name} = {kind.shortcut.format(word=name, read=f'read_{name}(context, {name})')}")
        if kind.numeric:  # only a number gets past its reader
            del guards[name]
        return name

    def option_value(option: Parameter, given: list[Placed]) -> str:
        if not option.kinds:
            if given and form.differences:  # another value may need a note
                guards[f"w{given[0][0]}"] = f"w{given[0][0]} == like_w{given[0][0]}"
            return f"bool(as_number(w{given[0][0]}))" if given else "True"
        items = [*map(read, option.kinds * len(given) if option.repeats else option.kinds, given)]
        return f"({''.join(f'{item}, ' for item in items)})" if option.is_tuple else items[0]

    signature = form.signature
    parameters = [*signature.positional, *[signature.rest] * len(found.positional)]
    arguments = [
        read(parameter.kinds[0], placed)
        for parameter, placed in zip(parameters, found.positional, strict=False)
        if parameter
    ]
    options = {name: option_value(option, given) for name, (option, _, given) in found.options.items()}
    # A function may only add one option to another, which a call without that option can go straight to.
    added, inner = getattr(form.function, "without_option", ("", None))
    if added and added not in options:
        values["function"] = inner
    # Another may only put the nodes after the tag in a tuple.
    if with_nodes := getattr(values["function"], "with_nodes", None):
        count, values["function"] = with_nodes
        arguments[1 : 1 + count] = [f"({', '.join(arguments[1 : 1 + count])},)"]
    for name, group in signature.groups.items():
        members = [f"{key}={options.pop(key)}" for key in group.__dataclass_fields__ if key in options]
        values[f"group_{name}"] = group if members else group()
        options[name] = f"group_{name}({', '.join(members)})" if members else f"group_{name}"
    if keeps_no_text and any(guard.startswith("as_number") for guard in guards.values()):
        return otherwise
    text = _FUNCTION.format(
        words=", ".join(names),
        same_shape=" and ".join(guards.values()) or "True",
        ending=f"{'after_call(context, words); ' * bool(after_call)}return result",
        reading="; ".join(reading) or "pass",
        arguments=", ".join(["context", *arguments, *(f"{name}={value}" for name, value in options.items())]),
    )
    exec(text, values)
    call: Route = values["call"]
    return call
