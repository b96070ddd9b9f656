"""`kingpost examples`: list the example scripts, or copy some."""

from __future__ import annotations

import argparse
import json
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from dsl.errors import nearest, printable

DONE, FAULT = 0, 1


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="kingpost examples",
        description="List the example scripts, or copy some, with the files that they source.",
        epilog="Exit status: 0 done, 1 a file was not copied, 2 wrong usage.",
    )
    parser.add_argument("names", nargs="*", default=[], metavar="name", help="an example, such as truss or truss.py")
    parser.add_argument("--all", action="store_true", help="copy every example")
    parser.add_argument("--to", metavar="folder", help="made if need be; by default the working directory")
    parser.add_argument("--force", action="store_true", help="replace files of the same names")
    return parser


def _scripts() -> dict[str, Path]:
    """By name: a Tcl script's has no suffix, and the others have .py or .ipynb.

    A wheel has them inside the package. A checkout, which an editable install points to, has them beside it.
    """
    package = Path(__file__).resolve().parent
    packed = package / "example_scripts"
    folder = packed if packed.is_dir() else package.parent / "examples"
    paths = [*sorted(folder.glob("*.tcl")), *sorted(folder.glob("python/*.py")), *sorted(folder.glob("*.ipynb"))]
    return {path.name.removesuffix(".tcl"): path for path in paths}


def main(words: list[str]) -> int:
    parser, scripts = _parser(), _scripts()
    options = parser.parse_intermixed_args(words)
    names = [name.removesuffix(".tcl") for name in options.names]
    for name in names:
        if name not in scripts:
            hint = f"{nearest(name, scripts)} `kingpost examples` lists them, and --all copies them all.".strip()
            parser.error(f"there is no example {name!r}. {hint}")
    if names or options.all:
        chosen = _with_sourced(list(scripts) if options.all else names, scripts)
        return _copy(chosen, Path(options.to or "."), options.force)
    if options.to is not None or options.force:
        parser.error("name the examples to copy, or add --all")
    width = max(map(len, scripts), default=0)
    for name, path in scripts.items():
        print(f"{name:{width}}  {_summary(path)}")
    print("\nTo copy one here and run it: kingpost examples frame && kingpost frame.tcl")
    print("Or one in Python:            kingpost examples frame.py && python frame.py")
    return DONE


def _summary(path: Path) -> str:
    """The first line of its opening comment or docstring, without the units."""
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".ipynb":
        return "".join(json.loads(text)["cells"][0]["source"]).partition("\n")[0].strip("# ") + ", as a notebook."
    line = text.partition("\n")[0].strip('#" ')
    return re.sub(r" \((?:\w+, )+\w+\)| Units: .*", "", line)


def _with_sourced(names: Sequence[str], scripts: dict[str, Path]) -> list[Path]:
    needed = list(dict.fromkeys(names))
    for name in needed:  # which grows on the way
        sourced = re.findall(r"^\s*source\b.*?([\w-]+)\.tcl", scripts[name].read_text(encoding="utf-8"), re.M)
        needed += [other for other in dict.fromkeys(sourced) if other in scripts and other not in needed]
    return [scripts[name] for name in needed]


def _copy(paths: Sequence[Path], folder: Path, force: bool) -> int:
    status = DONE
    for path in paths:
        target, content = folder / path.name, path.read_bytes()
        try:
            folder.mkdir(parents=True, exist_ok=True)
            if target.is_file() and target.read_bytes() == content:
                print(printable(f"{target} is already there"))
                continue
            if force or not os.path.lexists(target):
                target.write_bytes(content)
                print(printable(f"Copied {target}"))
                continue
            cause = "a different file has that name. Add --force to replace it, or --to folder"
        except OSError as error:
            cause = f"{(error.strerror or str(error)).lower()}. Use --to with a folder that you can write to"
        print(printable(f"kingpost examples: {target} was not copied: {cause}."), file=sys.stderr)
        status = FAULT
    return status
