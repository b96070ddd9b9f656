"""Making OpenSeesPy's names import Kingpost.

A folder of stand-ins goes first on the path. Unlike an entry in `sys.modules`, that also reaches the processes that a
script starts, which on Windows import everything again.
"""

from __future__ import annotations

import os
import sys
from importlib import import_module

_STAND_INS = os.path.join(os.path.dirname(os.path.abspath(__file__)), "stand_ins")
_PACKAGES = ("openseespy", "openseespylinux", "openseespymac", "openseespywin")


def replace_openseespy() -> None:
    """From now on `import openseespy.opensees` gives `kingpost.ops`, to this program and to every library.

    Call it before anything imports OpenSeesPy. An installed OpenSeesPy is not changed.
    """
    for name in ("opensees", *(f"{package}.opensees" for package in _PACKAGES)):
        if name in sys.modules and sys.modules[name] is not sys.modules.get("interpreter.ops"):
            raise ImportError(
                "OpenSeesPy has already been imported, and what imported it would go on using it. Call "
                "replace_openseespy() before every import of openseespy, opsvis, vfo or opstool. "
                "In a notebook, restart the kernel first."
            )
    for package in _PACKAGES:
        if f"{package}.opensees" not in sys.modules:
            sys.modules.pop(package, None)
    if _STAND_INS not in sys.path:
        sys.path.insert(0, _STAND_INS)
    inherited = [*filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep))]
    if _STAND_INS not in inherited:
        os.environ["PYTHONPATH"] = os.pathsep.join([_STAND_INS, *inherited])


def stand_in_for(name: str) -> None:
    """Make a stand-in into a package that holds `ops`, beside the Python tools of an installed one."""
    package, ops = sys.modules[name], import_module("interpreter.ops")
    folders = [folder for entry in sys.path if os.path.isdir(folder := os.path.join(entry, name))]
    # The packages for one platform also have the functions themselves.
    vars(package).update({function: getattr(ops, function) for function in ops.__all__ if name != "openseespy"})
    vars(package).update(__path__=folders, opensees=ops)
    sys.modules[f"{name}.opensees"] = ops
