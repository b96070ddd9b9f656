"""OpenSeesPy's functions, on Kingpost: write `from kingpost import ops` for `import openseespy.opensees as ops`.

As in OpenSeesPy they share one model, that of `ops.session`. Kingpost's own commands are here too, such as `ops.show()`
and `ops.plot("moment")`. `ops.help()` lists the commands, and `help(ops.node)` describes one.
"""

from interpreter.ops import names as _names
from interpreter.ops.calls import Function as _Function
from interpreter.ops.errors import OpenSeesError as OpenSeesError
from interpreter.ops.host import open_session as _open_session

session = _open_session()
globals().update({name: _Function(session, name) for name in _names.function_names()})
__all__ = _names.starred_names()
