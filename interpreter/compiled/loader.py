"""Finding the machine code of kernels, and putting it in memory. What the cache lacks is compiled."""

from __future__ import annotations

import ctypes
import sys
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

from llvmlite import binding as llvm

from dsl.cache import checksum, read_cached, write_cached
from interpreter.compiled.compiler import machine, machine_code, processor
from interpreter.compiled.description import description
from interpreter.compiled.kernels import Layout
from interpreter.compiled.symbols import outside_symbols

# A kernel, and the layouts of its arguments.
Variant: TypeAlias = tuple[Callable[..., Any], tuple[Layout, ...]]
_ONE_AT_A_TIME = threading.Lock()
_ADDRESSES: dict[Variant, int] = {}


@cache
def _engine() -> Any:
    target = machine()
    return llvm.create_mcjit_compiler(llvm.parse_assembly(""), target)


@cache
def _setting() -> str:
    """What the code depends on besides the kernel: the processor, LLVM, and our own compiler."""
    here = Path(__file__).parent
    sources = (path.read_bytes() for path in (here / "compiler.py", *sorted(here.glob("translation/*.py"))))
    compiler = checksum(b"".join(sources)), llvm.llvm_version_info, sys.implementation.cache_tag
    return repr((processor(), llvm.get_process_triple(), compiler))


def _name(title: str, recipe: str) -> str:
    return f"{title}_{checksum(f'{recipe} {_setting()}'.encode())}"


@cache
def _is_found(symbol: str) -> bool:
    if sys.platform == "win32":
        # Several libraries there have an `exp`, and LLVM would take any. Python's is in the first of these, and the
        # second has the function that probes the stack.
        for library in (ctypes.cdll.ucrtbase, ctypes.cdll.ntdll):
            with suppress(AttributeError):
                llvm.add_symbol(symbol, ctypes.cast(library[symbol], ctypes.c_void_p).value)
                break
    return bool(llvm.address_of_symbol(symbol))


def _missing(code: bytes) -> list[str]:
    """The functions that the linker would not find. It would abort the process, or leave a call to address 0."""
    return sorted(symbol for symbol in outside_symbols(code) or () if not _is_found(symbol))


def _load(names: Iterable[str], build: Callable[[list[str]], dict[str, bytes]]) -> dict[str, int]:
    """The address of each name. `build` makes the code of those that are not in the cache."""
    with _ONE_AT_A_TIME:
        engine = _engine()
        codes = {name: read_cached(f"{name}.kernel") for name in names if not engine.get_function_address(name)}
        if lacking := [name for name, code in codes.items() if code is None or _missing(code)]:
            for name, built in build(lacking).items():
                if missing := _missing(built):
                    raise RuntimeError(f"the kernel {name} calls {', '.join(missing)}, which this system lacks")
                write_cached(f"{name}.kernel", built)
                codes[name] = built
        for code in codes.values():
            engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        engine.finalize_object()
        return {name: int(engine.get_function_address(name)) for name in names}


def addresses_of(variants: list[Variant]) -> list[int]:
    new = {each: _name(each[0].__name__, f"{description(each[0])} {each[1]}") for each in {*variants} - {*_ADDRESSES}}

    def build(lacking: list[str]) -> dict[str, bytes]:
        from interpreter.compiled.translation.module import assembly_of
        from interpreter.compiled.workshop import compile_all

        return compile_all({name: assembly_of(*variant) for variant, name in new.items() if name in lacking})

    if new:
        addresses = _load({*new.values()}, build)
        _ADDRESSES.update({variant: addresses[name] for variant, name in new.items()})
    return [_ADDRESSES[variant] for variant in variants]


@cache
def address_of_assembly(title: str, assembly: str) -> int:
    """That of the function `entry`, in LLVM's own language."""
    name = _name(title, assembly)
    return _load([name], lambda _: {name: machine_code(assembly, name)})[name]
