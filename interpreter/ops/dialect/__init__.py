"""Where OpenSeesPy's arguments or results differ from those of Tcl."""

from interpreter.ops.dialect import analysing, answers, modelling
from interpreter.ops.dialect.adapters import DIALECT, Run

__all__ = ["DIALECT", "Run", "analysing", "answers", "modelling"]
