"""Methods that scripts define, and the commands that work inside them: `self`, `next` and `nextto`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dsl.builtins.procs import Procedure
from dsl.builtins.registry import choose
from dsl.builtins.variables import link, namespace_variable
from dsl.errors import TclError, not_supported
from dsl.objects.model import CONSTRUCTOR, DESTRUCTOR, Call, Step, World
from dsl.values import Code, Value, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp


class ScriptMethod(Procedure):
    """A proc that runs in the namespace of whichever object it is called on."""

    _hot: Code | None = None

    def invoke(self, interp: Interp, call: Call, words: list[Value]) -> Value:
        self.namespace, self._called_as, self._call = call.target.namespace, call.words, call
        result: Value = self.__call__(interp, words, to_text([*call.words]))
        return result

    def _warming(self, interp: Interp) -> Code:
        """It never counts as warm, so that each call comes through here."""
        code, call = self._hot or super()._warming(interp), self._call
        if self._is_warm:
            self._hot, self._is_warm = code, False

        def run() -> Value:
            for name in call.steps[0].layer.variables:
                if name not in interp.variables:
                    link(interp, name, namespace_variable(interp, call.target.namespace, name, "access"))
            calls, frame = call.target.world.calls, interp.frame
            calls[frame] = call
            try:
                return code()
            finally:
                del calls[frame]

        return run


class Forward:
    """A method that hands its arguments to a command, which is sought from the object's namespace."""

    def __init__(self, prefix: list[Value]) -> None:
        self.prefix = prefix

    def invoke(self, interp: Interp, call: Call, words: list[Value]) -> Value:
        name = to_text(self.prefix[0])
        if not name.startswith("::") and interp.command_home(inner := call.target.namespace.qualify(name))[0]:
            name = inner
        return interp.nested(lambda: interp.call([name, *self.prefix[1:], *words]))


def world_of(interp: Interp) -> World:
    assert interp.object_world
    return interp.object_world


def _running(interp: Interp, command: str) -> Call:
    if (call := world_of(interp).calls.get(interp.frame)) is None:
        raise TclError(f"{command} may only be called from inside a method", code="TCL OO CONTEXT_REQUIRED")
    return call


def _go_on(interp: Interp, call: Call, steps: list[Step], words: tuple[Value, ...]) -> Value:
    """The next method has the same caller as this one, for `upvar`."""
    if not steps:
        name = call.steps[0].name
        kind = name.strip("<>") if name in (CONSTRUCTOR, DESTRUCTOR) else "method"
        raise TclError(f"no next {kind} implementation", code="TCL OO NOTHING_NEXT")
    return interp.nested(lambda: Call(call.target, steps, ("next",)).run(interp, [*words]), interp.frame.caller)


def next_(interp: Interp, *words: Value) -> Value:
    call = _running(interp, "next")
    return _go_on(interp, call, call.steps[1:], words)


def nextto(interp: Interp, name: Value, *words: Value) -> Value:
    call, wanted = _running(interp, "nextto"), world_of(interp).class_named(name)
    for at, step in enumerate(call.steps):
        if at and step.layer is wanted and not step.is_filter:
            return _go_on(interp, call, call.steps[at:], words)
    raise TclError(f'method implementation by "{to_text(name)}" not reachable from here')


def self_(interp: Interp, question: Value = "object") -> Value:
    call = _running(interp, "self")
    step, questions = (
        call.steps[0],
        ("call", "caller", "class", "filter", "method", "namespace", "next", "object", "target"),
    )
    match question := choose(question, questions, "subcommand"):
        case "object":
            return call.target.name
        case "namespace":
            return call.target.namespace.path
        case "method":
            return step.name
        case "class":
            if step.layer is call.target.own:
                raise TclError("method not defined by a class")
            return step.layer.owner.name
        case "next":
            return [word for later in call.steps[1:2] for word in (later.layer.owner.name, later.name)]
        case "target":
            if not step.is_filter:
                raise TclError("not inside a filtering context")
            filtered = next(later for later in call.steps if not later.is_filter)
            return [filtered.layer.owner.name, filtered.name]
    raise not_supported(f"self {question}", "`self next` and `self target` tell which method comes next.")
