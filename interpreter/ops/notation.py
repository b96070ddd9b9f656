"""Usages, examples and remedies, rewritten from Tcl's notation into Python's."""

from __future__ import annotations

import re

from dsl.values import as_number
from dsl.values.listtext import split_list

# Remedies that make sense in Tcl alone.
_OF_TCL = re.compile(r"For a variable, write \$.*|Arithmetic needs expr: .*|In Tcl a leading zero.*")
_REWORDED = {
    "`help` lists": "ops.help() lists",
    "Write: section Fiber tag { patch ... }": "Call ops.section('Fiber', tag) first.",
    "Write: pattern MultipleSupport tag { ... }": "Call ops.pattern('MultipleSupport', tag) first.",
    "For example: {dead 1.2 live 1.6}": "For example: {'dead': 1.2, 'live': 1.6}",
    "For example: {2 1}": "For example: (2, 1)",
}


def in_python(remedy: str) -> str:
    for tcl, python in _REWORDED.items():
        remedy = remedy.replace(tcl, python)
    remedy = re.sub(r"`help (\w+)` lists", r"ops.help('\1') lists", remedy)
    remedy = _OF_TCL.sub("Give the number itself, without quotes.", remedy)
    remedy = re.sub(
        r"(?<=Usage: )(?!ops\.).*", lambda usage: ", or ".join(map(usage_of, usage[0].split(", or "))), remedy
    )
    return re.sub(r"\b(Add: |Use: |with: )([a-z]\w*(?: [-\w.]+)+)$", lambda told: told[1] + usage_of(told[2]), remedy)


def usage_of(usage: str) -> str:
    """From `element truss tag ?-rho x?` comes `ops.element('truss', tag, ['-rho', x])`. Brackets mean optional."""
    from interpreter.commands import all_commands

    name, *words = usage.split()
    command = all_commands().get(name)
    parts: list[str] = []
    for number, word in enumerate(words):
        bare = word.strip("?")
        is_type = number == 0 and command is not None and command.find_type(bare) is not None
        if is_type or re.match(r"-[A-Za-z]", bare) or "|" in bare:
            bare = "|".join(map(repr, bare.split("|")))
        parts.append("[" * word.startswith("?") + bare + "]" * word.endswith("?"))
    return f"ops.{name}({', '.join(parts)})"


def example_of(example: str) -> list[str]:
    """The Python statements for some Tcl commands."""
    return [line for command in re.split(r";(?![^{]*})", example) if command.strip() for line in _statements(command)]


def _statements(command: str) -> list[str]:
    if assignment := re.fullmatch(r"\s*set (\w+) \[(.*)\]", command):
        return [f"{assignment[1]} = {_statements(assignment[2])[0]}"]
    name, *words = split_list(command)
    if name == "recv":
        return [f"{words[-1]} = {_call(name, words[:-1])}"]
    has_body = command.rstrip().endswith("}")
    if has_body and name in ("pattern", "section"):
        return [_call(name, words[:-1]), *example_of(words[-1])]
    if has_body and name == "loadCase" and words[1:-1] in ([], ["-patterned"]):
        return [f"with {_call(name, words[:-1])}:", *(f"    {line}" for line in example_of(words[-1]))]
    if has_body and (name in ("envelope", "track") or words[-2:-1] == ["-query"]):
        return [_call(name, words[:-1], f"lambda: {example_of(words[-1])[0]}")]
    if "influence" in (name, *words[:1]) and name in ("influence", "plot"):
        at = int(name == "plot")
        query = f"lambda: {example_of(words[at])[0]}"
        return [_call(name, words[:at], query, _call(name, words[at + 1 :]).partition("(")[2][:-1])]
    return [_call("printModel" if name == "print" else name, words)]


def _call(name: str, words: list[str], *last: str) -> str:
    from interpreter.ops.names import OPENSEESPY

    arguments = []
    for word in words:
        items = [
            item.lstrip("$") if item[0] == "$" or as_number(item) is not None else repr(item) for item in word.split()
        ]
        arguments += items if name in OPENSEESPY or len(items) == 1 else [f"[{', '.join(items)}]"]
    return f"ops.{name}({', '.join([*arguments, *last])})"
