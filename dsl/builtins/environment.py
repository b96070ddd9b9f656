"""What a script can learn of its surroundings: the predefined variables, `pid` and `encoding`."""

from __future__ import annotations

import os
import sys
from typing import TYPE_CHECKING

from dsl.builtins.registry import INITIALISERS, Ensemble, builtin
from dsl.channels import charsets
from dsl.errors import not_supported
from dsl.evaluation.scopes import Variable
from dsl.values import Value, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

TCL_VERSION, PATCH_LEVEL = "8.6", "8.6.13"

encoding = Ensemble("encoding")


def define_variables(interp: Interp) -> None:
    scalars: dict[str, Value] = {
        "tcl_version": TCL_VERSION,
        "tcl_patchLevel": PATCH_LEVEL,
        **dict.fromkeys(("tcl_interactive", "tcl_precision", "argc"), 0),
        **dict.fromkeys(("errorInfo", "argv0", "argv"), ""),
        "errorCode": "NONE",
        "auto_path": _library_path(),
    }
    for name, value in scalars.items():
        interp.set(name, value)
    environment = {"HOME": os.path.expanduser("~"), **os.environ} if os.name == "nt" else os.environ
    interp.variable("env").elements = {name: Variable(value) for name, value in environment.items()}
    interp.variable("tcl_platform").elements = {name: Variable(value) for name, value in _platform().items()}
    interp.packages.update(Tcl=PATCH_LEVEL, TclOO="1.1.0")


INITIALISERS.append(define_variables)


def _library_path() -> Value:
    """TCLLIBPATH is a Tcl list, in which the backslashes of Windows' folders would be lost."""
    path = os.environ.get("TCLLIBPATH", "")
    return path.replace("\\", "/") if os.name == "nt" else path


def _platform() -> dict[str, Value]:
    pointer_size = (sys.maxsize.bit_length() + 1) // 8
    if sys.platform == "win32":
        family, system, word_size = "windows", "Windows NT", 4
        release = "{}.{}".format(*sys.getwindowsversion()[:2])
        machine = os.environ.get("PROCESSOR_ARCHITECTURE", "").lower()
        user = os.environ.get("USERNAME", "")
    else:
        import pwd

        family, word_size = "unix", pointer_size
        system, _, release, _, machine = os.uname()
        try:
            user = pwd.getpwuid(os.getuid()).pw_name
        except KeyError:  # a container's user may have no name
            user = ""
    return {
        "byteOrder": f"{sys.byteorder}Endian",
        "engine": "Tcl",
        "machine": machine,
        "os": system,
        "osVersion": release,
        "pathSeparator": os.pathsep,
        "platform": family,
        "pointerSize": pointer_size,
        "user": user,
        "wordSize": word_size,
    }


@builtin("pid", "?channelId?")
def pid(interp: Interp, channel: Value | None = None) -> Value:
    if channel is None:
        return os.getpid()
    interp.channels.find(channel)
    return ""  # only a pipe has processes


@encoding.sub("system", "?encoding?")
def system(interp: Interp, name: Value | None = None) -> Value:
    if name is not None:
        interp.channels.system_encoding = charsets.checked_encoding(to_text(name) or "binary")
    return interp.channels.system_encoding if name is None else ""


@encoding.sub("names")
def names(interp: Interp) -> Value:
    return [name for name in charsets.CODECS if name != "binary"]


@encoding.sub("convertto", "?encoding? data")
def convertto(interp: Interp, first: Value, second: Value | None = None) -> Value:
    name, text = _encoding_and_text(interp, first, second)
    return charsets.decode(charsets.encode(text, name), "binary")


@encoding.sub("convertfrom", "?encoding? data")
def convertfrom(interp: Interp, first: Value, second: Value | None = None) -> Value:
    name, text = _encoding_and_text(interp, first, second)
    return charsets.decode(charsets.encode(text, "binary"), name)


@encoding.sub("dirs", "?dirList?")
def dirs(interp: Interp, folders: Value | None = None) -> Value:
    if folders is not None:
        raise not_supported("loading encodings from files", "`encoding names` lists those that are built in.")
    return ""


def _encoding_and_text(interp: Interp, first: Value, second: Value | None) -> tuple[str, str]:
    if second is None:
        return interp.channels.system_encoding, to_text(first)
    return charsets.checked_encoding(to_text(first)), to_text(second)
