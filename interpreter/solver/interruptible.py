"""Long factorisations that leave Python free to hear Ctrl-C."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from importlib import import_module
from typing import TypeVar

from interpreter.arrays import Floats

Result = TypeVar("Result")
_SECONDS_BETWEEN_LOOKS = 0.1


def in_background(work: Callable[[], Result]) -> Result:
    """On Ctrl-C the work runs to its end unheeded, so it must change nothing but its own arrays."""
    pool = ThreadPoolExecutor(1)
    future = pool.submit(work)
    pool.shutdown(wait=False)
    while not future.done():
        wait([future], _SECONDS_BETWEEN_LOOKS)
    return future.result()


def banded_cholesky(band: Floats) -> int:
    """LAPACK's dpbtrf on a lower band, in place; not 0 if it fails. scipy's own wrapper holds Python's lock."""
    assert band.flags.f_contiguous
    capsule = import_module("scipy.linalg.cython_lapack").__pyx_capi__["dpbtrf"]
    name_of = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(("PyCapsule_GetName", ctypes.pythonapi))
    address_type = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    address = address_type(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, name_of(capsule))
    dpbtrf = ctypes.CFUNCTYPE(None, ctypes.c_char_p, *[ctypes.c_void_p] * 5)(address)
    width, size = band.shape
    columns, half, rows, failed = map(ctypes.c_int, (size, width - 1, width, 0))
    dpbtrf(b"L", ctypes.byref(columns), ctypes.byref(half), band.ctypes.data, ctypes.byref(rows), ctypes.byref(failed))
    return failed.value
