"""Procedures."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from dsl import hot
from dsl.builtins.registry import builtin
from dsl.errors import OK, Jump, TclError, wrong_arguments
from dsl.evaluation.imports import imports_of
from dsl.evaluation.jumps import finish_call
from dsl.evaluation.scopes import Frame, NamedCommand, Namespace, TclCommand, Variable, split_element, split_qualified
from dsl.values import Braced, Code, Value, to_list, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp


class Procedure(NamedCommand):
    # The first words of `info level`, if they are not its name.
    _called_as: tuple[Value, ...] = ()

    def __init__(self, interp: Interp, name: str, namespace: Namespace, parameters: Value, body: Value) -> None:
        self.name = name
        self.namespace = namespace
        self.parameters = [_parameter(item) for item in to_list(parameters)]
        self.body = body
        self._collects = bool(self.parameters) and self.parameters[-1][0] == "args"
        self._named = self.parameters[:-1] if self._collects else self.parameters
        # A braced body compiles on its first call. Any other takes the place of the `proc` command.
        self._code: Code | None = None if isinstance(body, Braced) else interp.script(body)
        self._calls, self._is_warm = 0, False

    def __call__(self, interp: Interp, words: list[Value], name: str = "", follows_tail: bool = True) -> Any:
        """Without `follows_tail`, it gives its frame too."""
        named, variables, site = self._named, {}, interp.site
        if named or not self._collects:
            variables = self._bound(words, name or self.name)
        if self._collects:
            variables["args"] = Variable(words[len(named) :])
        frame = Frame(self.namespace, variables, interp.frame, [*(self._called_as or (name or self.name,)), *words])
        code = (self._is_warm and self._code) or self._warming(interp)
        try:
            result = interp.nested(code, frame)
        except Jump as jump:
            result = finish_call(jump)
        except TclError as error:
            if error.site:
                error.calls.append((f"proc {self.name}, called", site))
            raise
        finally:
            if frame.has_traces and interp.tracer:
                interp.tracer.leave(frame)
        if not follows_tail:
            return result, frame
        while frame.tailcall:
            name, words = to_text(frame.tailcall[0]), frame.tailcall[1:]
            command = _command_seen_from(interp, frame, name)
            if not isinstance(command, Procedure):
                return command(interp, words)
            result, frame = command(interp, words, name, follows_tail=False)
        return result

    @property
    def signature(self) -> Value:
        """Its parameters as `proc` takes them."""
        return [[name] if default is None else [name, default] for name, default in self.parameters]

    def _warming(self, interp: Interp) -> Code:
        code = self._code = self._code or interp.script(self.body)
        self._calls += 1
        if self._calls >= hot.RUNS_BEFORE_TRANSLATION:
            self._is_warm = True
            if isinstance(self.body, Braced):
                code = self._code = self.body.compiler.translated(code, is_procedure=True)
        return code

    def _bound(self, words: list[Value], called: str) -> dict[str, Variable]:
        variables = {}
        for index, (name, default) in enumerate(self._named):
            value = words[index] if index < len(words) else default
            if value is None:
                raise self._usage(called)
            variables[name] = Variable(value)
        if len(words) > len(self._named) and not self._collects:
            raise self._usage(called)
        return variables

    def _usage(self, called: str) -> TclError:
        names = [name if default is None else f"?{name}?" for name, default in self._named]
        return wrong_arguments(" ".join([called, *names, *["?arg ...?"] * self._collects]))


class Lambda(Procedure):
    def __init__(self, interp: Interp, whole: Value, namespace: Namespace, parameters: Value, body: Value) -> None:
        super().__init__(interp, "apply lambdaExpr", namespace, parameters, body)
        self._called_as = "apply", whole


def _command_seen_from(interp: Interp, frame: Frame, name: str) -> TclCommand:
    here = interp.frame
    interp.enter(frame)
    try:
        found = interp.find_command(name)
        return found if isinstance(found, Procedure) else interp.resolve(name)
    finally:
        interp.enter(here)


def _parameter(specifier: Value) -> tuple[str, Value | None]:
    fields = to_list(specifier)
    if not fields or fields[0] == "":
        raise TclError("argument with no name")
    if len(fields) > 2:
        raise TclError(f'too many fields in argument specifier "{to_text(specifier)}"')
    name = to_text(fields[0])
    if split_element(name)[1] is not None:
        raise TclError(f'formal parameter "{name}" is an array element')
    if "::" in name:
        raise TclError(f'formal parameter "{name}" is not a simple name')
    return name, fields[1] if len(fields) == 2 else None


@builtin("proc", "name args body")
def proc(interp: Interp, name: Value, parameters: Value, body: Value) -> Value:
    name = to_text(name)
    qualifiers, tail = split_qualified(name)
    home = interp.base_of(name).descend(qualifiers)
    if home is None:
        raise TclError(f'can\'t create procedure "{name}": unknown namespace', word=1)
    interp.replace_command(home, tail, Procedure(interp, name, home, parameters, body))
    return ""


@builtin("apply", "lambdaExpr ?arg ...?")
def apply(interp: Interp, function: Value, *words: Value) -> Value:
    fields = to_list(function)
    if len(fields) not in (2, 3):
        raise TclError(f'can\'t interpret "{to_text(function)}" as a lambda expression')
    path = to_text(fields[2]) if len(fields) == 3 else ""
    namespace = interp.root.descend(path.split("::"))
    if namespace is None:
        raise TclError(f'namespace "::{path.lstrip(":")}" not found')
    result: Value = Lambda(interp, function, namespace, fields[0], fields[1])(interp, list(words))
    return result


@builtin("tailcall", "?command? ?arg ...?")
def tailcall(interp: Interp, *words: Value) -> Value:
    if not interp.frame.is_procedure:
        raise TclError("tailcall can only be called from a proc, lambda or method")
    interp.frame.tailcall = list(words)
    raise Jump(OK, "", 1)


@builtin("rename", "oldName newName")
def rename(interp: Interp, old: Value, new: Value) -> Value:
    old, new = to_text(old), to_text(new)
    home, tail = interp.command_home(old)
    if home is None:
        raise TclError(f"can't {'rename' if new else 'delete'} \"{old}\": command doesn't exist")
    if not new:
        interp.delete_command(home, tail)
        return ""
    qualifiers, new_tail = split_qualified(new)
    target = interp.base_of(new).descend(qualifiers, create=True)
    assert target
    if new_tail in target.commands:
        raise TclError(f'can\'t rename to "{new}": command already exists')
    command = target.commands[new_tail] = home.commands[tail]
    if isinstance(command, Procedure):
        command.name, command.namespace = new, target
    elif isinstance(command, NamedCommand):
        command.moved(target, new_tail)
    for _, _, imported in imports_of(interp.root, (home, tail)):
        imported.source = target, new_tail
    if interp.command_tracer:
        interp.command_tracer.renamed((home, tail), (target, new_tail))
    home.commands.pop(tail, None)
    interp.commands_changed()
    return ""
