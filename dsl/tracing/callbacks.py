"""One trace, and how its command is called."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

from dsl.source import Site
from dsl.values import Value, to_list, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

_PLAIN_WORDS = re.compile(r"[\w:][\w:. +-]*", re.A)


@dataclass(eq=False, slots=True)
class Trace:
    operations: tuple[str, ...]
    command: Value
    # That of `trace add`.
    site: Site
    # `trace variable` names an operation by its first letter.
    is_old_style: bool = False
    is_removed: bool = False

    def call(self, interp: Interp, *arguments: Value) -> None:
        """The command is any script, to which the arguments are added: `puts changed ;#` drops them."""
        site, interp.site = interp.site, self.site
        try:
            if type(self.command) is list or _PLAIN_WORDS.fullmatch(to_text(self.command)):
                interp.nested(lambda: interp.call([*to_list(self.command), *arguments]))
            elif text := to_text(self.command):
                interp.nested(interp.script(f"{text} {to_text([*arguments])}"))
        finally:
            interp.site = site


def remove_first(traces: list[Trace], operations: tuple[str, ...], command: Value) -> None:
    for trace in traces:
        if trace.operations == operations and to_text(trace.command) == to_text(command):
            trace.is_removed = True
            traces.remove(trace)
            return
