"""`help`."""

import re
import shutil
import textwrap
from collections.abc import Iterable

from dsl.builtins.registry import USAGES, Ensemble
from dsl.builtins.unsupported import _HINTS as REFUSED
from dsl.errors import TclError, nearest, not_supported, printable
from dsl.values import to_text
from interpreter.commands import all_commands
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import Command, command
from interpreter.commands.framework.forms import Form
from interpreter.commands.framework.unknown_types import family_lacking
from interpreter.commands.framework.unsupported import NAMES
from interpreter.commands.help.topics import by_topic, in_order, models_for, other_names
from interpreter.declaration.arguments import Word

_LABEL_WIDTH = 14
_NO_BREAK = "\N{NO-BREAK SPACE}"


@command("help", extension=True, example="help element truss")
def help_(context: Context, command: Word = "", type_: Word = "") -> None:
    """List the commands, or show the usage of one, with an example.

    In a usage, ?x? is optional, a|b is a choice, and ... is any number more. `help tcl` lists Tcl's own commands.
    """
    width = min(max(shutil.get_terminal_size().columns, 40), 100) - 1
    name, _, kind = f"{to_text(command)} {to_text(type_)}".strip().partition(" ")
    context.print(printable("\n".join(_page(context, name, kind, width))) + "\n")


def wrap_usage(usage: str, width: int, indent: str = "") -> list[str]:
    """Lines that never part an option from its values."""
    glued = re.sub(r"\?[^?]*\?|(?<!\S)-\w+ (?![-?])| \.\.\.", lambda part: part[0].replace(" ", _NO_BREAK), usage)
    later, room = f"{indent}    ", width - len(indent) - 4
    # Only a part that is too long for any line is cut, after one of its choices or at a space.
    parts = [
        part if len(part) <= room else part.replace("|", "| ").replace(_NO_BREAK, " ") for part in glued.split(" ")
    ]
    return [line.replace("| ", "|").replace(_NO_BREAK, " ") for line in _wrap(" ".join(parts), width, indent, later)]


def tcl_usages(context: Context, name: str) -> list[str]:
    """Those of a proc or of one of Tcl's commands. There are none for any other name."""
    from dsl.builtins.procs import Procedure

    home, tail = context.tcl.command_home(name)
    found = home.commands[tail] if home else None
    if isinstance(found, Procedure):
        words = [word if default is None else f"?{word}?" for word, default in found.parameters]
        return [" ".join([name, *words[:-1], "?arg ...?"] if words[-1:] == ["args"] else [name, *words])]
    return USAGES[name].split('" or "') if name in USAGES and name not in all_commands() else []


def lacking() -> set[str]:
    """The commands that only say that they are not supported."""
    return {*NAMES, *REFUSED, "exec"} - all_commands().keys()


def _page(context: Context, name: str, kind: str, width: int) -> list[str]:
    commands, usages = all_commands(), tcl_usages(context, name)
    if not name:
        return _overview(width)
    if name in lacking() and usages in ([], [USAGES.get(name)]):
        raise not_supported(name, REFUSED.get(name, "`help` lists what Kingpost has."), word=1)
    if usages:
        return _tcl_page(context, name, usages, width)
    if name in commands:
        return _command_page(commands[name], kind, width)
    if name.lower() == "tcl":
        names = USAGES.keys() - lacking() - commands.keys()
        return _listing("Tcl 8.6", sorted(name for name in names if "::" not in name), width)
    families = [family for family in dict.fromkeys(commands.values()) if family.find_type(name)]
    if families:
        return _paragraphs(_command_page(family, name, width) for family in families)
    if owner := family_lacking(name):
        raise commands[owner].unknown_type(name, 1)
    types = {kind: f"{family.name} {kind}" for family in commands.values() for kind in family.types}
    hint = nearest(name, [*types, *(context.tcl.root.commands.keys() - lacking()), *commands])
    raise TclError(f'there is no command "{name[:60]}"', hint or "`help` lists the commands.", word=1)


def _overview(width: int) -> list[str]:
    lines = []
    for topic, commands in by_topic().items():
        lines += _listing(topic, [command.name for command in commands], width)
    advice = "`help element` shows one command, `help element truss` one type, and `help tcl` Tcl's own commands."
    return [*lines, "", *_wrap(advice, width)]


def _command_page(command: Command, kind: str, width: int) -> list[str]:
    if kind and command.types:
        forms = command.find_type(kind) or command.find_type(f"-{kind}")
        if forms:
            return _paragraphs(_form_lines(form, width) for form in in_order(forms))
        if not command.forms:
            raise command.unknown_type(kind, 2)
    parts = [_form_lines(form, width) for form in in_order(command.forms)]
    if command.types:
        parts.append(_type_lines(command, width))
    if names := other_names(command):
        parts.append(_wrap(f"Other names: {', '.join(names)}", width, "", "    "))
    return _paragraphs(parts)


def _type_lines(command: Command, width: int) -> list[str]:
    names = sorted(command.types, key=str.lower)
    column = min(max(map(len, names)), width // 4) + 4
    lines = [f"The types of {command.name}:"]
    for name in names:
        label = f"  {name}  "
        if len(label) > column:
            lines.append(label.rstrip())
            label = ""
        lines += _wrap(in_order(command.types[name])[0].summary, width, label.ljust(column), " " * column)
    return [*lines, "", *_wrap(f"For the usage of one: help {command.name} {names[0]}", width)]


def _form_lines(form: Form, width: int) -> list[str]:
    summary = f"{form.summary} For {models_for(form)} models." if form.dimensions else form.summary
    lines = [*wrap_usage(form.usage, width), *_wrap(summary, width, "  ")]
    lines += _paragraphs(_wrap(paragraph, width, "  ") for paragraph in form.details)
    # Continued as Tcl continues a line, so that the example can be pasted.
    example = wrap_usage(form.example, width - 2, "    ")
    return [*lines, "  Example:", *(f"{line} \\" for line in example[:-1]), *example[-1:]]


def _tcl_page(context: Context, name: str, usages: list[str], width: int) -> list[str]:
    lines = [line for usage in usages for line in wrap_usage(usage, width)]
    found = context.tcl.root.commands.get(name)
    if isinstance(found, Ensemble):
        lines += _wrap(f"Subcommands: {', '.join(sorted(found.subcommands))}", width, "  ")
    is_builtin = '" or "'.join(usages) == USAGES.get(name)
    return [*lines, "  A command of Tcl 8.6." if is_builtin else f"  A proc. To read it: info body {name}"]


def _listing(label: str, names: list[str], width: int) -> list[str]:
    return _wrap(" ".join(names), width, label.ljust(_LABEL_WIDTH), " " * _LABEL_WIDTH)


def _paragraphs(parts: Iterable[list[str]]) -> list[str]:
    return [line for part in parts for line in ("", *part)][1:]


def _wrap(text: str, width: int, first: str = "", later: str | None = None) -> list[str]:
    later = first if later is None else later
    return textwrap.wrap(
        text, width, initial_indent=first, subsequent_indent=later, break_long_words=False, break_on_hyphens=False
    )
