"""Kingpost: a structural-analysis interpreter that runs OpenSees scripts, in Tcl or in Python.

`ops` has OpenSeesPy's functions. A `Session` runs Tcl, and gives its results as arrays. `replace_openseespy()` makes
`import openseespy.opensees` give `ops`, also to libraries such as opsvis.
"""

import sys

from interpreter import ScriptExit, Session, TclError, __version__, ops
from interpreter.python.replacement import replace_openseespy

__all__ = ["ScriptExit", "Session", "TclError", "__version__", "ops", "replace_openseespy"]

# So that `import kingpost.ops` and `from kingpost.ops import *` work.
__path__: list[str] = []
sys.modules["kingpost.ops"] = ops

if __name__ == "__main__":
    from interpreter.cli import start

    start()
