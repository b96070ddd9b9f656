"""The command line of `kingpost report`, and the choice of the file to write."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from dsl.errors import TclError, printable
from interpreter.python.detection import is_python

FAULT, WRONG_USAGE = 1, 2
# Every page has this near its start.
_SIGNATURE = b'<meta name="generator" content="Kingpost'


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="kingpost report",
        description="Run a script, and write one HTML page with its model, results, pictures and output.",
        epilog="Exit status: 0 done, 1 the script or model is at fault (the page is still written), 2 wrong usage, "
        "130 interrupted, 129 or 143 ended by SIGHUP or SIGTERM.",
    )
    parser.add_argument(
        "-o", "--output", metavar="page.html", help="by default the script's name with .html, in the working directory"
    )
    parser.add_argument("--strict", action="store_true", help="make warnings errors")
    parser.add_argument("-q", "--quiet", action="store_true", help="show warnings and notes on the page only")
    parser.add_argument("script", help="the Tcl or Python file, or - for Tcl on standard input")
    parser.add_argument(
        "arguments",
        nargs="*",
        default=[],
        metavar="arg",
        help="given to the script as $argv or sys.argv; put -- before options",
    )
    return parser


def main(words: list[str]) -> int:
    parser = _parser()
    end = words.index("--") if "--" in words else len(words)
    options = parser.parse_intermixed_args(words[:end])
    script = options.script
    if script != "-" and (not os.path.exists(script) or os.path.isdir(script)):
        parser.error(f"there is no script file {script!r}")
    is_named = options.output is not None
    name = options.output if is_named else f"{'report' if script == '-' else Path(script).stem}.html"
    if objection := _objection(name, is_named, [] if script == "-" else [Path(script)]):
        parser.error(printable(objection))

    from interpreter.output.files import write_whole
    from interpreter.report.page import page
    from interpreter.report.script_run import run_script

    if is_python(script):
        from interpreter.report.python_run import run_script

    start = os.getcwd()  # a Python script may leave it
    run = run_script(script, options.arguments + words[end + 1 :], strict=options.strict, quiet=options.quiet)
    # Only now is it known which files the script reads.
    os.chdir(start)
    if objection := _objection(name, is_named, run.inputs):
        _say(f"kingpost report: error: {objection}")
        return WRONG_USAGE
    try:
        write_whole(Path(name), page(run))
    except TclError as error:
        _say(error.report())
        return FAULT
    if not options.quiet:
        _say(f"The report is in {name}")
    return run.status


def _objection(name: str, is_named: bool, inputs: Iterable[Path]) -> str:
    """Why the page must not go to that file, if there is a reason."""
    remedy = "Name another with -o page.html"
    if not name or os.path.isdir(name) or name.endswith(("/", os.sep)):
        return f'"{name}" is a folder, not a file. {remedy}'
    if not os.path.isdir(Path(name).parent):
        return f'the folder of "{name}" does not exist. Make it first, or name another with -o page.html'
    if not os.path.isfile(name):
        return ""
    if any(os.path.exists(path) and os.path.samefile(path, name) for path in inputs):
        return f'the page would replace "{name}", which is the script or a file that it reads. {remedy}'
    if name.lower().endswith((".tcl", ".py")):
        return f'the page would replace the script "{name}". {remedy}'
    if not is_named and not _is_report(name):
        return f'"{name}" exists, and is not a report. To replace it, name it with -o'
    return ""


def _is_report(name: str) -> bool:
    with open(name, "rb") as stream:
        return _SIGNATURE in stream.read(1024)


def _say(message: str) -> None:
    with suppress(OSError):
        print(printable(message), file=sys.stderr)
