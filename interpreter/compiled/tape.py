"""A program as a tape of integers, and the machine code that follows it.

An instruction is a kernel's entry, the address for its result, and the distances to the next instruction if that result
is not zero and if it is. The kernel's arguments follow. An entry of 0 is a stop, which hands control back to Python.
"""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any

from interpreter.arrays import Floats
from interpreter.compiled.kernels import KERNELS, Layout, laid_out
from interpreter.compiled.loader import Variant, address_of_assembly, addresses_of

_IF_NONZERO = 2
# It gives the result of the last kernel. A stop holds an address, and a number that is written there.
_DRIVER = """
define double @entry(ptr %start) {
begin:
  br label %fetch
fetch:
  %here = phi ptr [%start, %begin], [%next, %call]
  %last = phi double [0.0, %begin], [%result, %call]
  %words = load {ptr, ptr, i64}, ptr %here
  %kernel = extractvalue {ptr, ptr, i64} %words, 0
  %out = extractvalue {ptr, ptr, i64} %words, 1
  %is_stop = icmp eq ptr %kernel, null
  br i1 %is_stop, label %stop, label %call
call:
  %arguments = getelementptr i64, ptr %here, i64 4
  %result = call double %kernel(ptr %arguments)
  store double %result, ptr %out
  %is_zero = fcmp oeq double %result, 0.0
  %which = select i1 %is_zero, i64 3, i64 2
  %exit = getelementptr i64, ptr %here, i64 %which
  %distance = load i64, ptr %exit
  %next = getelementptr i64, ptr %here, i64 %distance
  br label %fetch
stop:
  %number = extractvalue {ptr, ptr, i64} %words, 2
  store i64 %number, ptr %out
  ret double %last
}
"""
# The first keeps the GIL: a call is often too short to be worth releasing it.
_DRIVER_TYPES = [kind(ctypes.c_double, ctypes.c_void_p) for kind in (ctypes.PYFUNCTYPE, ctypes.CFUNCTYPE)]


def _placed(argument: Any, fixed_shapes: bool = False) -> tuple[object, Layout, tuple[int, ...]]:
    array, layout = laid_out(argument, fixed_shapes)
    return array, layout, (array.ctypes.data, *array.shape, *array.strides)


_placed_constant = lru_cache(maxsize=256, typed=True)(_placed)


class Prepared:
    """A kernel's arguments as words of a tape."""

    def __init__(self, function: Callable[..., Any], arguments: Sequence[Any]) -> None:
        fixed_shapes, layouts = KERNELS[function].fixed_shapes, []
        self.words: list[int] = []
        # The words are only addresses, so what lies at them must be kept alive.
        self._arrays = []
        for argument in arguments:
            is_constant = type(argument) in (bool, int, float)
            array, layout, words = _placed_constant(argument) if is_constant else _placed(argument, fixed_shapes)
            self._arrays.append(array)
            layouts.append(layout)
            self.words += words
        self.variant: Variant = function, tuple(layouts)


class Tape:
    """It is written from the end backwards: each method takes the place to go on from, and returns its own place."""

    prepare = Prepared

    def __init__(self) -> None:
        self._words: list[int] = []
        self._stopped_at, self._unused_result = ctypes.c_int64(), ctypes.c_double()
        # The tape has only addresses, so what lies at them must be kept alive.
        self._held: list[object] = [self._stopped_at, self._unused_result]
        # Their entries are found together at the end, so that those which are new compile at the same time.
        self._kernels: dict[int, Variant] = {}
        self._pauses: dict[int, tuple[Callable[[], object], int]] = {}
        self.end = self._stop()

    def call(self, call: Prepared, result: Floats | None, then: int) -> int:
        place, out = len(self._words), ctypes.addressof(self._unused_result) if result is None else result.ctypes.data
        self._kernels[place] = call.variant
        self._words += 0, out, then - place, then - place, *call.words
        self._held += call, result
        return place

    def branch(self, call: int, target: int) -> None:
        """Make that call go on from `target` instead, whenever its result is not zero."""
        self._words[call + _IF_NONZERO] = target - call

    def pause(self, operation: Callable[[], object], then: int) -> int:
        """Go back to Python for one operation."""
        place = self._stop()
        self._pauses[place] = operation, then
        return place

    def _stop(self) -> int:
        place = len(self._words)
        self._words += 0, ctypes.addressof(self._stopped_at), place
        return place

    def runner(self, start: int, lets_threads_run: bool = False) -> Callable[[], Any]:
        """A function that follows the tape from there to its end."""
        for place, entry in zip(self._kernels, addresses_of([*self._kernels.values()]), strict=True):
            self._words[place] = entry
        words = (ctypes.c_int64 * len(self._words))(*self._words)
        driver: Any = _DRIVER_TYPES[lets_threads_run](address_of_assembly("driver", _DRIVER))
        driver.held = words, self._held

        def running_from(place: int) -> Callable[[], Any]:
            # A call with a plain address takes two thirds of the time of one with `byref`.
            return partial(driver, ctypes.addressof(words) + place * ctypes.sizeof(ctypes.c_int64))

        begin, stopped_at, end = running_from(start), self._stopped_at, self.end
        pauses = {place: (operation, running_from(then)) for place, (operation, then) in self._pauses.items()}

        def run() -> Any:
            result = begin()
            while stopped_at.value != end:
                operation, resume = pauses[stopped_at.value]
                operation()
                result = resume()
            return result

        return run if pauses else begin
