"""What can come next in the command being typed, and its usage. Both are read from the declarations."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document

from dsl.builtins.procs import Procedure
from dsl.builtins.registry import USAGES, Ensemble
from dsl.values.listtext import unescape
from interpreter.commands import all_commands
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import Command
from interpreter.commands.framework.forms import Form
from interpreter.commands.framework.signatures import Parameter
from interpreter.commands.help.helping import lacking, tcl_usages
from interpreter.repl.partial_input import Scan

_VARIABLE = re.compile(r"(?<!\\)\$\{?([\w:]*)(?:\(([^()\s$]*))?\Z")
_TAKE_FILES = ("source", "save", "open", "cd", "file", "glob")
_TAKE_VARIABLES = ("set", "unset", "incr", "append", "lappend", "lset", "global", "parray")
_FILE_OPTION = re.compile(r"file\w*|csv|json|xml|binary", re.I)

# Each name, and what the menu says beside it.
Offers = dict[str, str]


class CommandCompleter(Completer):
    def __init__(self, context: Context) -> None:
        self._context, self._tcl = context, context.tcl
        self._commands = all_commands()

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterable[Completion]:
        text = document.text_before_cursor
        scan = Scan(text)
        if scan.in_comment:
            return []
        if variable := _VARIABLE.search(text[-200:]):
            name, key = variable.groups()
            return _matching(name, self._variables()) if key is None else _matching(key, self._keys(name))
        level = scan.levels[-1]
        *before, typed = level.words
        if level.closer == '"':
            return self._files(typed, quoted=True) if self._wants_file(scan.levels[-2].words[:-1]) else []
        if self._wants_file(before) and not typed.startswith("-"):
            return self._files(typed, quoted=False)
        return _matching(typed, self._after(before, typed) if before else self._command_names())

    def usage(self, text: str) -> str:
        """That of the innermost command that the text ends in."""
        for level in reversed(Scan(text).levels):
            words = level.words
            if usages := tcl_usages(self._context, words[0]):
                return usages[0]
            if command := self._commands.get(words[0]):
                forms, rest = self._forms(command, words[1:])
                if not forms:
                    lead = f"{command.name} -ele tag ... {command.type_option}" if command.type_option else command.name
                    return f"{lead} {'|'.join(sorted(command.types, key=str.lower))}"
                placed = [*enumerate(filter(None, rest))]
                return min(forms, key=lambda form: form.misfit(form.sort([*placed]))[1]).usage
        return ""

    def _command_names(self) -> Offers:
        commands, missing = self._tcl.root.commands, lacking()
        offers = {name: self._summary(name) for name in commands if name not in missing}
        for namespace in self._tcl.root.walk():
            procs = [name for name, command in namespace.commands.items() if isinstance(command, Procedure)]
            offers |= {namespace.qualify(name)[2:]: "proc" for name in procs}
        return offers

    def _summary(self, name: str) -> str:
        command = self._commands.get(name)
        return USAGES.get(name, "") if command is None else command.forms[0].summary if command.forms else ""

    def _variables(self) -> Offers:
        return {
            prefix + name: ""
            for namespace in self._tcl.root.walk()
            for name, variable in namespace.variables.items()
            for prefix in (namespace.qualify(""), namespace.qualify("")[2:])
            if variable.exists
        }

    def _keys(self, array: str) -> Offers:
        variable = self._tcl.find(array)
        return {f"{key})": "" for key, item in ((variable and variable.plain.elements) or {}).items() if item.exists}

    def _after(self, before: list[str], typed: str) -> Offers:
        name, *words = before
        found, command = self._tcl.root.commands.get(name), self._commands.get(name)
        if name == "help" and not words:
            return self._command_names()
        if name == "help":
            return _types(self._commands[words[0]]) if len(words) == 1 and words[0] in self._commands else {}
        if isinstance(found, Ensemble) and not words:
            return dict.fromkeys(found.subcommands, "")
        if name in _TAKE_VARIABLES and not words:
            return self._variables()
        if command is None or isinstance(found, Procedure):
            return {}
        forms, rest = self._forms(command, words)
        offers = {choice: "" for form in forms for choice in self._next_words(form, rest, typed)}
        if words[-1:] == ([command.type_option] if command.type_option else []):
            return offers | _types(command)
        if command.type_option and not forms:
            options = [option for form in command.all_forms() for option in form.signature.options]
            shared = [option for option in options if options.count(option) == len(command.all_forms())]
            return {option: "" for option in (*shared, command.type_option) if option not in words}
        return offers

    def _forms(self, command: Command, words: list[str]) -> tuple[list[Form], list[str]]:
        """The forms that the words may be heading for, and the words without the type."""
        at = words.index(command.type_option) + 1 if command.type_option and command.type_option in words else 0
        typed = command.find_type(words[at]) if at < len(words) else None
        forms, ndm = typed or command.forms, self._context.domain.ndm
        suitable = [form for form in forms if not form.dimensions or ndm in form.dimensions]
        return suitable or forms, words[:at] + words[at + 1 :] if typed else words

    def _next_words(self, form: Form, words: list[str], typed: str) -> Iterable[str]:
        signature, found = form.signature, form.sort([*enumerate(words)])
        for option, number, values in found.options.values():
            if number + len(values) == len(words) - 1 and len(values) < len(option.kinds):
                return self._values(option, len(values))
        following = [*signature.positional[len(found.positional) :], signature.rest][0]
        choices = self._values(following, 0) if following else []
        if choices and not typed.startswith("-"):
            return choices
        return [
            spelling
            for spelling, option in signature.options.items()
            if spelling not in form.synonyms and option.name not in found.options
        ]

    def _values(self, parameter: Parameter, index: int) -> list[str]:
        domain = self._context.domain
        return [*domain.cases, *domain.combinations] if parameter.name == "case" else [*parameter.kinds[index].choices]

    def _wants_file(self, before: list[str]) -> bool:
        if not before:
            return False
        if before[0] in _TAKE_FILES:
            return before != ["file"] and (before[0] != "open" or len(before) == 1)
        return before[-1][0] == "-" and bool(_FILE_OPTION.fullmatch(before[-1][1:]))

    def _files(self, typed: str, quoted: bool) -> Iterator[Completion]:
        last = typed.rpartition("/")[2]
        start, names = unescape(last), []
        with suppress(OSError, ValueError), os.scandir(self._tcl.path(unescape(typed.removesuffix(last)))) as entries:
            names = sorted(entry.name + "/" * entry.is_dir() for entry in entries if entry.name.startswith(start))
        for name in names:
            if name.isprintable() and (start or not name.startswith(".")):
                escaped = re.sub(r'[][$"\\]' if quoted else r'[][$"\\{}; ]', r"\\\g<0>", name)
                yield Completion(escaped, -len(last), display=name)


def _types(command: Command) -> Offers:
    return {name: forms[0].summary for name, forms in command.types.items()}


def _matching(typed: str, offers: Offers) -> list[Completion]:
    """Case is ignored only if nothing starts exactly as typed."""
    names = [name for name in offers if name.startswith(typed) and (typed or not name.startswith("::"))]
    names = names or [name for name in offers if name.lower().startswith(typed.lower())]
    return [Completion(name, -len(typed), display_meta=offers[name]) for name in sorted(names, key=str.lower)]
