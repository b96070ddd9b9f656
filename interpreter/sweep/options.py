"""The command line of `kingpost sweep`."""

from __future__ import annotations

import argparse
import math
import os
import re
from collections.abc import Sequence
from itertools import product
from pathlib import Path

from interpreter.sweep.runs import Run

_MOST_RUNS = 1_000_000


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="kingpost sweep",
        usage="kingpost sweep script --set name=a,b,c ... --collect name ... [option ...] [-- arg ...]",
        description="Run a script once for each combination of values, and make one table of the variables collected.",
        epilog="Exit status: 0 every run is ok, 1 some are not, 2 wrong usage, 130 interrupted.",
    )
    add = parser.add_argument
    add("script", help="the Tcl or Python file. Words after -- are given to it as $argv or sys.argv")
    add(
        "--set",
        action="extend",
        nargs="+",
        type=_setting,
        required=True,
        metavar="name=a,b,c",
        help="values to take the place of the first that the script gives a global variable",
    )
    add("--collect", action="extend", nargs="+", default=[], metavar="name", help="variables to read after each run")
    add("--csv", type=Path, metavar="file", help="save the table, with every digit")
    add("--folder", type=Path, metavar="folder", help="where the runs' folders go (default: model.sweep for model.tcl)")
    add("--resume", action="store_true", help="keep the runs that are ok, unless a file that they read has changed")
    add("--timeout", type=_seconds, metavar="seconds", help="stop a run that takes longer")
    add("-j", "--jobs", type=_count, metavar="n", help="runs at a time (default: one a core, or a cluster's thread)")
    add("--scheduler", metavar="address", help="run on the Dask cluster there, such as tcp://host:8786")
    add("--strict", action="store_true", help="make a script's warnings errors")
    add("-q", "--quiet", action="store_true", help="hide progress and warnings")
    return parser


def read_options(words: Sequence[str]) -> argparse.Namespace:
    """Wrong usage ends the program, before anything has run."""
    parser = _parser()
    end = words.index("--") if "--" in words else len(words)
    options = parser.parse_args(words[:end])
    options.arguments = list(words[end + 1 :])
    names = [name for name, _ in options.set]
    options.set = dict(options.set)
    # A comma within brackets belongs to an array's index.
    collected = (name.strip() for word in options.collect for name in re.split(r",(?![^(]*\))", word))
    options.collect = list(dict.fromkeys(filter(None, collected)))
    if not os.path.isfile(options.script):
        parser.error(f"there is no script file {options.script!r}")
    if repeated := _repeated([name.removeprefix("::") for name in names]):
        parser.error(f"--set names {repeated[0]} twice. Give all its values at once: --set {repeated[0]}=a,b,c")
    if (count := math.prod(map(len, options.set.values()))) > _MOST_RUNS:
        parser.error(f"these values make {count:,} runs, and the limit is {_MOST_RUNS:,}")
    options.folder = options.folder or Path(f"{Path(options.script).stem}.sweep")
    if options.csv and (fault := _fault_of_csv(options.csv, options.script, options.folder)):
        parser.error(f'--csv cannot write "{options.csv}": {fault}')
    return options


def planned_runs(options: argparse.Namespace) -> list[Run]:
    """The last name's value changes fastest."""
    here = Path.cwd().as_posix()
    combinations = (dict(zip(options.set, values, strict=True)) for values in product(*options.set.values()))
    return [
        Run(here, options.script, options.arguments, settings, options.collect, options.timeout, options.strict)
        for settings in combinations
    ]


def _fault_of_csv(path: Path, script: str, folder: Path) -> str:
    if os.path.isdir(path):
        return "it is a folder"
    if os.path.exists(path) and path.samefile(script):
        return "it is the script"
    if not os.path.isdir(path.parent) and path.parent.resolve() != folder.resolve():
        return "its folder does not exist"
    return ""


def _setting(word: str) -> tuple[str, list[str]]:
    name, equals, text = (part.strip() for part in word.partition("="))
    if not name or not equals or name.startswith("$"):
        raise argparse.ArgumentTypeError(f"expected name=a,b,c but got {word!r}")
    pieces = _pieces(text)
    if "" in pieces:
        raise argparse.ArgumentTypeError(f"{word!r} lacks a value. Put no space after a comma, and write none as {{}}")
    values = [piece[1:-1] if _is_one_group(piece) else piece for piece in pieces]
    if repeated := _repeated(values):
        raise argparse.ArgumentTypeError(f"{name} has the value {repeated[0]!r} twice")
    return name, values


def _pieces(text: str) -> list[str]:
    """What lies between the commas that no braces enclose."""
    pieces, depth = [""], 0
    for character in text:
        depth += (character == "{") - (character == "}")
        if depth < 0:
            break
        if character == "," and not depth:
            pieces.append("")
        else:
            pieces[-1] += character
    if depth:
        raise argparse.ArgumentTypeError(f"the braces in {text!r} do not match")
    return [piece.strip() for piece in pieces]


def _is_one_group(piece: str) -> bool:
    """True of {a b}, and not of {a} {b}."""
    inner = (piece[:end] for end in range(1, len(piece)))
    return piece[0] == "{" and all(start.count("{") > start.count("}") for start in inner)


def _repeated(words: Sequence[str]) -> list[str]:
    last = {word: index for index, word in enumerate(words)}
    return [word for index, word in enumerate(words) if last[word] != index]


def _count(word: str) -> int:
    if not word.isdecimal() or int(word) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number above 0 but got {word!r}")
    return int(word)


def _seconds(word: str) -> float:
    try:
        seconds = float(word)
    except ValueError:
        seconds = math.nan
    if not seconds > 0:
        raise argparse.ArgumentTypeError(f"expected a number of seconds above 0 but got {word!r}")
    return seconds
