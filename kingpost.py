"""Kingpost: a structural-analysis interpreter that runs OpenSees scripts, in Tcl or in Python.

`ops` has OpenSeesPy's functions. A `Session` runs Tcl, and gives its results as arrays. `replace_openseespy()` makes
`import openseespy.opensees` give `ops`, also to libraries such as opsvis.
"""

import os
from typing import TYPE_CHECKING, Any

import interpreter
from interpreter import __version__
from interpreter.python.replacement import replace_openseespy

if TYPE_CHECKING:
    from interpreter import ScriptExit, Session, TclError, ops

__all__ = ["ScriptExit", "Session", "TclError", "__version__", "ops", "replace_openseespy"]
# This makes the module a package, so that `from kingpost.ops import *` works.
__path__ = [os.path.join(os.path.dirname(interpreter.__file__), "python", "submodules")]


def __getattr__(name: str) -> Any:
    """Imported on need: `ops` opens a session, which a user of `Session` does not want."""
    if name not in __all__:
        raise AttributeError(f"module 'kingpost' has no attribute '{name}'")
    return getattr(interpreter, name)


def load_ipython_extension(shell: Any) -> None:
    """`%load_ext kingpost` calls this, and then `%%kingpost` runs a cell of Tcl."""
    from interpreter.magic.extension import load

    load(shell)


def unload_ipython_extension(shell: Any) -> None:
    from interpreter.magic.extension import unload

    unload(shell)


if __name__ == "__main__":
    from interpreter.cli import start

    start()
