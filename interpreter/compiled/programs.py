"""Operations on arrays that stay in place, and sequences of them."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterable
from functools import partial
from itertools import groupby
from typing import Any, TypeAlias

import numpy as np

from interpreter.arrays import Floats
from interpreter.compiled.kernels import KERNELS, layout_of

Operation: TypeAlias = Callable[[], Any]
# After so many runs of its programs with numpy, a model is worth the time that loading machine code takes.
_RUNS_WITH_NUMPY = 2000
_Entry = ctypes.PYFUNCTYPE(ctypes.c_double)


def cell(value: float = 0.0) -> Floats:
    """A number that operations read afresh on each run. Set it with `number[()] = value`."""
    return np.array(value, dtype=np.float64)


class KernelCall:
    """A kernel with its arguments."""

    __slots__ = ("arguments", "function", "with_numpy")

    def __init__(self, function: Callable[..., Any], *arguments: Any) -> None:
        self.function, self.arguments = function, arguments
        plain = KERNELS[function].with_numpy
        self.with_numpy = partial(plain, *arguments) if plain else None

    def __call__(self) -> Any:
        return (self.with_numpy or _linked([self]))()


def _linked(calls: list[KernelCall]) -> Operation:
    """One call of machine code. Each kernel finds its arguments on a tape, and then the address of the next kernel."""
    from interpreter.compiled.loader import address_of

    words: list[int] = []
    held = []
    for call in calls:
        arrays, is_fixed = [*map(np.asarray, call.arguments)], KERNELS[call.function].fixed_shapes
        words.append(address_of(call.function, tuple([layout_of(array, is_fixed) for array in arrays])))
        for array in arrays:
            words += array.ctypes.data, *array.shape, *array.strides
        held += arrays
    tape = (ctypes.c_int64 * len(words))(*words[1:], 0)
    entry: Any = _Entry(words[0])
    entry.arrays = held
    return partial(entry, tape)


def run_once(operations: Iterable[Operation]) -> None:
    for operation in operations:
        operation()


class BackEnd:
    """Whether the programs of one model run as machine code. It counts runs and not time, so results repeat."""

    def __init__(self) -> None:
        self.is_compiled = False
        self.runs = 0


class Program:
    """Operations in turn: `run()` gives the result of the last. Kernels that are neighbours take one call."""

    run: Operation

    def __init__(self, operations: Iterable[Operation], back_end: BackEnd | None = None) -> None:
        self._operations, self._back_end = [*operations], back_end or BackEnd()
        if any(isinstance(each, KernelCall) and not each.with_numpy for each in self._operations):
            self._back_end.is_compiled = True
        self._plain = _in_turn([getattr(each, "with_numpy", None) or each for each in self._operations])
        self.run = self._run_until_compiled

    def _run_until_compiled(self) -> Any:
        back_end = self._back_end
        if not back_end.is_compiled:
            back_end.runs += 1
            back_end.is_compiled = back_end.runs >= _RUNS_WITH_NUMPY
            return self._plain()
        steps: list[Operation] = []
        for _, neighbours in groupby(self._operations, type):
            group = [*neighbours]
            calls = [each for each in group if isinstance(each, KernelCall)]
            steps += [_linked(calls)] if calls else group
        self.run = _in_turn(steps)
        return self.run()


def _in_turn(steps: list[Operation]) -> Operation:
    if len(steps) == 1:
        return steps[0]

    def run() -> Any:
        result = None
        for step in steps:
            result = step()
        return result

    return run
