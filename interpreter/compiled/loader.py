"""Finding a kernel's machine code, and putting it in memory.

numba has a cache of its own, but using it means starting numba, which takes ten times as long as this does.
"""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from llvmlite import binding as llvm

from dsl.cache import checksum, read_cached, write_cached
from interpreter.compiled.description import description, numba_version
from interpreter.compiled.kernels import Layout
from interpreter.compiled.symbols import outside_symbols

_ONE_AT_A_TIME = threading.Lock()


@cache
def _processor() -> tuple[str, str]:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    try:
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell on some systems
        return "", ""


def _machine() -> Any:
    """With the code models that LLVM's in-memory linker can take."""
    name, features = _processor()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    relocation = "static" if target.name.startswith("x86") else "pic" if target.name.startswith("ppc") else "default"
    return target.create_target_machine(name, features, opt=3, reloc=relocation, codemodel="jitdefault", jit=True)


@cache
def _engine() -> Any:
    if os.name == "nt":  # there the C library's functions must be shown to the linker, which numba does
        from interpreter.compiled.numba_internals import start_runtime

        start_runtime()
    machine = _machine()
    return llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)


@cache
def _setting() -> str:
    """What else the code depends on. The compiler's own source stands for the way that arguments are passed."""
    sources = (Path(__file__).with_name(name).read_bytes() for name in ("compiler.py", "numba_internals.py"))
    compiler = checksum(b"".join([*sources, numba_version()])), llvm.llvm_version_info, sys.implementation.cache_tag
    return repr((_processor(), llvm.get_process_triple(), compiler))


@cache
def _announce() -> None:
    print("Compiling this model's materials and elements. Later runs skip this.", file=sys.stderr, flush=True)


def _missing(code: bytes) -> list[str]:
    """The functions that the linker would not find. It would abort the process, or leave a call to address 0."""
    return sorted(symbol for symbol in outside_symbols(code) or () if not llvm.address_of_symbol(symbol))


def _load(title: str, recipe: str, build: Callable[[str], tuple[bytes, bool]]) -> int:
    """The address of some machine code. If it is not in the cache, `build` makes it, given the name of its entry."""
    with _ONE_AT_A_TIME:
        name, engine = f"{title}_{checksum(f'{recipe} {_setting()}'.encode())}", _engine()
        if address := engine.get_function_address(name):
            return int(address)
        code = read_cached(f"{name}.kernel")
        if code is None or _missing(code):
            code, stands_alone = build(name)
            if missing := _missing(code):
                raise RuntimeError(f"the kernel {title} calls {', '.join(missing)}, which this system lacks")
            if stands_alone:
                write_cached(f"{name}.kernel", code)
        engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        engine.finalize_object()
        return int(engine.get_function_address(name))


@cache
def address_of(function: Callable[..., Any], layouts: tuple[Layout, ...]) -> int:
    def build(name: str) -> tuple[bytes, bool]:
        _announce()
        from interpreter.compiled.compiler import compile_kernel

        return compile_kernel(function, layouts, name, _machine())

    return _load(function.__name__, f"{description(function)} {layouts}", build)


@cache
def address_of_assembly(title: str, assembly: str) -> int:
    """That of the function `entry`, in LLVM's own language."""

    def build(name: str) -> tuple[bytes, bool]:
        module = llvm.parse_assembly(assembly)
        module.get_function("entry").name = name
        return bytes(_machine().emit_object(module)), True

    return _load(title, assembly, build)
