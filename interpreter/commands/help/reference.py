"""The command reference, from the declarations: `python -m interpreter.commands.help.reference > docs/reference.md`."""

import re
import sys
from itertools import groupby

from interpreter.commands.framework.declarations import Command
from interpreter.commands.framework.forms import Form
from interpreter.commands.help.helping import wrap_usage
from interpreter.commands.help.topics import by_topic, in_order, models_for, other_names

_WIDTH = 100
_INTRODUCTION = """\
# Command reference

Every command that Kingpost adds to Tcl 8.6. `help` shows the same text at the prompt.

In a usage, `?x?` is optional, `a|b` is a choice, and `...` is any number more. Most examples are for a plane frame
with nodes 1 to 3 and elements 1 and 2.

This page is generated from the commands' declarations. To bring it up to date:

```sh
python -m interpreter.commands.help.reference > docs/reference.md
```"""


def reference() -> str:
    topics = by_topic()
    contents = ["| Topic | Commands |", "|---|---|"]
    body = []
    for topic, commands in topics.items():
        links = ", ".join(f"[{command.name}](#{command.name.lower()})" for command in commands)
        contents.append(f"| {topic} | {links} |")
        # Worded so that no topic's heading takes the anchor of a command, such as `model` or `analysis`.
        body.append(f"## {topic}" if " " in topic else f"## {topic}: commands")
        body += [block for command in commands for block in _command_blocks(command)]
    return "\n\n".join([_INTRODUCTION, "\n".join(contents), *body]) + "\n"


def _command_blocks(command: Command) -> list[str]:
    blocks = [f"### {command.name}"]
    if names := other_names(command):
        blocks.append(f"Other names: {', '.join(f'`{name}`' for name in names)}.")
    for name, forms in groupby(in_order(command.all_forms()), key=lambda form: form.name):
        if name != command.name:
            blocks.append(f"#### {name}")
        blocks += [block for form in forms for block in _form_blocks(form)]
    return blocks


def _form_blocks(form: Form) -> list[str]:
    notes = [f"For {models_for(form)} models."] * bool(form.dimensions) + ["Not in OpenSees."] * form.extension
    if form.unsupported:
        notes.append(f"Not supported: {', '.join(f'`{option}`' for option in form.unsupported)}.")
    usage = "\n".join(wrap_usage(form.usage, _WIDTH))
    prose = " ".join(filter(None, [form.summary, form.details, *notes]))
    return [f"```\n{usage}\n```", _escaped(prose), f"Example: `{form.example}`"]


def _escaped(prose: str) -> str:
    """Outside backquotes, a formula's * and < are not markup."""
    return re.sub(r"`[^`]*`|([*<])", lambda match: f"\\{match[1]}" if match[1] else match[0], prose)


if __name__ == "__main__":
    sys.stdout.buffer.write(reference().encode())
