"""Putting machine code in memory with LLVM's own linker, which serves on any system."""

from __future__ import annotations

import ctypes
import sys
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import Any

from llvmlite import binding as llvm

from interpreter.compiled.compiler import machine, processor
from interpreter.compiled.symbols import outside_symbols


def setting() -> object:
    return processor(), llvm.get_process_triple(), llvm.llvm_version_info


@cache
def _engine() -> Any:
    target = machine()
    return llvm.create_mcjit_compiler(llvm.parse_assembly(""), target)


@cache
def _is_found(symbol: str) -> bool:
    _engine()  # it shows LLVM the libraries of this process
    if sys.platform == "win32":
        # Several libraries there have an `exp`, and LLVM would take any. Python's is in the first of these, and the
        # second has the function that probes the stack.
        for library in (ctypes.cdll.ucrtbase, ctypes.cdll.ntdll):
            with suppress(AttributeError):
                llvm.add_symbol(symbol, ctypes.cast(library[symbol], ctypes.c_void_p).value)
                break
    return bool(llvm.address_of_symbol(symbol))


def missing(code: bytes) -> list[str]:
    """The functions that the linker would not find. It would abort the process, or leave a call to address 0."""
    return sorted(symbol for symbol in outside_symbols(code) or () if not _is_found(symbol))


def link(codes: Mapping[str, bytes]) -> dict[str, int]:
    engine = _engine()
    for code in codes.values():
        engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    return {name: int(engine.get_function_address(name)) for name in codes}
