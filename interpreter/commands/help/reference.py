"""The command reference, from the declarations: `python -m interpreter.commands.help.reference` writes it in docs/."""

import re
import textwrap
from itertools import groupby
from pathlib import Path

from interpreter.commands.framework.declarations import Command
from interpreter.commands.framework.forms import Form
from interpreter.commands.help.helping import wrap_usage
from interpreter.commands.help.topics import TOPICS, by_topic, in_order, models_for, other_names

_WIDTH, _PROSE_WIDTH = 100, 120
_GENERATED = "<!-- Generated from the commands' declarations by: python -m interpreter.commands.help.reference -->"
_INTRODUCTION = """\
# Command reference

These pages describe every command that Kingpost adds to Tcl 8.6. `help` shows the same text at the prompt, as in
`help fix` or `help element truss`. [Porting](porting.md) lists the commands and types of OpenSees that Kingpost lacks.

## How to read an entry

Each entry has a line of usage, a description and an example. Most examples are for a plane frame that already has
nodes 1 to 3 and elements 1 and 2.

| In a usage | Meaning |
|---|---|
| `E` | Write a value in its place. |
| `-mass mass` | This is an option. Write the word with the dash as it is, and then the value. |
| `?a?` | This part may be left out. Do not type the question marks. |
| `a\\|b` | Write one of these words. |
| `a ...` | Write as many values as you need. |

The descriptions use these words.

| Word | Meaning |
|---|---|
| tag | The whole number that names a node, an element, a material or another part. |
| `node`, `material`, `section`, `transf` | The tag of a node, a material, a section or a `geomTransf`. |
| `i`, `j` | The tags of an element's first and second nodes. |
| `dof` | A node's degree of freedom. In a plane frame, 1 is along x, 2 is along y and 3 is the rotation. |
| member | A beam or a column. |
| station | An integration point of a member or a shell, where its section is evaluated. |
| tangent | The stiffness in the present state. |
| commit | To accept a state as the start of the next step. |
| envelope of a material | The curve that it follows if it is loaded one way only. It is also called the backbone. |
| envelope of results | Their least and greatest values. |
| query | A command that returns a result, such as `nodeDisp 3 2`. |
| round-off | The small error of a computer's arithmetic, at about the 16th digit. |"""


def pages() -> dict[str, str]:
    """The index and the pages that it leads to, by their paths under docs/."""
    topics = {name: commands for name, commands in by_topic().items() if name in TOPICS}
    index = [_INTRODUCTION]
    for name, commands in topics.items():
        page = f"reference/{TOPICS[name].page}.md"
        index += f"## {name}", TOPICS[name].about, _links({c.name: c.name for c in commands}, page)
    blocks = {"reference.md": index}
    for page in dict.fromkeys(TOPICS[name].page for name in topics):
        blocks[f"reference/{page}.md"] = _page_blocks({n: c for n, c in topics.items() if TOPICS[n].page == page})
    return {path: "\n\n".join([*parts, _GENERATED]) + "\n" for path, parts in blocks.items()}


def _page_blocks(topics: dict[str, list[Command]]) -> list[str]:
    *first, last = (name.lower() for name in topics)
    blocks = [f"# Reference: {' and '.join(filter(None, [', '.join(first), last]))}"]
    blocks.append("The [index](../reference.md) lists all the commands, and says how to read an entry.")
    for name, commands in topics.items():
        # Worded so that no topic's heading takes the anchor of a command, such as `model` or `analysis`.
        blocks += f"## {name}: commands", TOPICS[name].about, _links({c.name: c.name for c in commands})
        blocks += [block for command in commands for block in _command_blocks(command)]
    return blocks


def _command_blocks(command: Command) -> list[str]:
    blocks = [f"### {command.name}", *_also_called(other_names(command))]
    if len(command.types) > 3:
        blocks.append(_links({kind: f"{command.name} {kind}" for kind in sorted(command.types, key=str.lower)}))
    for name, forms in groupby(in_order(command.all_forms()), key=lambda form: form.name):
        if name != command.name:
            blocks += f"#### {name}", *_also_called(other_names(command, name.partition(" ")[2]))
        blocks += [block for form in forms for block in _form_blocks(form)]
    return blocks


def _also_called(names: list[str]) -> list[str]:
    return [f"Other names: {', '.join(f'`{name}`' for name in names)}."] * bool(names)


def _form_blocks(form: Form) -> list[str]:
    notes = [f"This form is for {models_for(form)} models."] * bool(form.dimensions)
    notes += ["OpenSees does not have it."] * form.extension
    if form.unsupported:
        notes.append(f"Kingpost does not support {', '.join(f'`{option}`' for option in form.unsupported)}.")
    usage = "\n".join(wrap_usage(form.usage, _WIDTH))
    paragraphs = [" ".join([form.summary, *notes]), *form.details]
    return [f"```\n{usage}\n```", *map(_escaped, paragraphs), f"Example: `{form.example}`"]


def _links(headings: dict[str, str], page: str = "") -> str:
    """`headings` are by the text of the link to each."""
    links = ", ".join(f"[{text}]({page}#{heading.lower().replace(' ', '-')})" for text, heading in headings.items())
    return textwrap.fill(links, _PROSE_WIDTH, break_long_words=False, break_on_hyphens=False)


def _escaped(prose: str) -> str:
    """Outside backquotes, a formula's * and < are not markup."""
    return re.sub(r"`[^`]*`|([*<])", lambda match: f"\\{match[1]}" if match[1] else match[0], prose)


if __name__ == "__main__":
    Path("docs/reference").mkdir(exist_ok=True)
    for path, text in pages().items():
        Path("docs", path).write_bytes(text.encode())
