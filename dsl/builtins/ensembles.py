"""`namespace ensemble`: a command whose first word chooses one of a namespace's commands."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from dsl.builtins.registry import BUILTINS, INITIALISERS, Ensemble, choose
from dsl.errors import TclError, wrong_arguments
from dsl.evaluation.imports import exported, origin
from dsl.evaluation.scopes import NamedCommand, Namespace
from dsl.values import Value, to_boolean, to_dict, to_list, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

_SETTINGS = ("-map", "-parameters", "-prefixes", "-subcommands", "-unknown")
# As in Tcl, `dict get` is also ::tcl::dict::get, and a script can add subcommands to these.
_EXTENSIBLE = ("array", "binary", "clock", "dict", "encoding", "info", "namespace", "string")


class ScriptEnsemble(NamedCommand):
    def __init__(self, namespace: Namespace) -> None:
        self.namespace = namespace
        self.name = namespace.path
        self.settings: dict[str, Value] = {
            "-map": "",
            "-namespace": namespace.path,
            "-parameters": "",
            "-prefixes": 1,
            "-subcommands": "",
            "-unknown": "",
        }

    def __call__(self, interp: Interp, words: list[Value], name: str = "") -> Value:
        name, parameters = name or self.name, to_list(self.settings["-parameters"])
        count = len(parameters)
        if len(words) <= count:
            raise wrong_arguments(" ".join([name, *map(to_text, parameters), "subcommand ?arg ...?"]))
        word = to_text(words[count])
        chosen = self._choose(word)
        target: list[Value] = []
        if chosen is None and (handler := to_list(self.settings["-unknown"])):
            target = to_list(interp.call([*handler, self.name, *words]))
            chosen = None if target else self._choose(word)
        if chosen is not None:
            target = to_list(to_dict(self.settings["-map"]).get(chosen, [self.namespace.qualify(chosen)]))
        if not target:
            raise self._unknown(word)
        arguments = [*target[1:], *words[:count], *words[count + 1 :]]
        command = interp.find_command(to_text(target[0]))
        if isinstance(command, NamedCommand) and len(target) == 1 and not count:
            return command(interp, arguments, f"{name} {chosen or word}")
        return interp.call([target[0], *arguments])

    def _names(self) -> list[str]:
        names = to_list(self.settings["-subcommands"]) or to_dict(self.settings["-map"]) or exported(self.namespace)
        return sorted({to_text(name) for name in names})

    def _choose(self, word: str) -> str | None:
        names = self._names()
        if word in names:
            return word
        matches = [name for name in names if self.settings["-prefixes"] and name.startswith(word)]
        return matches[0] if len(matches) == 1 else None

    def _unknown(self, word: str) -> TclError:
        names = self._names()
        if not names:
            return TclError(
                f'unknown subcommand "{word}": namespace {self.namespace.path} does not export any commands'
            )
        choices = ", ".join([*names[:-1], f"or {names[-1]}"]) if len(names) > 1 else names[0]
        what = "unknown or ambiguous" if self.settings["-prefixes"] else "unknown"
        return TclError(f'{what} subcommand "{word}": must be {choices}', word=1)


def _setting(interp: Interp, option: str, value: Value) -> Value:
    if option == "-namespace":
        raise TclError("option -namespace is read-only")
    if option == "-prefixes":
        return int(to_boolean(value))
    if option == "-command":
        return value
    if option != "-map":
        return to_list(value)
    targets: dict[str, Value] = {}
    for name, target in to_dict(value).items():
        if not to_list(target):
            raise TclError("ensemble subcommand implementations must be non-empty lists")
        command, *arguments = to_list(target)
        targets[name] = [_qualified(interp, to_text(command)), *arguments]
    return targets


def _qualified(interp: Interp, name: str) -> str:
    return name if name.startswith("::") else interp.frame.namespace.qualify(name)


def _settings(interp: Interp, words: Sequence[Value], extra: str) -> dict[str, Value]:
    options = [choose(word, sorted([*_SETTINGS, extra])) for word in words[::2]]
    return {option: _setting(interp, option, value) for option, value in zip(options, words[1::2], strict=True)}


def _create(interp: Interp, words: Sequence[Value]) -> Value:
    if len(words) % 2:
        raise wrong_arguments("namespace ensemble create ?option value ...?")
    ensemble, settings = ScriptEnsemble(interp.frame.namespace), _settings(interp, words, "-command")
    ensemble.name = _qualified(interp, to_text(settings.pop("-command", ensemble.name)))
    ensemble.settings.update(settings)
    interp.define(ensemble.name, ensemble)
    return ensemble.name


def _find(interp: Interp, name: Value, to_change: bool = False) -> ScriptEnsemble | None:
    home, tail = interp.command_home(to_text(name))
    if home is None:
        return None
    home, tail = origin(home, tail)
    command = home.commands[tail]
    if isinstance(command, Ensemble) and command.name in _EXTENSIBLE:
        ensemble = ScriptEnsemble(interp.root.descend(["tcl", command.name]) or interp.root)
        ensemble.name = home.qualify(tail)
        ensemble.settings["-map"] = {sub: ensemble.namespace.qualify(sub) for sub in command.subcommands}
        if to_change:  # the built-in one is quicker, so it stays until then
            interp.define(ensemble.name, ensemble)
        return ensemble
    return command if isinstance(command, ScriptEnsemble) else None


def _configure(interp: Interp, words: Sequence[Value]) -> Value:
    if len(words) != 2 and len(words) % 2 == 0:
        raise wrong_arguments("namespace ensemble configure cmdname ?-option value ...? ?arg ...?")
    name, ensemble = to_text(words[0]), _find(interp, words[0], to_change=len(words) > 2)
    if ensemble is None:
        known = interp.find_command(name)
        raise TclError(f'"{name}" is not an ensemble command' if known else f'unknown command "{name}"')
    if len(words) == 1:
        return dict(ensemble.settings)
    if len(words) == 2:
        return ensemble.settings[choose(words[1], ensemble.settings)]
    ensemble.settings.update(_settings(interp, words[1:], "-namespace"))
    return ""


def namespace_ensemble(interp: Interp, action: Value, *words: Value) -> Value:
    action = choose(action, ("configure", "create", "exists"), "subcommand")
    if action != "exists":
        return (_create if action == "create" else _configure)(interp, words)
    if len(words) != 1:
        raise wrong_arguments("namespace ensemble exists cmdname")
    return int(isinstance(interp.find_command(to_text(words[0])), Ensemble) or _find(interp, words[0]) is not None)


def _name_subcommands(interp: Interp) -> None:
    tcl = interp.root.children["tcl"]
    for name in _EXTENSIBLE:
        if isinstance(ensemble := BUILTINS[name], Ensemble):
            tcl.children[name] = Namespace(name, tcl)
            tcl.children[name].commands.update(ensemble.subcommands)


INITIALISERS.append(_name_subcommands)
