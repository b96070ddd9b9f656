"""A command as a Python function."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Self, TypeAlias

import numpy as np

from dsl.errors import TclError, not_supported
from dsl.values import Value
from interpreter.api.values import NATIVE, Argument, to_words
from interpreter.ops.dialect import DIALECT, Run
from interpreter.ops.errors import OpenSeesError
from interpreter.ops.names import OPENSEESPY
from interpreter.session import Session

# These do no arithmetic on arrays, and are called in long loops, so they are spared numpy's error state.
_PLAIN = frozenset(("nodeDisp", "nodeVel", "nodeAccel", "nodeCoord", "getTime", "load", "fix", "mass"))
# Takes a function's name and what runs it, and gives what is to run in its place.
Supervisor: TypeAlias = Callable[[str, Run], Run]
_NUMBERS = frozenset((int, float))


class Function:
    # Some names begin with "test", and pytest would collect them from a script's `import *`.
    __test__ = False
    __module__ = "interpreter.ops"

    def __init__(self, session: Session, name: str) -> None:
        self.__name__ = self.__qualname__ = name
        self.bind(session)

    def bind(self, session: Session, supervise: Supervisor | None = None) -> None:
        self._session, self._supervise = session, supervise
        self._run: Run = self._run_first

    def __call__(self, *arguments: Argument) -> Any:
        try:
            if _NUMBERS.issuperset(map(type, arguments)):
                result = self._run([*arguments])  # type: ignore[list-item]
            elif self.__name__ in OPENSEESPY:
                is_native = NATIVE.issuperset(map(type, arguments))
                words: Sequence[Any] = arguments if is_native else to_words(arguments, keeps_lists=False)
                # As in OpenSeesPy, the spaces around a word do not count.
                result = self._run([word.strip(" ") if type(word) is str else word for word in words])
            else:
                result = self._run(to_words(arguments, keeps_lists=True))
        except TclError as error:
            raise self._failure(error) from None
        except (OverflowError, RecursionError) as error:
            cause = "a number is too large" if isinstance(error, OverflowError) else "things are nested too deeply"
            raise self._failure(TclError(f"{cause} to work with", "Check the values here.")) from None
        return None if type(result) is str and not result else result

    def _run_first(self, words: list[Value]) -> Any:
        """A command is bound on its first call, so that only the modules in use are loaded."""
        session, name = self._session, self.__name__
        bound = session.tcl.root.commands.get(name)
        run: Callable[[list[Value]], Any] = partial(bound, session.tcl) if bound else self._refuse
        if name in DIALECT:
            run = partial(DIALECT[name], session.context, run)
        if self._supervise:
            run = self._supervise(name, run)
        # The solver checks its results for overflow itself, and says what it means.
        self._run = run if name in _PLAIN else np.errstate(all="ignore")(run)
        return self._run(words)

    def _refuse(self, words: list[Value]) -> None:
        raise not_supported(f"the OpenSees command {self.__name__}", "`help` lists what Kingpost has.")

    def _failure(self, error: TclError) -> OpenSeesError:
        context = self._session.context
        context.was_cut_short = True
        return error if isinstance(error, OpenSeesError) else OpenSeesError.of(error, context.tcl.site)

    @property
    def __doc__(self) -> str:  # type: ignore[override]
        from interpreter.ops.docstrings import described

        return described(self.__name__)

    def __get__(self, instance: object, owner: type | None = None) -> Self:
        """By this, `help` and `inspect` know it for a function."""
        return self

    def __reduce__(self) -> str:
        return self.__name__

    def __repr__(self) -> str:
        return f"<function interpreter.ops.{self.__name__}>"
