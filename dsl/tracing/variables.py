"""Traces on variables."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple

from dsl.errors import Jump, TclError, not_supported
from dsl.evaluation.scopes import Frame, Namespace, Variable, split_element
from dsl.tracing.callbacks import Trace, remove_first
from dsl.values import Value, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

_VERBS = {"read": "read", "write": "set", "array": "trace array"}
_CONTENT = ("value", "elements", "_order", "_maybe_unset")


class _Tracing(NamedTuple):
    plain: Variable
    # The newest comes first.
    traces: list[Trace]


class TracedVariable(Variable):
    """What a variable turns into while it has traces, in place, since any number of names may be linked to it.

    Its content moves to `plain`. It seems to be an empty array, which no fast path reads or sets.
    """

    __slots__ = ()
    value: Any = property(lambda self: None)
    elements: Any = property(lambda self: {})

    @property
    def plain(self) -> Variable:
        tracing: _Tracing = self.tracing
        return tracing.plain

    @property
    def exists(self) -> bool:
        return self.plain.exists

    def clear(self) -> None:
        self.plain.clear()


def _move(source: Variable, target: Variable) -> None:
    """The class goes along, since a host may be watching the variable by means of one."""
    kind, source.__class__, target.__class__ = type(source), Variable, Variable
    for name in _CONTENT:
        setattr(target, name, getattr(source, name))
        setattr(source, name, None)
    target.__class__ = kind


def _traces(variable: Variable | None) -> list[Trace]:
    return variable.tracing.traces if type(variable) is TracedVariable else []


def _strip(variable: Variable) -> list[Trace]:
    """Make it a plain variable again, and give the traces that it had."""
    traces = _traces(variable)
    if type(variable) is TracedVariable:
        _move(variable.plain, variable)
        del variable.tracing
    for trace in traces:
        trace.is_removed = True
    return traces


class _Unsetting(NamedTuple):
    name: str
    key: str
    traces: list[Trace]


def _strip_whole(variable: Variable, name: str, index: str = "") -> list[_Unsetting]:
    """The calls that are due when a variable goes, with any elements."""
    calls = [_Unsetting(name, index, _strip(variable))]
    elements = variable.elements or {}
    if any(type(element) is TracedVariable for element in elements.values()):
        calls += [_Unsetting(name, key, _strip(elements[key])) for key in variable.order()]
    return calls


class VariableTracer:
    """Takes over each use of a name that involves a trace, from the first trace on."""

    def __init__(self, interp: Interp) -> None:
        self._interp = interp
        # Those whose traces are running, and are not called again meanwhile.
        self._busy: set[Variable] = set()

    def add(self, name: str, trace: Trace) -> None:
        variable = self._interp.variable(name, "trace")
        if variable is self._interp.precision:
            raise not_supported("a trace on tcl_precision", "Use `format` to choose the digits of a number.")
        if type(variable) is not TracedVariable:
            _move(variable, plain := Variable())
            variable.tracing, variable.__class__ = _Tracing(plain, []), TracedVariable
        _traces(variable).insert(0, trace)
        # Through `upvar`, it may belong to any caller.
        frame: Frame | None = self._interp.frame
        while frame:
            frame.has_traces, frame = True, frame.caller

    def remove(self, name: str, operations: tuple[str, ...], command: Value) -> None:
        variable = self._interp.find(name)
        remove_first(_traces(variable), operations, command)
        if variable and not _traces(variable):
            _strip(variable)

    def traces_on(self, name: str) -> list[Trace]:
        return _traces(self._interp.find(name))

    def covers(self, name: str) -> bool:
        """Whether the variable has traces, or the array of which it is an element."""
        base, index = split_element(name)
        whole = self._interp.find(base)
        if whole is None or index is None or type(whole) is TracedVariable:
            return type(whole) is TracedVariable
        return whole.elements is not None and type(whole.elements.get(index)) is TracedVariable

    def read(self, name: str) -> Variable | None:
        """Call the read traces, and give what then holds the value."""
        base, index = split_element(name)
        whole = self._interp.find(base)
        if whole is None or (index is not None and whole.plain.elements is None):
            return None
        variable = self._interp.variable(name)
        try:
            self._call("read", name, variable)
            if variable.exists:
                return variable.plain
        finally:
            if index is not None and not variable.exists and not _traces(variable) and variable not in self._busy:
                del variable  # the element was made only for the traces to fill
                if index in (whole.plain.elements or ()):
                    whole.plain.unset_element(index)
        return None

    def before_change(self, name: str) -> None:
        """For a command such as `incr`. As in Tcl, it starts from nothing if a read trace fails."""
        variable = self._interp.variable(name, "read")
        try:
            self._call("read", name, variable)
        except TclError:
            variable.plain.value = None

    def written(self, name: str) -> Value:
        """Call the write traces, and give the value that they leave."""
        variable = self._interp.variable(name)
        self._call("write", name, variable)
        return "" if (value := variable.plain.value) is None else value

    def before_array_command(self, name: str) -> None:
        variable = self._interp.find(name)
        if variable and _traces(variable) and variable.plain.value is None:
            self._call("array", name, variable)

    def _call(self, operation: str, name: str, variable: Variable) -> None:
        if variable in self._busy:
            return
        base, index = split_element(name)
        array = None if index is None else self._interp.find(base)
        self._busy.add(variable)
        try:
            for owner in (None if array in self._busy else array, variable):
                for trace in [*_traces(owner)]:
                    if operation in trace.operations and not trace.is_removed:
                        trace.call(self._interp, base, index or "", operation[0] if trace.is_old_style else operation)
        except TclError as error:
            hint = f"The {operation} trace on {name} failed at {error.site or trace.site}. {error.hint}".strip()
            raise TclError(f'can\'t {_VERBS[operation]} "{name}": {error.message}', hint, code=error.code) from None
        except Jump as jump:
            raise TclError(f'can\'t {_VERBS[operation]} "{name}": {to_text(jump.value)}') from None
        finally:
            self._busy.discard(variable)

    def unset(self, name: str) -> bool:
        """Say whether it had a value. Its traces end, and are called either way."""
        base, index = split_element(name)
        variable, array = self._interp.find(name), None if index is None else self._interp.find(base)
        if variable is None:
            return False
        calls = [_Unsetting(base, index or "", [] if array in self._busy else [*_traces(array)])]
        calls += _strip_whole(variable, base, index or "")
        existed, variable = variable.exists, None
        self._interp.discard(name)
        self._call_unset(calls)
        return existed

    def leave(self, owner: Frame | Namespace) -> None:
        """The variables of a proc that has ended, or of a namespace that is deleted, are unset."""
        for name, variable in [*owner.variables.items()]:
            if name not in owner.links and (variable.elements is not None):
                calls = _strip_whole(variable, owner.qualify(name) if isinstance(owner, Namespace) else name)
                variable.clear()
                self._call_unset(calls)

    def _call_unset(self, calls: list[_Unsetting]) -> None:
        for name, index, traces in calls:
            for trace in traces:
                if "unset" in trace.operations:
                    with suppress(TclError, Jump):
                        trace.call(self._interp, name, index, "u" if trace.is_old_style else "unset")
