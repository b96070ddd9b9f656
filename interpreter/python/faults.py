"""A Python exception in Kingpost's form: the user's line with a caret, the cause, and the chain of calls."""

from __future__ import annotations

import linecache
import os
import site
import sys
import sysconfig
from functools import cache, lru_cache
from itertools import islice, pairwise, takewhile
from pathlib import Path
from traceback import format_exception_only
from types import CodeType, FrameType, TracebackType

from dsl.channels.decoding import decode
from dsl.errors import TclError, nearest
from dsl.source import Site, Source
from interpreter.ops.call_sites import PythonSource, shown_name

_OURS = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
_ENTRY = os.path.join(_OURS, "kingpost.py")
_OUR_FOLDERS = tuple(os.path.join(_OURS, package, "") for package in ("dsl", "interpreter"))


@cache
def library_folders() -> tuple[str, ...]:
    """Those of Python, its packages and Kingpost, each with a separator at its end."""
    installed = [sysconfig.get_path(kind) for kind in ("stdlib", "platstdlib", "purelib", "platlib")]
    folders = (*installed, *site.getsitepackages(), site.getusersitepackages(), *_OUR_FOLDERS)
    return tuple(
        {os.path.join(spell(folder), "") for folder in folders for spell in (os.path.abspath, os.path.realpath)}
    )


def is_users(code: CodeType) -> bool:
    return is_users_file(code.co_filename)


def is_users_file(name: str) -> bool:
    return os.path.isabs(name) and name.lower().endswith(".py") and not name.startswith((*library_folders(), _ENTRY))


@lru_cache(maxsize=64)
def source_of(file: str) -> Source:
    return Source(shown_name(file), "".join(linecache.getlines(file)))


def _site(file: str, line: int, column: int) -> Site:
    """Python counts a column in bytes."""
    source = source_of(file)
    start = sum(map(len, linecache.getlines(file)[: line - 1]))
    return Site(source, start + len(linecache.getline(file, line).encode()[:column].decode(errors="ignore")))


def site_in(code: CodeType, offset: int) -> Site:
    line, _, column, _ = next(islice(code.co_positions(), max(offset, 0) // 2, None))
    return _site(code.co_filename, line or code.co_firstlineno, column or 0)


def with_text(site: Site) -> Site:
    """The same place, in a source that has its text."""
    is_known = isinstance(source := site.source, PythonSource) and linecache.getlines(source.code.co_filename)
    return site_in(source.code, site.offset) if isinstance(source, PythonSource) and is_known else site


def frames_of(frame: FrameType | None) -> list[tuple[CodeType, int]]:
    """The calls that are under way, from the outermost, each with its offset."""
    frames = []
    while frame:
        frames.append((frame.f_code, frame.f_lasti))
        frame = frame.f_back
    return frames[::-1]


def _frames_in(traceback: TracebackType | None) -> list[tuple[CodeType, int]]:
    frames = []
    while traceback:
        frames.append((traceback.tb_frame.f_code, traceback.tb_lasti))
        traceback = traceback.tb_next
    return frames


def fault_of(error: Exception, frames: list[tuple[CodeType, int]] | None = None) -> TclError:
    frames = frames or _frames_in(error.__traceback__)
    users = [(code, site_in(code, offset)) for code, offset in frames if is_users(code)]
    fault = _restated(error)
    fault.site = fault.site or (users[-1][1] if users else None)
    below_user = takewhile(lambda frame: not is_users(frame[0]), reversed(frames))
    if library := next((frame for frame in below_user if is_of_other_library(frame[0])), None):
        fault.calls.append((f"a library's {library[0].co_qualname}", site_in(*library)))
    fault.calls += [(f"{inner.co_qualname}, called", at) for (_, at), (inner, _) in reversed([*pairwise(users)])]
    return fault


def _restated(error: Exception) -> TclError:
    """It has a site only if the error names a line of the user's, which need not be the line that raised it."""
    if isinstance(error, TclError):
        fault = TclError(error.message, error.hint, code=error.code)
        if error.site and isinstance(source := error.site.source, PythonSource):
            fault.site = site_in(source.code, error.site.offset) if is_users(source.code) else None
        elif error.site and error.site.source.text:
            fault.site = error.site
    elif isinstance(error, SyntaxError) and error.filename and linecache.getlines(error.filename):
        fault = TclError(f"{type(error).__name__}: {error.msg}")
        fault.site = _site(error.filename, error.lineno or 1, (error.offset or 1) - 1)
    elif isinstance(error, SyntaxError) and error.filename and error.lineno and os.path.isfile(error.filename):
        fault = TclError(f"{type(error).__name__}: {error.msg}", "Save the file as UTF-8, which Python expects.")
        source = Source(shown_name(error.filename), decode(Path(error.filename).read_bytes()))
        fault.site = Site(source, sum(map(len, source.text.splitlines(keepends=True)[: error.lineno - 1])))
    else:
        cause, _, rest = "".join(format_exception_only(error)).strip().partition("\n")
        fault = TclError(cause, rest or _remedy(error))
    return fault


def is_of_other_library(code: CodeType) -> bool:
    return code.co_filename.startswith(library_folders()) and not code.co_filename.startswith(_OUR_FOLDERS)


def _remedy(error: Exception) -> str:
    if isinstance(error, ModuleNotFoundError) and error.name:
        if error.name.startswith("openseespy.postprocessing"):
            return "OpenSeesPy no longer has its plotting modules. They are now the packages opsvis and vfo."
        command = f"{sys.executable} -m pip install {error.name.partition('.')[0]}"
        return f"If it is a package, install it for the Python that runs Kingpost: {command}"
    if isinstance(error, AttributeError) and error.name:
        return nearest(error.name, dir(error.obj))
    if isinstance(error, NameError) and error.name and (traceback := error.__traceback__):
        while traceback.tb_next:
            traceback = traceback.tb_next
        return nearest(error.name, [*traceback.tb_frame.f_globals, *traceback.tb_frame.f_locals])
    if isinstance(error, FileNotFoundError):
        return "A file's name counts from the working directory. Run the script from its own folder."
    return ""
