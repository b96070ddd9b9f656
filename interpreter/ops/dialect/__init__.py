"""Where OpenSeesPy's arguments or results differ from those of Tcl."""

from interpreter.ops.dialect import analysis, messages, model, results
from interpreter.ops.dialect.adapters import DIALECT, Run

__all__ = ["DIALECT", "Run", "analysis", "messages", "model", "results"]
