"""Tcl 8.6, parsed by Lark and compiled to closures. Knows nothing of structures."""

from dsl.errors import ScriptExit, TclError
from dsl.interp import Interp

__all__ = ["Interp", "ScriptExit", "TclError"]
