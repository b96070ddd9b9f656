"""Tcl's regular expressions.

Tcl takes the longest match where Python's `re` takes the first that it finds: in 1.5, `\\d+|\\d+\\.\\d+` finds 1.5 in
one and 1 in the other. So `re` runs only the patterns on which the two must agree, and an automaton runs the rest.
"""

from dsl.regex.matching import Regex, compile_regex

__all__ = ["Regex", "compile_regex"]
