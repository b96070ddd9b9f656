"""Runs the tests on Windows' own Python, under Wine. docs/platforms.md describes it.

python3 run.py test-windows ?pytest's arguments?
python3 run.py test-windows --python ?Python's arguments?
"""

import ast
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from select import select

import tclsh

ROOT = Path(__file__).resolve().parents[1]
FOLDER = Path(os.environ.get("KINGPOST_WINDOWS_DIR") or ROOT / ".venv-windows").resolve()
HOME = FOLDER / "python"
PYTHON = ["wine", str(HOME / "python.exe")]
VERSION = "3.12"
# Wine 8 lacks CopyFile2. An older function stands in, so that Python's library takes the path that it does on Windows.
# And Windows' clock moves 64 times a second: Dask reads it until it gets the same time five times in a row.
SITE = """
import _winapi, time

class CoarseClock:
    def __call__(self):
        return time.time_ns() // 15_625_000 / 64

def copy_file(source, target, flags):
    import ctypes
    if not ctypes.WinDLL("kernel32", use_last_error=True).CopyFileW(source, target, False):
        raise ctypes.WinError(ctypes.get_last_error())

_winapi.CopyFile2, time.time = copy_file, CoarseClock()
"""
NEEDED = {
    "wine": "On Debian or Ubuntu: apt-get install --no-install-recommends wine wine64",
    "micromamba": "It fetches Windows' Python from conda-forge. Its manual says how to install it.",
}


def require(program):
    if not shutil.which(program):
        sys.exit(f"The tests on Windows' Python need {program}, which is not on the path. {NEEDED[program]}")


def on_drive_z(path):
    """Wine shows the whole tree as Z:. The temporary folder is on C:, so the tests meet two drives."""
    return "Z:" + str(path).replace("/", "\\")


def environment():
    """That of a Windows user who has set nothing, so a pipe's encoding is Windows-1252."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "XDG_", "LC_"))}
    return inherited | {
        "LANG": "C.UTF-8",
        "WINEPREFIX": str(FOLDER / "wine"),
        "WINEDEBUG": "-all",
        # No installer or debugger opens a window. Wine's C library lacks functions of numpy's, so Microsoft's is used.
        "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=d;ucrtbase=n,b",
        "WINEPATH": ";".join(on_drive_z(HOME / part) for part in ("", "Scripts", "Library/bin")),
        "KINGPOST_CACHE_DIR": on_drive_z(FOLDER / "cache"),
        "PYTHONPYCACHEPREFIX": on_drive_z(FOLDER / "bytecode"),
    }


def with_tcllib():
    """Windows' Python comes with a tclsh, but not with tcllib. That is plain Tcl, so this system's serves."""
    asking = "file dirname [file dirname [lindex [package ifneeded csv [package require csv]] end]]"
    folder = (program := tclsh.find()) and tclsh.answer(program, asking)
    return {"TCLLIBPATH": f"{{Z:{folder}}}"} if folder else {}


def under_wine(command, **settings):
    """Python cannot start there on a stream that is a Unix file, so it gets pipes."""
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, cwd=ROOT, env=environment() | settings, bufsize=0, **pipes) as process:
        # Wine's services keep the pipe open, so its end does not tell when the program has ended.
        while True:
            has_ended = process.poll() is not None
            if select([process.stdout], [], [], 0.2)[0] and (printed := process.stdout.read(65536)):
                sys.stdout.buffer.write(printed)
                sys.stdout.flush()
            elif has_ended:
                break
    return process.returncode


def must(command, **settings):
    if status := under_wine(command, **settings):
        raise subprocess.CalledProcessError(status, command)


def install_python():
    require("micromamba")
    shutil.rmtree(HOME, ignore_errors=True)
    create = ["micromamba", "create", "--quiet", "--yes", "--platform", "win-64", "--channel", "conda-forge"]
    subprocess.run([*create, "--prefix", HOME, f"python={VERSION}"], check=True)
    # Packages for any platform land in Unix' folder, and Wine would take its name for that of Lib.
    shutil.rmtree(HOME / "lib", ignore_errors=True)
    (HOME / "DLLs" / "_wmi.pyd").unlink()  # Wine 8 lacks its queries, and Python's library can do without
    (HOME / "Lib" / "as_on_windows.py").write_text(SITE)
    (HOME / "Lib" / "site-packages" / "as_on_windows.pth").write_text("import as_on_windows\n")
    must(["wine", "winecfg", "-v", "win10"])
    must([*PYTHON, "-m", "ensurepip"])


def settings_of_pip():
    """Windows' pip does not read this system's files of settings, which may name a mirror or a proxy."""
    listing = subprocess.run([sys.executable, "-m", "pip", "config", "list"], capture_output=True, text=True).stdout
    pairs = (line.removeprefix("global.").split("=", 1) for line in listing.splitlines() if line.startswith("global."))
    settings = {"PIP_" + name.upper().replace("-", "_"): ast.literal_eval(value) for name, value in pairs}
    return {name: value for name, value in settings.items() if name not in os.environ}


def install_packages():
    pip = [*PYTHON, "-m", "pip", "install", "-qq", "--no-compile", "--prefer-binary"]
    must([*pip, "--editable", ".[test]"], **settings_of_pip())


def once(step, state):
    """A step is taken again only if it failed, or if what it depends on has changed."""
    stamp = FOLDER / f"{step.__name__}.done"
    if not stamp.exists() or stamp.read_text(encoding="utf-8") != state:
        print(f"Setting up {FOLDER} ...", file=sys.stderr, flush=True)
        FOLDER.mkdir(parents=True, exist_ok=True)
        step()
        stamp.write_text(state, encoding="utf-8")


def main(words):
    if os.name == "nt":
        return "This is Windows already: use `python run.py test`."
    require("wine")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    once(install_python, VERSION + SITE)
    once(install_packages, f"{VERSION}{SITE} {ROOT} {project}")
    return under_wine(
        [*PYTHON, *(words[1:] if words[:1] == ["--python"] else ["-m", "pytest", "-q", *words])], **with_tcllib()
    )


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except subprocess.CalledProcessError:
        sys.exit("The set-up failed, for the reason above. Mend that, and run this again.")
