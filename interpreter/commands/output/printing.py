"""OpenSees' `print`."""

from typing import TypeVar

from dsl.errors import TclError, printable
from dsl.values import as_number, to_list, to_text
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Word, is_option
from interpreter.domain.model import Table
from interpreter.errors import tag_ranges
from interpreter.output.files import append, write_whole

T = TypeVar("T")
_SUBJECTS = {"node": "node", "ele": "ele", "element": "ele", "integrator": "integrator", "algorithm": "algorithm"}
_USAGE = "Usage: print ?-JSON? ?-file name? ?-node|-ele? ?-flag n? ?tag ...?"


@command(
    "print",
    aliases=("printModel",),
    synonyms={"-element": "-ele", "-json": "-JSON"},
    shown={"-flag": "n", "tags": "", "...": "?tag ...?"},
    example="print -node 2 3",
)
def print_(
    context: Context,
    *tags: Word,
    file: str = "",
    JSON: bool = False,
    node: bool = False,
    ele: bool = False,
    flag: int = 0,
) -> None:
    """Print the model, or some nodes or elements, in OpenSees' layout. `show` gives tables.

    Text is added to the end of the file, and -JSON replaces it. -flag 1 gives a node, a bar or a spring one line.
    The dashes of -node and -ele, and the word -file, may be left out.
    """
    from interpreter.output.printing import model_json, printout

    subjects = {name for name, given in (("node", node), ("ele", ele)) if given}
    numbers: list[int] = []
    words = iter(map(to_text, tags))
    for word in words:
        if word.removeprefix("-") in _SUBJECTS:
            subjects.add(_SUBJECTS[word.removeprefix("-")])
        elif word == "JSON":
            JSON = True
        elif word == "file":
            file = next(words, word)
        elif word == "flag":
            flag = _whole_numbers(next(words, "0") or "0")[0]
        elif is_option(word):
            raise TclError(f"print has no option {word}", _USAGE, near=word)
        elif not file and not numbers and (not subjects or as_number((word.split() or ["0"])[0]) is None):
            file = word
        else:
            numbers += _whole_numbers(word)
    if numbers and not subjects:
        raise TclError("print needs -node or -ele before its tags", _USAGE)

    state, domain, everything = context.state, context.domain, not subjects
    nodes = _chosen(context, domain.nodes, numbers) if "node" in subjects or (JSON and everything) else []
    elements = _chosen(context, domain.elements, numbers) if "ele" in subjects or (JSON and everything) else []
    if JSON:
        _put(context, model_json.model_json(domain, nodes, elements), file)
        return
    lines = [*printout.node_lines(state, nodes, flag), *printout.element_lines(state, elements, flag)]
    for name in sorted(subjects - {"node", "ele"}):
        chosen = getattr(context.analysis.settings, name)
        lines += (
            [f"\t {type(chosen).__name__.removesuffix('Algorithm')} - current time: {state.time:g}"] if chosen else []
        )
    text = "".join(f"{line}\n" for line in (printout.domain_lines(state, flag) if everything else lines))
    if file:
        append(context.tcl.path(file), text)
        context.tcl.channels.wrote_file = True
    else:
        context.print(printable(text))


def _whole_numbers(word: str) -> list[int]:
    numbers = [as_number(item) for item in to_list(word)]
    if any(number is None or number % 1 for number in numbers):
        raise TclError(f'print needs a whole number, not "{word[:60]}"', _USAGE, near=word)
    return [int(number) for number in numbers if number is not None]


def _chosen(context: Context, table: Table[T], tags: list[int]) -> list[T]:
    if missing := {tag for tag in tags if tag not in table}:
        context.warn(f"print leaves out {table.noun} {tag_ranges(missing)}, which the model does not have")
    return [table[tag] for tag in tags or sorted(table) if tag in table]


def _put(context: Context, text: str, file: str) -> None:
    if file:
        write_whole(context.tcl.path(file), text)
        context.tcl.channels.wrote_file = True
    else:
        context.print(text)
