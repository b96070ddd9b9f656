"""Force-based members."""

from __future__ import annotations

from typing import TYPE_CHECKING

from interpreter.declaration.difference import Difference
from interpreter.errors import tag_ranges

if TYPE_CHECKING:
    from interpreter.commands.framework.context import Context

SECOND_TRY = Difference(
    "A force-based member whose own iteration needs a second try, as when its sections soften",
    "can accept section forces that are out of equilibrium, or find a different one of several possible states",
    "accepts only a state in which every section is in equilibrium",
)


def note_second_tries(context: Context) -> None:
    if retried := context.state.structure.history.retried:
        context.differs(SECOND_TRY, f"element {tag_ranges(sorted(retried))}")
        retried.clear()
