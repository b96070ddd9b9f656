#!/usr/bin/env python3
"""Work on Kingpost from a checkout, with nothing installed but Python 3.11 or later.

    python3 run.py examples/frame.tcl    run a script; with no arguments, start the REPL
    python3 run.py test                  run the tests; more arguments go to pytest
    python3 run.py test-lowest           the same, on the lowest versions that pyproject.toml allows
    python3 run.py test-windows          the same, on Windows' Python under Wine: see docs/platforms.md
    python3 run.py lint                  run ruff, mypy and import-linter

The first use of each makes .venv, or .venv-lowest, and installs into it what that use needs. The tests also need
Chromium or Chrome, tclsh and MPI, which are installed if they are missing: see docs/testing.md.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
IS_LOWEST = sys.argv[1:2] == ["test-lowest"]
VENV = ROOT / (".venv-lowest" if IS_LOWEST else ".venv")
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(PROGRAMS / "python")


def lowest_versions() -> list[str]:
    """What the package and its tests require, each pinned to its lower bound."""
    import tomllib  # not at the top, so that an older Python gets to its message

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [line.replace(">=", "==", 1) for line in project["dependencies"] + project["optional-dependencies"]["test"]]


def install(extra: str) -> None:
    """Once for each state of pyproject.toml."""
    stamp = VENV / f"installed-{extra or 'base'}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Setting up {VENV} ...", file=sys.stderr, flush=True)
    if not (VENV / "pyvenv.cfg").exists():
        subprocess.run([sys.executable, "-m", "venv", VENV], check=True)
    targets = [f".[{extra}]" if extra else ".", *(lowest_versions() if IS_LOWEST else [])]
    subprocess.run([PYTHON, "-m", "pip", "install", "--quiet", "--editable", *targets], cwd=ROOT, check=True)
    # pip compiles no editable package, and where Python may not write bytecode each start would.
    subprocess.run([PYTHON, "-m", "compileall", "-q", "dsl", "interpreter"], cwd=ROOT, check=True)
    stamp.write_text(wanted)


def main(words: list[str]) -> int:
    if words[:1] == ["test"] or IS_LOWEST:
        install("test")
        if IS_LOWEST:  # so that its own LLVM compiles every kernel
            os.environ["KINGPOST_CACHE_DIR"] = str(VENV)
        # If one of these is not to be had, the other tests still run.
        for program in ("chromium", "tclsh", "mpiexec"):
            subprocess.call([PYTHON, str(ROOT / "tests" / f"{program}.py")])
        return subprocess.call([PYTHON, "-m", "pytest", "-n", "auto", "-q", *words[1:]], cwd=ROOT)
    if words[:1] == ["test-windows"]:
        return subprocess.call([sys.executable, ROOT / "tests" / "windows.py", *words[1:]])
    if words[:1] == ["lint"]:
        install("lint")
        checks = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
        return max(subprocess.call([PROGRAMS / name, *rest], cwd=ROOT) for name, *rest in checks)
    install("")
    if os.name != "nt":  # so that Ctrl-C reaches Kingpost alone
        os.execv(PYTHON, [PYTHON, "-m", "interpreter", *words])
    return subprocess.call([PYTHON, "-m", "interpreter", *words])


if __name__ == "__main__":
    if sys.hexversion < 0x030B0000:
        sys.exit("Kingpost needs Python 3.11 or later.")
    try:
        sys.exit(main(sys.argv[1:]))
    except subprocess.CalledProcessError:
        sys.exit(f"The set-up failed, for the reason above. Mend that, delete {VENV}, and run this again.")
