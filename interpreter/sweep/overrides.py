"""Giving a script's global variables the values of `--set`, and seeing whether it reads them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from dsl import Interp
from dsl.evaluation.scopes import Variable, split_element, split_qualified
from dsl.values import Value, to_text


class Overrides:
    """Each variable is defined from the start, and the script's first `set` of it gives it the same value again.

    A `set` after the script has read the variable, as in `set g [expr {9.81*$g}]`, is no default, and stands.
    `unused` has the names whose values have not been read, each with what is known of why.
    """

    def __init__(self, tcl: Interp, settings: Mapping[str, str]) -> None:
        self.unused = dict.fromkeys(settings, "")
        self._tcl, self._settings = tcl, settings
        self._awaiting_set: dict[Variable, str] = {}
        self._plain_set = tcl.root.commands["set"]
        tcl.define("set", self._set)
        for name, value in settings.items():
            tcl.root.descend(split_qualified(split_element(name)[0])[0], create=True)
            variable = tcl.scalar(name)
            variable.value = value
            self._awaiting_set[variable] = name
            self._watch(variable, name)

    def _set(self, tcl: Interp, words: list[Value]) -> Value:
        if len(words) == 2:
            variable = tcl.find(typed := to_text(words[0]))
            if variable is not None and (name := self._awaiting_set.get(variable)):
                self._stop_awaiting(variable)
                value = self._settings[name]
                variable.plain.__class__ = Variable
                variable.plain.value = value
                self._watch(variable, name)
                return tcl.changed(typed, value)
            if tcl.frame.is_procedure and self.unused.get(typed) == "" and variable is not tcl.find(f"::{typed}"):
                self.unused[typed] = f"The {typed} at {tcl.site} is a proc's own: put `global {typed}` before it."
        return self._plain_set(tcl, words)

    def _stop_awaiting(self, variable: Variable) -> None:
        """The plain `set` is compiled to faster code, so it is put back as soon as it can be."""
        self._awaiting_set.pop(variable, None)
        if not self._awaiting_set and self._tcl.root.commands.get("set") == self._set:
            self._tcl.define("set", self._plain_set)

    def _watch(self, variable: Variable, name: str) -> None:
        """Until it is first read or replaced. After that it is a plain variable, and costs nothing."""

        def read(holder: Variable) -> Value | None:
            holder.__class__ = Variable
            self.unused.pop(name, None)
            self._stop_awaiting(variable)
            return holder.value

        def replace(holder: Variable, value: Value | None) -> None:
            holder.__class__ = Variable
            holder.value = value
            self.unused[name] = "It gives the variable another value before it reads this one."
            if value is not None:  # after `unset`, a first `set` may still come
                self._stop_awaiting(variable)

        members: dict[str, Any] = {"__slots__": (), "value": property(read, replace), "exists": True}
        variable.plain.__class__ = type("WatchedVariable", (Variable,), members)
