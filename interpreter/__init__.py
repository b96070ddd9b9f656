"""Kingpost: a structural-analysis interpreter that runs OpenSees Tcl scripts."""

from typing import TYPE_CHECKING, Any

from interpreter.version import __version__

if TYPE_CHECKING:
    from dsl.errors import ScriptExit, TclError
    from interpreter.api import Session

__all__ = ["ScriptExit", "Session", "TclError", "__version__"]
_HOMES = {"Session": "interpreter.api", "TclError": "dsl.errors", "ScriptExit": "dsl.errors"}


def __getattr__(name: str) -> Any:
    """Imported on need, so that `kingpost --version` does not load numpy."""
    from importlib import import_module

    if name == "ops":
        return import_module("interpreter.ops")
    if name not in _HOMES:
        raise AttributeError(f"module 'interpreter' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)
