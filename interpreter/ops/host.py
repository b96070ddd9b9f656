"""The session behind `ops`. It follows its Python program: the calling line, the working directory and the streams."""

from __future__ import annotations

import atexit
import io
import sys
from collections.abc import Hashable
from pathlib import Path
from types import FrameType
from typing import TextIO, cast

from dsl import Interp
from dsl.errors import TclError
from dsl.source import Site
from dsl.values import Value
from interpreter.api import Session
from interpreter.api.notebook import NotebookContext
from interpreter.api.values import Callback, to_value
from interpreter.commands.framework.context import Context
from interpreter.ops.call_sites import Places, PythonSource
from interpreter.ops.calls import Function, Supervisor
from interpreter.ops.dialect.adapters import ignore
from interpreter.ops.errors import OpenSeesError
from interpreter.ops.notation import in_python
from interpreter.signals import listen_for_program
from interpreter.spelling import spelled

_CALL = Function.__call__.__code__


class _Standard(io.TextIOBase):
    """Whatever `sys.stdout` or `sys.stderr` is at the moment: notebooks and test runners replace them."""

    def __init__(self, name: str) -> None:
        self._name = name

    @property
    def _stream(self) -> TextIO:
        return getattr(sys, self._name) or io.StringIO()

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return getattr(self._stream, "encoding", None) or "utf-8"

    def write(self, text: str) -> int:
        try:
            return self._stream.write(text)
        except UnicodeEncodeError:
            return self._stream.write(spelled(text, self.encoding))

    def flush(self) -> None:
        self._stream.flush()

    def isatty(self) -> bool:
        return self._stream.isatty()

    def close(self) -> None:
        """The stream belongs to the program."""


class PythonEngine(Interp):
    context: Context

    def __init__(self, stdout: TextIO | None, stderr: TextIO | None, stdin: TextIO | None) -> None:
        self._places = Places()
        super().__init__(stdout, stderr, stdin)

    @property
    def site(self) -> Site:
        """Found only when a command asks, so that other calls pay nothing for it."""
        frame: FrameType | None = sys._getframe(1)
        while frame and frame.f_code is not _CALL:
            frame = frame.f_back
        caller = frame and frame.f_back
        return self._places.site_of(caller) if caller else self._tcl_site

    @site.setter
    def site(self, site: Site) -> None:
        self._tcl_site = site

    @property
    def directory(self) -> Path:
        return Path.cwd()

    @directory.setter
    def directory(self, path: Path) -> None:
        if path != Path.cwd():
            raise TclError("the model of `ops` follows Python's working directory", "Use os.chdir.")

    def eval(self, script: Value) -> Value:
        if isinstance(script, Callback):
            result = script.function()
            return "" if result is None else to_value(result)
        if isinstance(script, int | float):
            ignore(self.context, [script], "Name the option that it belongs to, such as '-fact'")
            return ""
        return super().eval(script) if script != "" else ""


class PythonContext(NotebookContext):
    program = "OpenSeesPy"

    def __init__(self, tcl: Interp, strict: bool = False, quiet: bool = False) -> None:
        super().__init__(tcl, strict, quiet)
        cast(PythonEngine, tcl).context = self

    def _writes_to_cell(self) -> bool:
        return True

    def _say_once(self, kind: str, message: str, site: Site, key: Hashable) -> None:
        """A call's offset can shift as Python specialises a loop, so its line decides."""
        if isinstance(key, tuple) and isinstance(site.source, PythonSource) and key not in self._said:
            self._said.add(key)
            key = (str(site), *key[2:])
        super()._say_once(kind, message, site, key)

    def _reworded(self, message: str, site: Site) -> str:
        return in_python(message) if isinstance(site.source, PythonSource) else message


class PythonSession(Session):
    _engine_type = PythonEngine
    _context_type = PythonContext


def standard_streams() -> tuple[TextIO, TextIO]:
    return cast(TextIO, _Standard("stdout")), cast(TextIO, _Standard("stderr"))


def serve_ops_from(session: Session, supervise: Supervisor | None = None) -> None:
    """For the tools, whose sessions keep or leave out things. The caller closes it."""
    functions = vars(sys.modules["interpreter.ops"])
    functions["session"] = session
    for function in functions.values():
        if isinstance(function, Function):
            function.bind(session, supervise)


def open_session() -> Session:
    session = PythonSession(*standard_streams())
    atexit.register(_close, session)
    listen_for_program()
    return session


def _close(session: Session) -> None:
    # Python keeps an exception that nothing caught here.
    session.context.was_cut_short |= hasattr(sys, "last_value")
    try:
        session.close()
    except TclError as error:
        print(OpenSeesError.of(error), file=sys.stderr)
    except BrokenPipeError:
        pass  # the files were closed first, and nobody is reading
