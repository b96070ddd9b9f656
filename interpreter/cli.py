"""The `kingpost` command."""

from __future__ import annotations

import atexit
import gc
import os
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from importlib import import_module
from types import SimpleNamespace
from typing import TYPE_CHECKING

from interpreter.launcher import Launch, ignore_launcher, launch, with_rank
from interpreter.signals import Endings, Terminated
from interpreter.standard_streams import prepared
from interpreter.threads import start_with_one

if TYPE_CHECKING:
    from interpreter.session import Session

DONE, FAULT, WRONG_USAGE, INTERRUPTED = 0, 1, 2, 130
# What a shell reports for a program that a closed pipe has stopped.
PIPE_CLOSED = 141
# Each of these modules has a `main(words)` that returns the exit status.
_TOOLS = {name: f"interpreter.{name}" for name in ("report", "sweep", "examples", "warm")}


def _task(words: list[str]) -> Callable[[], int]:
    # A script that has a tool's name still runs.
    if words and words[0] in _TOOLS and not os.path.isfile(words[0]):
        return lambda: import_module(_TOOLS[words[0]]).main(words[1:])
    if len(words) == 1 and words[0].endswith(".tcl") and words[0][0] != "-" and os.path.isfile(words[0]):
        # The usual call, without the time that loading a parser takes.
        plain = SimpleNamespace(script=words[0], arguments=[], interactive=False, strict=False, quiet=False)
        plain.is_python = False
        return partial(_run, plain)
    from interpreter.arguments import read_arguments

    options = SimpleNamespace(**vars(read_arguments(words)))
    return partial(_check if words[:1] == ["check"] else _run_profiled if options.profile else _run, options)


def start() -> None:
    """The program. Once all else is done it leaves at once, since taking the modules apart is slow and of no use."""
    status: list[int] = []
    if place := launch():
        _start_as_rank(place, sys.argv[1:])
    else:
        # But a Python script's files may be open, and Python completes them as it takes the script apart.
        atexit.register(lambda: status and "interpreter.python.script" not in sys.modules and os._exit(status[0]))
    if sys.argv[1:2] and sys.argv[1].endswith(".tcl"):
        from interpreter.generated_code import keep_generated_code

        atexit.register(keep_generated_code())
    status.append(main())
    sys.exit(status[0])


def _start_as_rank(place: Launch, words: list[str]) -> None:
    if words and words[0] in (*_TOOLS, "check") and not os.path.isfile(words[0]):
        ignore_launcher()
        if place.rank == 0:
            _complain(f"note: kingpost {words[0]} does not use MPI: each of {place.size} processes does all of it.")
    else:
        from interpreter.ranks.job import join

        join(place)


def main(argv: Sequence[str] | None = None) -> int:
    task = _task(list(sys.argv[1:] if argv is None else argv))
    sys.stdout, sys.stderr = prepared(sys.stdout), prepared(sys.stderr)
    start_with_one()
    # A large model is a great many small records and no garbage. Python's default would scan them over and over.
    gc.set_threshold(1_000_000, 20, 100)
    # Huge pages gain nothing here, and a virtual machine can take four times as long to supply them.
    os.environ.setdefault("NUMPY_MADVISE_HUGEPAGE", "0")
    endings = Endings()
    try:
        endings.listen()
        status = _status_of(task)
        # The terminal that has hung up may have turned the signal into an error of writing.
        if endings.heard:
            raise endings.heard
        return status
    except KeyboardInterrupt as ending:
        heard = ending if isinstance(ending, Terminated) else endings.heard
        _complain(f"ended by {heard.name}" if heard else "interrupted")
        status = heard.status if heard else INTERRUPTED
        if threading.active_count() > 1:
            os._exit(status)  # the files are closed, and Python would wait for the factorisation to end
        return status
    finally:
        _drop_unwritable_output()
        endings.stop_listening()


def _status_of(task: Callable[[], int]) -> int:
    try:
        return task()
    except BrokenPipeError:
        return PIPE_CLOSED
    except OSError as error:
        _complain(f"kingpost: {error.strerror or error}")
        return FAULT


def _drop_unwritable_output() -> None:
    """Or Python would complain of the same closed pipe or full disk again as it exits."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _complain(message: str) -> None:
    with suppress(OSError):
        sys.stdout.flush()
    with suppress(OSError):
        print(with_rank(message), file=sys.stderr)


def _check(options: SimpleNamespace) -> int:
    from dsl.channels.decoding import decode, read_whole
    from interpreter.check import check

    text = decode(read_whole(sys.stdin.buffer)) if options.script == "-" else None
    name = options.script if text is None else "<stdin>"
    if options.is_python:
        from interpreter.python.check import check_python

        findings = check_python(name, options.arguments, strict=options.strict, quiet=options.quiet)
    else:
        findings = check(name, options.arguments, text, strict=options.strict, quiet=options.quiet)
    if options.format == "json":
        print(findings.as_json(name))
    else:
        sys.stderr.write(findings.as_text())
        print(findings.summary(name))
    return FAULT if findings.count("error") else DONE


def _run_profiled(options: SimpleNamespace) -> int:
    from interpreter.profiling import Profile

    profile = Profile()
    try:
        with profile.watching():
            return _run(options, is_profiled=True)
    finally:
        _complain(profile.report())


def _run(options: SimpleNamespace, is_profiled: bool = False) -> int:
    session: Session
    if options.is_python:
        from interpreter.ops import session

        session.context.strict, session.context.quiet = options.strict, options.quiet
    else:
        from interpreter.session import Session

        session = Session(strict=options.strict, quiet=options.quiet)
    status, work = FAULT, _work_in_python if options.is_python else _work
    session.context.is_profiled = session.context.analysis.is_profiled = is_profiled
    said: set[str] = set()
    try:
        status = _attempt(lambda: work(session, options), said)
    finally:
        closing = _attempt(session.close, said)
    return status or closing


def _work_in_python(session: Session, options: SimpleNamespace) -> None:
    from interpreter.python.script import Script

    gc.set_threshold(50_000, 20, 100)  # a script's own figures and tables are garbage
    script = Script(options.script, options.arguments)
    script.run(session.context)
    if options.interactive:
        from code import interact

        interact(banner="", local=script.variables, exitmsg="")


def _work(session: Session, options: SimpleNamespace) -> None:
    from dsl.channels.decoding import decode, read_whole
    from dsl.errors import ScriptExit
    from interpreter.commands.output.silence import show_if_silent

    if sys.stdin is not None and sys.stdin.isatty() and (options.interactive or options.script is None):
        from interpreter.repl import interact

        interact(session, options.script, options.arguments)
        return
    try:
        if options.script not in (None, "-"):
            session.run_file(options.script, options.arguments)
        if sys.stdin is not None and (options.interactive or options.script in (None, "-")):
            session.run(decode(read_whole(sys.stdin.buffer)), "<stdin>")
    except ScriptExit as leaving:
        if leaving.status:
            raise
    with session.running():
        show_if_silent(session.context)


def _attempt(work: Callable[[], None], said: set[str]) -> int:
    """A disk that was full during the run still is when the files are closed, so `said` keeps the causes given."""
    from dsl.errors import ScriptExit, TclError

    try:
        work()
    except ScriptExit as leaving:
        return leaving.status % 256
    except TclError as error:
        message, cause = error.report(), error.message.rpartition(": ")[2]
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        message = f"kingpost: cannot read the input or write the output: {cause}"
    else:
        return DONE
    if cause not in said:
        said.add(cause)
        _complain(message)
    return FAULT
