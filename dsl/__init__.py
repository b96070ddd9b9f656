"""Tcl 8.6, parsed by Lark and compiled to closures. Knows nothing of structures."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dsl.errors import ScriptExit, TclError
    from dsl.interp import Interp

__all__ = ["Interp", "ScriptExit", "TclError"]


def __getattr__(name: str) -> Any:
    """Imported on need, so that `dsl.cache` can be read before the parser is loaded."""
    from importlib import import_module

    if name not in __all__:
        raise AttributeError(f"module 'dsl' has no attribute '{name}'")
    return getattr(import_module("dsl.interp" if name == "Interp" else "dsl.errors"), name)
