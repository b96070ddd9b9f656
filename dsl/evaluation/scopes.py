"""Variables, namespaces and call frames."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from sys import getrefcount
from typing import TYPE_CHECKING, Any, TypeAlias

from dsl.errors import TclError, nearest
from dsl.values import Value, to_dict, to_list, to_text
from dsl.values.hashorder import HashOrder

if TYPE_CHECKING:
    from dsl.interp import Interp
    from dsl.tracing.variables import VariableTracer

# A command takes its words after the name. It must not change or keep that list.
TclCommand: TypeAlias = "Callable[[Interp, list[Value]], Value]"


class NamedCommand:
    """A command that is told the name it was called by, for `info level` and its usage line."""

    name: str

    def __call__(self, interp: Interp, words: list[Value], name: str = "") -> Value:
        raise NotImplementedError

    def moved(self, home: Namespace, tail: str) -> None:
        """A script has renamed it."""

    def deleted(self, interp: Interp) -> None:
        """A script is about to delete it, or to put another in its place."""


def _holders(container: Any, key: int | str) -> int:
    return getrefcount(container[key])


_ONE_HOLDER = _holders([[]], 0)


def is_unshared(container: list[Value] | dict[str, Value] | dict[str, Variable], key: int | str) -> bool:
    """Whether nothing but this container holds its item."""
    return _holders(container, key) <= _ONE_HOLDER


class Variable:
    """A scalar (`value`), an array (`elements`), or unset (neither). Names that `upvar` links share one."""

    __slots__ = ("_maybe_unset", "_order", "elements", "tracing", "value")
    # Only a TracedVariable has it.
    tracing: Any

    def __init__(self, value: Value | None = None) -> None:
        self.value = value
        self.elements: dict[str, Variable] | None = None
        self._order: HashOrder | None = None
        # Once the array has been counted: the keys of the only elements that can be unset.
        self._maybe_unset: set[str] | None = None

    @property
    def exists(self) -> bool:
        return self.value is not None or self.elements is not None

    @property
    def plain(self) -> Variable:
        """What holds the content, and can be used without calling any traces."""
        return self

    def own_list(self) -> list[Value]:
        """The value as a list that may be changed in place: copied first if anything else holds it."""
        if not (isinstance(self.value, list) and self._holders() <= _SOLE_HOLDER):
            self.value = [] if self.value is None else list(to_list(self.value))
        return self.value

    def own_dict(self) -> dict[str, Value]:
        """The value as a dict that may be changed in place. Values inside it are still shared."""
        if not (isinstance(self.value, dict) and self._holders() <= _SOLE_HOLDER):
            self.value = {} if self.value is None else dict(to_dict(self.value))
        return self.value

    def element(self, key: str) -> Variable:
        """An element of this array, made (unset) if need be."""
        if self.elements is None:
            self.elements, self._order = {}, None
        if self._maybe_unset is not None:
            self._maybe_unset.add(key)
        return self.elements.get(key) or self.elements.setdefault(key, Variable())

    def size(self) -> int:
        """The number of elements that are set. One that `upvar` links to can be unset without the array's knowing."""
        elements = self.elements or {}
        keys = elements if self._maybe_unset is None else filter(elements.__contains__, self._maybe_unset)
        self._maybe_unset = {key for key in keys if not elements[key].exists or not is_unshared(elements, key)}
        return len(elements) - sum(not elements[key].exists for key in self._maybe_unset)

    def order(self) -> HashOrder:
        """The keys of `elements` as tclsh would list them. It catches up on need, to keep `set` fast."""
        elements = self.elements or {}
        order = self._order = self._order or HashOrder()
        order.extend(reversed(list(islice(reversed(elements), len(elements) - order.size))))
        return order

    def unset_element(self, key: str) -> None:
        assert self.elements is not None
        self.elements[key].clear()
        if is_unshared(self.elements, key):  # one that `upvar` links to must stay
            self.order().remove(key)
            del self.elements[key]

    def clear(self) -> None:
        for element in (self.elements or {}).values():
            element.value = None
        self.value = self.elements = self._order = self._maybe_unset = None

    def _holders(self) -> int:
        return getrefcount(self.value)


_SOLE_HOLDER = Variable([])._holders()


class Namespace:
    def __init__(self, name: str = "", parent: Namespace | None = None) -> None:
        self.parent = parent
        self.path: str = "::" if parent is None else parent.qualify(name)
        self.children: dict[str, Namespace] = {}
        self.commands: dict[str, TclCommand] = {}
        self.variables: dict[str, Variable] = {}
        self.exports: list[str] = []
        self.search_path: list[Namespace] = []
        self.links: frozenset[str] = frozenset()
        self.unknown: list[Value] = []
        # What each command name used here has been found to mean. Emptied when any command is redefined.
        self.resolved: dict[str, TclCommand] = {}

    def qualify(self, name: str) -> str:
        return f"{self.path}::{name}" if self.parent else f"::{name}"

    def descend(self, names: list[str], create: bool = False) -> Namespace | None:
        namespace = self
        for name in filter(None, names):
            if name not in namespace.children:
                if not create:
                    return None
                namespace.children[name] = Namespace(name, namespace)
            namespace = namespace.children[name]
        return namespace

    def walk(self) -> Iterator[Namespace]:
        pending = [self]
        while pending:
            yield (namespace := pending.pop())
            pending += reversed(namespace.children.values())


_NO_LINKS = frozenset[str]()


class Frame:
    """One level of the stack: a procedure's call, or code in a namespace, whose variables it then shares."""

    __slots__ = ("caller", "has_traces", "level", "links", "namespace", "tailcall", "variables", "words")

    def __init__(
        self, namespace: Namespace, variables: dict[str, Variable], caller: Frame | None, words: list[Value]
    ) -> None:
        self.namespace = namespace
        self.variables = variables
        self.caller = caller
        self.level: int = caller.level + 1 if caller else 0
        self.words = words
        self.links = _NO_LINKS
        self.has_traces = False
        self.tailcall: list[Value] | None = None

    @property
    def is_procedure(self) -> bool:
        return self.variables is not self.namespace.variables


def split_qualified(name: str) -> tuple[list[str], str]:
    """The namespaces and the tail of a name such as a::b::c."""
    if "::" not in name:
        return [], name
    *qualifiers, tail = re.split("::+", name)
    return qualifiers, tail


def split_element(name: str) -> tuple[str, str | None]:
    """The array and the index of a name such as a(1), or the name and None."""
    if name.endswith(")") and "(" in name:
        array, _, index = name[:-1].partition("(")
        return array, index
    return name, None


class Scopes:
    """The stack of frames, and the variables that names mean in it."""

    def __init__(self) -> None:
        self.root = Namespace()
        self.tracer: VariableTracer | None = None
        self.global_frame = Frame(self.root, self.root.variables, None, [])
        self.enter(self.global_frame)

    def enter(self, frame: Frame) -> None:
        self.frame = frame
        # Compiled code reads these two on every command, so they are kept one step away.
        self.variables = frame.variables
        self.resolved = frame.namespace.resolved

    def namespaces_for(self, name: str) -> tuple[list[Namespace], str]:
        """The namespaces in which a name is sought, in order, and its tail."""
        qualifiers, tail = split_qualified(name)
        here = self.frame.namespace
        bases = [self.root] if name.startswith("::") or here is self.root else [here, self.root]
        return [found for base in bases if (found := base.descend(qualifiers))], tail

    def base_of(self, name: str) -> Namespace:
        """The namespace from which a name counts."""
        return self.root if name.startswith("::") else self.frame.namespace

    def find(self, name: str) -> Variable | None:
        """The variable or array element of that name, if there is one. It may be unset."""
        base, index = split_element(name)
        variable = self._whole(base, create=False)
        if index is None or variable is None:
            return variable
        elements = variable.elements or variable.plain.elements
        return elements.get(index) if elements else None

    def variable(self, name: str, action: str = "set") -> Variable:
        """The variable or array element of that name, made (unset) if need be."""
        base, index = split_element(name)
        variable = self._whole(base, create=True)
        if variable is None:
            raise TclError(f"can't {action} \"{name}\": parent namespace doesn't exist")
        if index is None:
            return variable
        if self.tracer:
            variable = variable.plain
        if variable.value is not None:
            raise TclError(f"can't {action} \"{name}\": variable isn't array")
        return variable.element(index)

    def scalar(self, name: str) -> Variable:
        """As `variable`, for one that is about to be given a value. `changed` must follow."""
        variable = self.variables.get(name) or self.variable(name)
        if variable.elements is not None and (variable := variable.plain).elements is not None:
            raise TclError(f'can\'t set "{name}": variable is array')
        return variable

    def to_change(self, name: str) -> Variable:
        """As `scalar`, for one whose new value comes from its old one."""
        if self.tracer and self.tracer.covers(name):
            self.tracer.before_change(name)
        return self.scalar(name)

    def changed(self, name: str, value: Value) -> Value:
        """The result of a command that has given a variable this value, which a trace may replace."""
        return self.tracer.written(name) if self.tracer and self.tracer.covers(name) else value

    def read(self, name: str) -> Value | None:
        """As `get`, with None for a variable that has no value."""
        variable = self.tracer.read(name) if self.tracer and self.tracer.covers(name) else self.find(name)
        return variable.value if variable else None

    def get(self, name: str) -> Value:
        if self.tracer and self.tracer.covers(name):
            variable = self.tracer.read(name)
        else:
            variable = self.variables.get(name) or self.find(name)
        if variable is None or variable.value is None:
            raise self.missing("read", name)
        return variable.value

    def get_element(self, name: str, index: Value) -> Value:
        key, array = to_text(index), self.variables.get(name)
        element = array.elements.get(key) if array and array.elements else None
        if element is None or (value := element.value) is None:
            return self.get(f"{name}({key})")
        return value

    def set(self, name: str, value: Value) -> Value:
        variable = self.variables.get(name)
        if variable is None:
            # A procedure's locals are new at each call, and it names globals in full.
            if name.isidentifier() and self.variables is not self.frame.namespace.variables:
                variable = self.variables[name] = Variable()
            else:
                variable = (name[:2] == "::" and self.root.variables.get(name[2:])) or self.variable(name)
        if variable.elements is not None:
            variable = self.scalar(name)
        variable.value = value
        return self.changed(name, value) if self.tracer else value

    def set_all(self, settings: list[tuple[str, Value]]) -> None:
        """None is set if one of them is an array."""
        for name, _ in settings:
            self.scalar(name)
        for name, value in settings:
            self.set(name, value)

    def unset(self, name: str, complain: bool = True) -> None:
        if self.tracer:
            existed = self.tracer.unset(name)
        elif existed := self.exists(name):
            self.discard(name)
        if complain and not existed:
            raise self.missing("unset", name)

    def discard(self, name: str) -> None:
        """Unset a variable that `find` finds, and that has no traces."""
        base, index = split_element(name)
        table, tail = self._home(base)
        assert table is not None
        if index is not None:
            table[tail].plain.unset_element(index)
            return
        table[tail].clear()
        if is_unshared(table, tail):  # one that other names are linked to must stay
            del table[tail]

    def exists(self, name: str) -> bool:
        if self.tracer and self.tracer.covers(name):
            with suppress(TclError):
                self.tracer.read(name)
        variable = self.variables.get(name) or self.find(name)
        return variable is not None and variable.exists

    def missing(self, action: str, name: str) -> TclError:
        base, index = split_element(name)
        whole = self._whole(base, create=False)
        hint = ""
        if whole is None or not whole.exists:
            cause, hint = "no such variable", self._remedy_for_missing(base)
        elif index is None:
            cause = "variable is array"
        else:
            cause = "variable isn't array" if whole.plain.elements is None else "no such element in array"
        return TclError(f'can\'t {action} "{name}": {cause}', hint, near=f"${base}", code=["TCL", "LOOKUP", "VARNAME"])

    def _remedy_for_missing(self, name: str) -> str:
        outer = self.root.variables.get(name)
        if self.frame.is_procedure and outer is not None and outer.exists:
            return f"{name} is a global variable. Put `global {name}` at the top of the proc."
        known = (known for known, variable in self.variables.items() if variable.exists)
        return nearest(name, known) or f"Give it a value first: set {name} ..."

    def _whole(self, name: str, create: bool) -> Variable | None:
        variable = self.variables.get(name) or (name[:2] == "::" and self.root.variables.get(name[2:]))
        if variable:
            return variable
        table, tail = self._home(name)
        if table is None:
            return None
        return table.setdefault(tail, Variable()) if create else table.get(tail)

    def _home(self, name: str) -> tuple[dict[str, Variable] | None, str]:
        """The table that holds a variable, or else the one that it would be made in, and its name there."""
        if "::" not in name and (self.frame.is_procedure or self.frame.namespace is self.root):
            return self.variables, name
        namespaces, tail = self.namespaces_for(name)
        for namespace in namespaces:
            if tail in namespace.variables:
                return namespace.variables, tail
        home = self.base_of(name).descend(split_qualified(name)[0])
        return home.variables if home else None, tail
