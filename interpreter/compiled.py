"""Compiled kernels. Importing this loads numba, so only the modules of nonlinear models do."""

import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the result on disk. Division by zero gives inf or nan, as in numpy.

    numba notices a change only in a kernel's own file, so a kernel calls no kernel of another file.
    """
    try:
        return cast(Function, numba.njit(cache=True, error_model="numpy")(function))
    except RuntimeError:  # there is no folder in which to keep it
        return cast(Function, numba.njit(error_model="numpy")(function))


class _Announcer(event.Listener):
    said = False

    def on_start(self, _: Any) -> None:
        if not self.said:
            self.said = True
            print("Compiling this model's materials and elements. Later runs skip this.", file=sys.stderr, flush=True)

    def on_end(self, _: Any) -> None:
        pass


event.register("numba:compile", _Announcer())  # type: ignore[no-untyped-call]
