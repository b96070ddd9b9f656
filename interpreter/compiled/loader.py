"""Finding the machine code of kernels, and putting it in memory. What the cache lacks is compiled."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

from dsl.cache import checksum, read_cached, write_cached
from interpreter.compiled import direct_linker
from interpreter.compiled.description import description
from interpreter.compiled.kernels import Layout

# A kernel, and the layouts of its arguments.
Variant: TypeAlias = tuple[Callable[..., Any], tuple[Layout, ...]]
_Build: TypeAlias = Callable[[list[str]], dict[str, bytes]]
_LINKED: dict[str, int] = {}
_ONE_AT_A_TIME = threading.Lock()
_ADDRESSES: dict[Variant, int] = {}


@cache
def _setting() -> str:
    """What the code depends on besides the kernel: the processor, LLVM, and our own compiler."""
    here = Path(__file__).parent
    sources = (path.read_bytes() for path in (here / "compiler.py", *sorted(here.glob("translation/*.py"))))
    if not (system := direct_linker.setting()):
        from interpreter.compiled import llvm_linker

        system = llvm_linker.setting()
    return checksum(repr((system, sys.implementation.cache_tag)).encode() + b"".join(sources))


def _name(title: str, recipe: str) -> str:
    return f"{title}_{checksum(f'{recipe} {_setting()}'.encode())}"


def _load(names: Iterable[str], build: _Build) -> dict[str, int]:
    """The address of each name. `build` makes the code of those that are not in the cache."""
    with _ONE_AT_A_TIME:
        found = {name: read_cached(f"{name}.kernel") for name in names if name not in _LINKED}
        codes = {name: code for name, code in found.items() if code}
        addresses = direct_linker.link(codes) if len(codes) == len(found) else None
        _LINKED.update(_built_and_linked(found, build) if addresses is None else addresses)
        return {name: _LINKED[name] for name in names}


def _built_and_linked(found: dict[str, bytes | None], build: _Build) -> dict[str, int]:
    from interpreter.compiled import llvm_linker

    codes = {name: code for name, code in found.items() if code and not llvm_linker.missing(code)}
    if lacking := [name for name in found if name not in codes]:
        for name, built in build(lacking).items():
            if missing := llvm_linker.missing(built):
                raise RuntimeError(f"the kernel {name} calls {', '.join(missing)}, which this system lacks")
            write_cached(f"{name}.kernel", built)
            codes[name] = built
    return llvm_linker.link(codes)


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

    def build(_: list[str]) -> dict[str, bytes]:
        from interpreter.compiled.compiler import machine_code

        return {name: machine_code(assembly, name)}

    return _load([name], build)[name]
