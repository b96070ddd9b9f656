"""Running a script while keeping what a page needs: its files, output, messages, pictures and models."""

from __future__ import annotations

import sys
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TextIO, cast

from rich.console import Console

from dsl import Interp
from dsl.channels.decoding import decode, normalise, read_whole
from dsl.errors import ScriptExit, TclError
from dsl.source import Site, Source
from dsl.values import Value, to_text
from interpreter.commands.framework.context import Context
from interpreter.output.progress import Progress
from interpreter.report.blocks import Picture
from interpreter.report.pictures import picture_of
from interpreter.report.transcript import TeeStream, Transcript
from interpreter.session import Session

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_MODELS, MOST_PLOTS, MOST_MESSAGES = 4, 60, 200
# Of the script's own tables, so that the page does not depend on the terminal that made it.
_COLUMNS = 100


class Message(NamedTuple):
    """`kind` is error, warning or note."""

    kind: str
    text: str
    site: Site | None


class Model(NamedTuple):
    """A context as it stood at `wipe` or at the end. `number` counts the script's models from 1."""

    number: int
    context: Context
    failed_steps: int


@dataclass
class Run:
    script: str
    arguments: Sequence[str]
    status: int = 0
    transcript: Transcript = field(default_factory=Transcript)
    errors: list[Message] = field(default_factory=list)
    # By name and content, since a script may write a file and source it, over and over.
    sources: dict[tuple[str, bytes], Source] = field(default_factory=dict)
    inputs: set[Path] = field(default_factory=set)
    # Each of these three keeps only so many, and counts them all.
    messages: list[Message] = field(default_factory=list)
    message_count: int = 0
    plots: list[Picture] = field(default_factory=list)
    plot_count: int = 0
    models: deque[Model] = field(default_factory=lambda: deque(maxlen=MOST_MODELS))
    model_count: int = 0
    # What is worked out for the page after this is no line's doing.
    is_over: bool = False

    def add_source(self, name: str, data: bytes, encoding: str | None = None) -> Source:
        if (name, data) not in self.sources:
            text = normalise(data.decode(encoding, "replace")) if encoding else decode(data)
            self.sources[name, data] = Source(name, text)
        return self.sources[name, data]

    def add_message(self, message: Message) -> None:
        self.message_count += 1
        if self.message_count <= MOST_MESSAGES:
            self.messages.append(message)


class LoggingEngine(Interp):
    log: Run
    _reads_script = False
    _encoding: str | None = None

    def path_to_read(self, name: str) -> Path:
        path = super().path_to_read(name)
        self.log.inputs.add(path)
        return path

    def source(self, name: str, encoding: str | None = None) -> Value:
        self._reads_script, self._encoding = True, encoding
        return super().source(name, encoding)

    def read_bytes(self, name: str) -> bytes:
        """A script is kept as it is read: it may be a pipe, or be rewritten later."""
        is_script, self._reads_script = self._reads_script, False
        data = super().read_bytes(name)
        if is_script:
            self.log.add_source(name, data, self._encoding)
        return data


class LoggingContext(Context):
    log: Run
    is_finished = False

    def __init__(self, tcl: Interp, strict: bool = False, quiet: bool = False) -> None:
        super().__init__(tcl, strict, quiet)
        self.progress = Progress(sys.stderr)
        self.on_figure = self._keep_plot
        self._failed_before = 0

    def finish_model(self) -> None:
        try:
            super().finish_model()
        finally:
            if self.domain.nodes:
                finished = copy(self)
                finished.kept, finished.is_finished = dict(self.kept), True
                self.log.model_count += 1
                self.log.models.append(Model(self.log.model_count, finished, self.failed_steps - self._failed_before))
            self._failed_before = self.failed_steps

    def warn(self, message: str, site: Site | None = None, topic: str = "") -> None:
        """The page's own pictures say on their face what `plot` warns of."""
        if not self.is_finished:
            super().warn(message, site, topic)

    def _deliver(self, kind: str, message: str, site: Site) -> None:
        self.log.add_message(Message(kind, message, site if site.source.name and not self.log.is_over else None))
        if not self.log.is_over:
            super()._deliver(kind, message, site)

    def console(self) -> Console:
        stream = super().console().file
        return Console(file=stream, width=_COLUMNS, force_terminal=False, markup=False, highlight=False, emoji=False)

    def _keep_plot(self, figure: Figure) -> None:
        self.keep_plot_of(self.tcl.site, figure)

    def keep_plot_of(self, site: Site, figure: Figure) -> None:
        self.log.plot_count += 1
        if self.log.plot_count <= MOST_PLOTS:
            self.log.plots.append(picture_of(figure, self, f"{site}: {site.line_text.strip()[:100]}", captioned=True))


class LoggingSession(Session):
    _engine_type = LoggingEngine
    _context_type = LoggingContext
    tcl: LoggingEngine
    context: LoggingContext

    def note_buckling_calls(self) -> None:
        """Its factors do not say which loads they are of, so the page quotes the call."""
        buckling = self.tcl.root.commands["buckling"]

        def noted(interp: Interp, words: list[Value]) -> Value:
            factors = buckling(interp, words)
            self.context.kept["buckling call"] = to_text(["buckling", *words])
            return factors

        self.tcl.define("buckling", noted)


def run_script(script: str, arguments: Sequence[str], *, strict: bool, quiet: bool) -> Run:
    """A fault of the script is kept, and not raised. The name - means standard input."""
    run = Run("<stdin>" if script == "-" else script, arguments)
    stdout = cast(TextIO, TeeStream(sys.stdout, run.transcript, "stdout"))
    stderr = cast(TextIO, TeeStream(sys.stderr, run.transcript, "stderr"))
    session = LoggingSession(stdout, stderr, strict=strict, quiet=quiet)
    session.tcl.log = session.context.log = run
    session.note_buckling_calls()

    def work() -> None:
        if script != "-":
            session.run_file(script, arguments)
            return
        session.tcl.set("argv0", run.script)
        session.tcl.set("argv", [*arguments])
        session.tcl.set("argc", len(arguments))
        source = run.add_source(run.script, read_whole(sys.stdin.buffer) if sys.stdin else b"")
        session.run(source.text, source.name)

    return carried_out(work, run, session)


def carried_out(work: Callable[[], None], run: Run, session: Session) -> Run:
    try:
        _attempt(work, run, session.context)
    finally:
        _attempt(session.close, run, session.context)
    run.is_over, session.context.strict = True, False
    return run


def _attempt(work: Callable[[], None], run: Run, context: Context) -> None:
    try:
        work()
    except ScriptExit as leaving:
        run.status = leaving.status % 256
        context.was_cut_short |= bool(run.status)
        return
    except TclError as error:
        message = Message("error", error.report(), error.site)
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        message = Message("error", f"cannot read the input or write the output: {cause}", None)
    else:
        return
    run.status = run.status or 1
    run.errors.append(message)
    context.tcl.channels.stdout.flush()
    with suppress(OSError):
        print(message.text, file=sys.stderr)
