"""Variables, namespaces and call frames."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from sys import getrefcount
from typing import TYPE_CHECKING, TypeAlias

from dsl.errors import TclError, nearest
from dsl.values import Value, to_dict, to_list

if TYPE_CHECKING:
    from dsl.interp import Interp

# A command takes its words after the name. It must not change or keep that list.
Command: TypeAlias = "Callable[[Interp, list[Value]], Value]"


class Variable:
    """A scalar (`value`), an array (`elements`), or unset (neither). Names that `upvar` links share one."""

    __slots__ = ("elements", "value")

    def __init__(self, value: Value | None = None) -> None:
        self.value = value
        self.elements: dict[str, Variable] | None = None

    @property
    def exists(self) -> bool:
        return self.value is not None or self.elements is not None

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

    def _holders(self) -> int:
        return getrefcount(self.value)


_SOLE_HOLDER = Variable([])._holders()


class Namespace:
    def __init__(self, name: str = "", parent: Namespace | None = None) -> None:
        self.parent = parent
        self.path: str = "::" if parent is None else parent.qualify(name)
        self.children: dict[str, Namespace] = {}
        self.commands: dict[str, Command] = {}
        self.variables: dict[str, Variable] = {}
        self.exports: list[str] = []
        self.search_path: list[Namespace] = []
        # What each command name used here has been found to mean. Emptied when any command is redefined.
        self.resolved: dict[str, Command] = {}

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
        yield self
        for child in self.children.values():
            yield from child.walk()


class Frame:
    """One level of the stack: a procedure's call, or code in a namespace, whose variables it then shares."""

    __slots__ = ("caller", "level", "links", "namespace", "variables", "words")

    def __init__(
        self, namespace: Namespace, variables: dict[str, Variable], caller: Frame | None, words: list[Value]
    ) -> None:
        self.namespace = namespace
        self.variables = variables
        self.caller = caller
        self.level: int = caller.level + 1 if caller else 0
        self.words = words
        self.links: frozenset[str] = frozenset()

    @property
    def is_procedure(self) -> bool:
        return self.variables is not self.namespace.variables


def split_qualified(name: str) -> tuple[list[str], str]:
    """The namespaces and the tail of a name such as a::b::c."""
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

    def find(self, name: str) -> Variable | None:
        """The variable or array element of that name, if there is one. It may be unset."""
        base, index = split_element(name)
        variable = self._whole(base, create=False)
        if index is None or variable is None:
            return variable
        return variable.elements.get(index) if variable.elements else None

    def variable(self, name: str) -> Variable:
        """The variable or array element of that name, made (unset) if need be."""
        base, index = split_element(name)
        variable = self._whole(base, create=True)
        if variable is None:
            raise TclError(f"can't set \"{name}\": parent namespace doesn't exist")
        if index is None:
            return variable
        if variable.elements is None:
            if variable.value is not None:
                raise TclError(f"can't set \"{name}\": variable isn't array")
            variable.elements = {}
        element = variable.elements.get(index)
        if element is None:
            element = variable.elements[index] = Variable()
        return element

    def scalar(self, name: str) -> Variable:
        """As `variable`, for one that is about to be given a value."""
        variable = self.variables.get(name) or self.variable(name)
        if variable.elements is not None:
            raise TclError(f'can\'t set "{name}": variable is array')
        return variable

    def get(self, name: str) -> Value:
        variable = self.variables.get(name) or self.find(name)
        if variable is None or variable.value is None:
            raise self.missing("read", name)
        return variable.value

    def set(self, name: str, value: Value) -> Value:
        self.scalar(name).value = value
        return value

    def unset(self, name: str) -> None:
        variable = self.find(name)
        if variable is None or not variable.exists:
            raise self.missing("unset", name)
        # The Variable itself stays, since other names may be linked to it.
        variable.value = variable.elements = None

    def missing(self, action: str, name: str) -> TclError:
        base, index = split_element(name)
        whole = self._whole(base, create=False)
        hint = ""
        if whole is None or not whole.exists:
            cause, hint = "no such variable", self._remedy_for_missing(base)
        elif index is None:
            cause = "variable is array"
        else:
            cause = "variable isn't array" if whole.elements is None else "no such element in array"
        return TclError(f'can\'t {action} "{name}": {cause}', hint, near=f"${base}", code=["TCL", "LOOKUP", "VARNAME"])

    def _remedy_for_missing(self, name: str) -> str:
        outer = self.root.variables.get(name)
        if self.frame.is_procedure and outer is not None and outer.exists:
            return f"{name} is a global variable. Put `global {name}` at the top of the proc."
        known = (known for known, variable in self.variables.items() if variable.exists)
        return nearest(name, known) or f"Give it a value first: set {name} ..."

    def _whole(self, name: str, create: bool) -> Variable | None:
        variable = self.variables.get(name)
        if variable is not None:
            return variable
        if "::" not in name and (self.frame.is_procedure or self.frame.namespace is self.root):
            tables, tail = [self.variables], name
        else:
            namespaces, tail = self.namespaces_for(name)
            tables = [namespace.variables for namespace in namespaces]
        for table in tables:
            if tail in table:
                return table[tail]
        return tables[0].setdefault(tail, Variable()) if create and tables else None
