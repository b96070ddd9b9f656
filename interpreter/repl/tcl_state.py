"""Tcl's side of a session (variables, procs and the working directory), and the commands that repeat a change of it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from dsl import Interp
from dsl.builtins.procs import Procedure
from dsl.evaluation.scopes import Namespace
from dsl.values import Braced, Value, to_text
from dsl.values.listtext import quote_item

_SET_BY_ERRORS = ("errorInfo", "errorCode")


def word(text: str) -> str:
    """Text as one word of a command."""
    if text.replace("\n", "").replace("\t", "").isprintable():
        return quote_item(text)
    # Even inside braces, reading a script would change a carriage return and stop at a Ctrl-Z.
    return "".join(c if c.isalnum() or ord(c) > 0xFFFF else f"\\u{ord(c):04x}" for c in text)


@dataclass
class TclState:
    """Values are shared with the engine, which never changes one in place while something else holds it."""

    directory: Path | None = None
    namespaces: set[str] = field(default_factory=set)
    arrays: set[str] = field(default_factory=set)
    values: dict[str, Value] = field(default_factory=dict)
    procs: dict[str, Procedure] = field(default_factory=dict)
    # Those that `package require` can load again.
    packages: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, tcl: Interp) -> TclState:
        offers = tcl.package_database.offers if tcl.package_database else {}
        found = cls(tcl.directory, packages=[name for name in tcl.packages if name in offers])
        for namespace in tcl.root.walk():
            found._add(namespace)
        for name in _SET_BY_ERRORS:
            found.values.pop(name, None)
        return found

    def _add(self, namespace: Namespace) -> None:
        prefix = namespace.qualify("") if namespace.parent else ""
        self.namespaces.add(namespace.path)
        self.procs |= {prefix + name: proc for name, proc in namespace.commands.items() if type(proc) is Procedure}
        for name, linked in namespace.variables.items():
            variable = linked.plain
            if variable.elements is not None:
                self.arrays.add(prefix + name)
                for key, element in variable.elements.items():
                    if (value := element.plain.value) is not None:
                        self.values[f"{prefix}{name}({key})"] = value
            elif variable.value is not None:
                self.values[prefix + name] = variable.value

    def without(self, other: TclState) -> TclState:
        """What is here, and is absent or different there."""
        return TclState(
            None if self.directory == other.directory else self.directory,
            self.namespaces - other.namespaces,
            self.arrays - other.arrays,
            {name: value for name, value in self.values.items() if other.values.get(name) is not value},
            {name: proc for name, proc in self.procs.items() if other.procs.get(name) is not proc},
            [name for name in self.packages if name not in other.packages],
        )


class Change:
    """What a command did to the definitions."""

    def __init__(self, before: TclState, after: TclState) -> None:
        self._new, old = after.without(before), before.without(after)
        self._unset = sorted((old.values.keys() - after.values.keys()) | old.arrays)
        self._deleted = sorted(old.procs.keys() - after.procs.keys())

    def commands(self) -> Iterator[str]:
        new = self._new
        if new.directory:
            yield f"cd {word(str(new.directory))}"
        if new.packages and "auto_path" in new.values:
            yield f"set auto_path {word(to_text(new.values['auto_path']))}"
        yield from (f"package require {word(name)}" for name in new.packages)
        yield from (f"unset -nocomplain -- {word(name)}" for name in self._unset)
        yield from (f"rename {word(name)} {{}}" for name in self._deleted)
        yield from (f"namespace eval {word(name)} {{}}" for name in sorted(new.namespaces))
        yield from (f"array set {word(name)} {{}}" for name in sorted(new.arrays))
        for name, value in new.values.items():
            # A number keeps the digits that tcl_precision hides.
            yield f"set {word(name)} {word(to_text(float(value) if isinstance(value, float) else value))}"
        for name, proc in new.procs.items():
            if isinstance(proc.body, Braced) and proc.body.source.is_library:
                continue
            yield f"proc {word(name)} {word(to_text(proc.signature))} {word(to_text(proc.body))}"
