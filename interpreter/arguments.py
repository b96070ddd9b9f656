"""The words that `kingpost` and `kingpost check` take."""

import argparse
import os

from interpreter.python.detection import is_python
from interpreter.version import __version__


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="kingpost",
        usage="kingpost [run] [-i] [--strict] [--quiet] [--profile] [script [arg ...]]\n"
        "       kingpost check [--format json] script [arg ...]\n"
        "       kingpost report script [-o page.html]\n"
        "       kingpost sweep script --set name=a,b,c ... --collect name ...\n"
        "       kingpost examples [name ...]\n"
        "       kingpost warm",
        description="Run an OpenSees Tcl or Python script. With no script, start the REPL, or run what is piped in.",
        epilog="Exit status: 0 done, 1 the script or model is at fault, 2 wrong usage, 130 interrupted.",
    )
    parser.add_argument("-i", "--interactive", action="store_true", help="start the REPL after the script")
    parser.add_argument("--strict", action="store_true", help="make warnings errors")
    parser.add_argument("-q", "--quiet", action="store_true", help="hide warnings and notes")
    parser.add_argument("--profile", action="store_true", help="say where the time went")
    parser.add_argument("--version", action="version", version=f"kingpost {__version__}")
    parser.add_argument("script", nargs="?", help="the Tcl or Python file, or - for Tcl on standard input")
    parser.add_argument(
        "arguments", nargs=argparse.REMAINDER, metavar="arg", help="given to the script as $argv or sys.argv"
    )
    return parser


def _check_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="kingpost check",
        description="List a script's mistakes and unsupported commands. Nothing is solved, and no file is written.",
        epilog="Exit status: 0 no errors, 1 some errors, 2 wrong usage.",
    )
    parser.add_argument("--format", choices=("text", "json"), default="text")
    parser.add_argument("--strict", action="store_true", help="make warnings errors")
    parser.add_argument("-q", "--quiet", action="store_true", help="hide warnings and notes")
    parser.add_argument("script", help="the Tcl or Python file, or - for Tcl on standard input")
    parser.add_argument(
        "arguments", nargs="*", default=[], metavar="arg", help="given to the script as $argv or sys.argv"
    )
    return parser


def read_arguments(words: list[str]) -> argparse.Namespace:
    """Wrong usage ends the program, with status 2."""
    says_run, says_check = words[:1] == ["run"], words[:1] == ["check"]
    parser = _check_parser() if says_check else _parser()
    options = parser.parse_intermixed_args(words[1:]) if says_check else parser.parse_args(words[says_run:])
    if says_run and options.script is None:
        parser.error("run needs a script")
    if options.script not in (None, "-") and (not os.path.exists(options.script) or os.path.isdir(options.script)):
        parser.exit(2, f"{parser.prog}: error: there is no script file {options.script!r}\n")
    options.is_python = is_python(options.script)
    return options
