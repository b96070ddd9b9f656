"""Compiling several kernels at once, on every core."""

from __future__ import annotations

import marshal
import subprocess
import sys
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache

from interpreter.compiled import compiler
from interpreter.launcher import launch
from interpreter.threads import count_cores

# In characters of assembly. Less than this is compiled before another process has started.
_WORTH_A_PROCESS = 30_000
# With spaces, since the old console of Windows would print an escape sequence.
_CLEAR_LINE = "\r" + " " * 24 + "\r"


@cache
def _announce() -> None:
    print("Compiling this model's materials and elements. Later runs skip this.", file=sys.stderr, flush=True)


def _show(text: str) -> None:
    if sys.stderr and sys.stderr.isatty() and not launch():
        print(_CLEAR_LINE + text, end="", file=sys.stderr, flush=True)


def _in_another_process(waiting: list[tuple[str, str]], keep: Callable[[str, bytes], None]) -> None:
    """If the process fails, what it leaves is compiled in this one."""
    command, pipe = [sys.executable, "-P", compiler.__file__], subprocess.PIPE
    with (
        suppress(OSError, EOFError, ValueError, IndexError),
        subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as process,
    ):
        assert process.stdin and process.stdout
        while True:
            name, assembly = waiting.pop()
            marshal.dump((assembly, name), process.stdin)
            process.stdin.flush()
            keep(name, marshal.load(process.stdout))


def compile_all(assemblies: Mapping[str, str]) -> dict[str, bytes]:
    """The machine code for each name."""
    _announce()
    codes: dict[str, bytes] = {}
    waiting = sorted(assemblies.items(), key=lambda pair: len(pair[1]))
    others = min(count_cores() - 1, sum(len(assembly) for _, assembly in waiting[:-1]) // _WORTH_A_PROCESS)

    def keep(name: str, code: bytes) -> None:
        codes[name] = code
        _show(f"kernel {len(codes)} of {len(assemblies)}")

    with ThreadPoolExecutor(max(others, 1)) as threads:
        try:
            first = [waiting.pop()]
            for _ in range(others):
                threads.submit(_in_another_process, waiting, keep)
            with suppress(IndexError):
                while True:
                    name, assembly = (first or waiting).pop()
                    keep(name, compiler.machine_code(assembly, name))
        finally:
            waiting.clear()
    _show("")
    return {name: codes.get(name) or compiler.machine_code(text, name) for name, text in assemblies.items()}
