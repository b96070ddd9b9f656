"""Where Tcl's packages are usually installed, and how to install one that is not."""

from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path

_UNIX = ("/usr/local/share/tcltk", "/usr/local/lib/tcltk", "/usr/local/lib", "/usr/share/tcltk", "/usr/share/tcl8.6")
_LINUX = ("/usr/lib/tcltk", "/usr/share/tcl", "/usr/lib64/tcl8.6", "/usr/lib64/tcl", "/usr/lib/tcl8.6", "/usr/lib")
_MACOS = (
    *("~/Library/Tcl", "/Library/Tcl", "/opt/homebrew/opt/tcl-tk@8/lib", "/opt/homebrew/opt/tcl-tk/lib"),
    *("/usr/local/opt/tcl-tk@8/lib", "/usr/local/opt/tcl-tk/lib", "/opt/local/lib", "/System/Library/Tcl"),
)
_WINDOWS = (
    *("%LOCALAPPDATA%/Apps/Tcl86/lib", "%ProgramFiles%/Tcl86/lib", "%ProgramFiles%/Tcl/lib"),
    *("%SystemDrive%/Tcl/lib", "%SystemDrive%/ActiveTcl/lib"),
)
_TCLLIB_FAMILIES = {
    *("base64", "cmdline", "control", "counter", "crc32", "csv", "fileutil", "inifile", "json", "lambda", "logger"),
    *("math", "md5", "report", "sha1", "simulation", "snit", "struct", "textutil", "units", "uri", "yaml"),
}
_COMPILED = {"Tk", "Ttk", "Itcl", "Thread", "Tclx", "BLT", "Img", "sqlite3", "tcom", "tdom", "tls", "twapi", "vectcl"}
_OWN_FOLDER = "`lappend auto_path FOLDER` before this line, or in the environment variable TCLLIBPATH."


def usual_places() -> list[str]:
    """The folders that exist, the first being preferred: Python's or conda's, those of programs, and the system's."""
    environments = [*filter(None, [sys.prefix, os.environ.get("CONDA_PREFIX"), sys.base_prefix])]
    inside = ("Library/lib", "tcl") if sys.platform == "win32" else ("lib",)
    folders = [Path(environment, part) for environment in environments for part in inside]
    programs = filter(None, map(shutil.which, ("tclsh8.6", "tclsh86", "tclsh", "OpenSees")))
    beside_programs = [Path(program).resolve().parent.parent / "lib" for program in programs]
    system = {"win32": _WINDOWS, "darwin": _MACOS + _UNIX}.get(sys.platform, _UNIX + _LINUX)
    folders += [*beside_programs, *(Path(os.path.expanduser(os.path.expandvars(name))) for name in system)]
    return [*dict.fromkeys(folder.as_posix() for folder in folders if os.path.isdir(folder))]


def is_tcllib(folder: str) -> bool:
    """Whether it is a copy of tcllib, or lies in one."""
    return any(
        part.lower().startswith(("tcllib1", "tcllib2", "tcllib-")) or part == "tcllib" for part in folder.split("/")
    )


def how_to_get(name: str) -> str:
    if name in _COMPILED:
        return f"{name} needs a compiled library, which Kingpost cannot load. Only packages written in Tcl can be used."
    if name.partition("::")[0] not in _TCLLIB_FAMILIES:
        return f"Put the folder that holds its pkgIndex.tcl on the search path, with {_OWN_FOLDER}"
    install = {
        "win32": "Install a Tcl that includes it, such as Magicsplat Tcl.",
        "darwin": "Install it with `brew install tcl-tk@8`.",
    }.get(sys.platform, "Install it with `sudo apt-get install tcllib` or `sudo dnf install tcllib`.")
    return f"{name} is part of tcllib. {install}\nOr download tcllib, and name its `modules` folder with {_OWN_FOLDER}"
