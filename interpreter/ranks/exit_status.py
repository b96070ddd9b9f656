"""The status that a Python program is ending with. Python does not tell it to the functions that run at exit."""

from __future__ import annotations

import builtins
import sys
from typing import NoReturn

_asked: list[int] = []


class _Exit(SystemExit):
    """A program may catch it and go on. Only if nothing does is its code read with no Python function running."""

    @property
    def code(self) -> str | int | None:  # type: ignore[override]
        code: str | int | None = self.args[0]
        if sys._getframe().f_back is None:
            _asked.append(0 if code is None else code % 256 if isinstance(code, int) else 1)
        return code


def _exit(code: object = None) -> NoReturn:
    raise _Exit(code)


def watch_exits() -> None:
    sys.exit = _exit
    vars(builtins).update(exit=_exit, quit=_exit)


def exit_status() -> int:
    # Python keeps an exception that nothing caught here.
    return _asked[-1] if _asked else int(hasattr(sys, "last_value"))
