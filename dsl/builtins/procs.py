"""Procedures."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dsl.builtins.registry import builtin
from dsl.errors import Jump, TclError, wrong_arguments
from dsl.jumps import finish_call
from dsl.scopes import Frame, Namespace, Variable, split_qualified
from dsl.values import Braced, Code, Value, to_list, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp


class Procedure:
    def __init__(self, interp: Interp, name: str, namespace: Namespace, parameters: Value, body: Value) -> None:
        self.name = name
        self.namespace = namespace
        self.parameters = [_parameter(item) for item in to_list(parameters)]
        self.body = body
        self._collects = bool(self.parameters) and self.parameters[-1][0] == "args"
        self._named = self.parameters[:-1] if self._collects else self.parameters
        # A braced body compiles on its first call. Any other takes the place of the `proc` command.
        self._code: Code | None = None if isinstance(body, Braced) else interp.script(body)

    def __call__(self, interp: Interp, words: list[Value]) -> Value:
        frame = Frame(self.namespace, self._bind(words), interp.frame, [self.name, *words])
        site = interp.site
        if self._code is None:
            self._code = interp.script(self.body)
        try:
            return interp.nested(self._code, frame)
        except Jump as jump:
            return finish_call(jump)
        except TclError as error:
            if error.site:
                error.calls.append((f"proc {self.name}, called", site))
            raise

    def _bind(self, words: list[Value]) -> dict[str, Variable]:
        variables = {}
        for index, (name, default) in enumerate(self._named):
            value = words[index] if index < len(words) else default
            if value is None:
                raise self._usage()
            variables[name] = Variable(value)
        if self._collects:
            variables["args"] = Variable(words[len(self._named) :])
        elif len(words) > len(self._named):
            raise self._usage()
        return variables

    def _usage(self) -> TclError:
        names = [name if default is None else f"?{name}?" for name, default in self._named]
        return wrong_arguments(" ".join([self.name, *names, *["?arg ...?"] * self._collects]))


def _parameter(specifier: Value) -> tuple[str, Value | None]:
    fields = to_list(specifier)
    if not fields:
        raise TclError("argument with no name")
    if len(fields) > 2:
        raise TclError(f'too many fields in argument specifier "{to_text(specifier)}"')
    return to_text(fields[0]), fields[1] if len(fields) == 2 else None


@builtin("proc", "name args body")
def proc(interp: Interp, name: Value, parameters: Value, body: Value) -> Value:
    namespaces, tail = interp.namespaces_for(to_text(name))
    if not namespaces:
        raise TclError(f'can\'t create procedure "{to_text(name)}": unknown namespace')
    namespaces[0].commands[tail] = Procedure(interp, to_text(name), namespaces[0], parameters, body)
    interp.commands_changed()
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
    return Procedure(interp, "apply lambdaExpr", namespace, fields[0], fields[1])(interp, list(words))


@builtin("rename", "oldName newName")
def rename(interp: Interp, old: Value, new: Value) -> Value:
    old, new = to_text(old), to_text(new)
    namespaces, tail = interp.namespaces_for(old)
    home = next((namespace for namespace in namespaces if tail in namespace.commands), None)
    if home is None:
        raise TclError(f"can't {'rename' if new else 'delete'} \"{old}\": command doesn't exist")
    if new:
        qualifiers, new_tail = split_qualified(new)
        target = (interp.root if new.startswith("::") else interp.frame.namespace).descend(qualifiers, create=True)
        assert target
        if new_tail in target.commands:
            raise TclError(f'can\'t rename to "{new}": command already exists')
        command = target.commands[new_tail] = home.commands[tail]
        if isinstance(command, Procedure):
            command.name, command.namespace = new, target
    del home.commands[tail]
    interp.commands_changed()
    return ""
