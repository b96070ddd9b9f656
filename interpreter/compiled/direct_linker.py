"""Putting cached machine code in memory without LLVM, which takes longer to load than many models take to run.

It serves on Linux on x86-64. There a kernel's object file has only code, constants, and whole addresses to fill in.
"""

from __future__ import annotations

import ctypes
import mmap
import os
import re
import sys
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from struct import iter_unpack, pack_into, unpack_from

_ELF_OF_X86_64 = b"\x7fELF\x02\x01", b"\x3e\x00"
_PROGRAM, _SYMBOLS, _RELOCATIONS, _UNWINDING = 1, 2, 4, 0x70000001
_WRITTEN, _LOADED, _WHOLE_ADDRESS = 1, 2, 1
_INSTRUCTION_SETS = ("abm", "adx", "amx", "apx", "avx", "bmi", "f16c", "fma", "gfni", "movbe", "popcnt", "sse", "ssse")
# The code lasts as long as the process.
_pages: list[mmap.mmap] = []


class _NeedsLLVM(Exception):
    pass


@cache
def setting() -> object | None:
    """The processor and the release of LLVM, as told without loading it. None where this linker does not serve."""
    if sys.platform != "linux" or os.uname().machine != "x86_64" or sys.maxsize < 2**32:
        return None
    try:
        with open("/proc/cpuinfo", encoding="ascii", errors="replace") as file:
            first = dict(re.findall(r"(?m)^(.+?)\s*: (.*)", file.read(6000).partition("\n\n")[0]))
        flags = [flag for flag in first["flags"].split() if flag.startswith(_INSTRUCTION_SETS)]
        spec = find_spec("llvmlite")
        with open(os.path.join(os.path.dirname((spec and spec.origin) or ""), "_version.py"), "rb") as release:
            return first["vendor_id"], first["cpu family"], first["model"], flags, release.read()
    except (OSError, KeyError):
        return None


@cache
def _outside(name: str) -> int:
    for library in (None, "libm.so.6"):
        with suppress(OSError, AttributeError):
            return ctypes.cast(ctypes.CDLL(library)[name], ctypes.c_void_p).value or 0
    raise _NeedsLLVM


class _Object:
    """`end` is where its sections end, once they are laid out from `start`."""

    def __init__(self, code: bytes, start: int) -> None:
        if (code[:6], code[18:20]) != _ELF_OF_X86_64:
            raise _NeedsLLVM
        first, count = unpack_from("<Q12xH", code, 40)
        self._code, self._sections = code, [*iter_unpack("<4xIQ8xQQIIQ8x", code[first : first + 64 * count])]
        self._places: dict[int, int] = {}
        for number, (kind, flags, _, size, _, _, alignment) in enumerate(self._sections):
            if flags & _LOADED and size and kind != _UNWINDING:
                if kind != _PROGRAM or flags & _WRITTEN:
                    raise _NeedsLLVM
                self._places[number] = start = start + -start % max(alignment, 64)
                start += size
        self.end = start

    def _content(self, number: int) -> bytes:
        _, _, start, size, *_ = self._sections[number]
        return self._code[start : start + size]

    def write(self, pages: mmap.mmap, base: int) -> dict[str, int]:
        """It gives the addresses of its symbols."""
        for number, place in self._places.items():
            content = self._content(number)
            pages[place : place + len(content)] = content
        table = next(number for number, section in enumerate(self._sections) if section[0] == _SYMBOLS)
        texts, named, addresses = self._content(self._sections[table][4]), dict[str, int](), list[int]()
        for start, home, offset in iter_unpack("<I2xHQ8x", self._content(table)):
            name = texts[start : texts.index(0, start)].decode()
            is_own = home in self._places
            addresses.append(
                base + self._places[home] + offset if is_own else _outside(name) if name and not home else 0
            )
            named[name] = addresses[-1]
        for number, (kind, _, _, _, _, target, _) in enumerate(self._sections):
            if kind == _RELOCATIONS and target in self._places:
                for offset, how, symbol, addend in iter_unpack("<QIIq", self._content(number)):
                    if how != _WHOLE_ADDRESS or not addresses[symbol]:
                        raise _NeedsLLVM
                    pack_into("<Q", pages, self._places[target] + offset, addresses[symbol] + addend)
        return named


def link(codes: Mapping[str, bytes]) -> dict[str, int] | None:
    """The address of each name. None if some file, or the system, needs more than this linker does."""
    if sys.platform != "linux" or not setting():
        return None
    try:
        objects, end = dict[str, _Object](), 0
        for name, code in codes.items():
            objects[name] = _Object(code, end)
            end = objects[name].end
        pages = mmap.mmap(-1, end + 1, mmap.MAP_PRIVATE)
        base = ctypes.addressof(ctypes.c_char.from_buffer(pages))
        addresses = {name: each.write(pages, base).get(name, 0) for name, each in objects.items()}
        protect = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_int)(_outside("mprotect"))
    except _NeedsLLVM:
        return None
    if not all(addresses.values()) or protect(base, len(pages), mmap.PROT_READ | mmap.PROT_EXEC):
        return None
    _pages.append(pages)
    return addresses
