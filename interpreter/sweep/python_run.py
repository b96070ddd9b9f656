"""One run of a Python script. It has a process to itself."""

from __future__ import annotations

import io
import sys
from collections.abc import Callable
from functools import partial
from typing import Any, TextIO

from dsl.errors import TclError
from dsl.values import Value
from interpreter.api.values import to_value
from interpreter.ops.host import PythonContext, PythonSession, serve_ops_from, standard_streams
from interpreter.python.script import Script
from interpreter.sweep.collecting import ListeningContext, allowing_exit, collect
from interpreter.sweep.python_overrides import PythonOverrides
from interpreter.sweep.runs import Outcome, Run


class _Context(ListeningContext, PythonContext):
    pass


class _Session(PythonSession):
    _context_type = _Context
    context: _Context


def run_python(run: Run, mirror: Callable[..., Any], log: TextIO, outcome: Outcome) -> None:
    sys.stdin, sys.stdout, sys.stderr = io.StringIO(), log, log
    script, session = Script(run.script, run.arguments), _Session(*standard_streams(), strict=run.strict)
    session.context.warnings = outcome.warnings
    serve_ops_from(session)
    overrides = PythonOverrides(script.variables, run.settings)
    outcome.unused = overrides.unused
    with script.mirrored(mirror, run.directory), session:
        with allowing_exit():
            script.run(session.context, overrides.visit)
        collect(session.context, run, partial(_value_named, script.variables), outcome)


def _value_named(variables: dict[str, Any], name: str) -> Value:
    """It may also be a part of a variable, such as peaks[0] or result.drift."""
    try:
        return to_value(eval(name, variables))
    except TclError:
        raise TclError("it is no number, text or list of them") from None
    except Exception as error:
        raise TclError(str(error), "It must be a global variable.") from None
