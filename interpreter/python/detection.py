"""Telling a Python script from a Tcl one."""

import re


def is_python(script: str | None) -> bool:
    """A file of Tcl runs as Tcl whatever its name is."""
    if not script or not script.lower().endswith(".py"):
        return False
    try:
        with open(script, "rb") as file:
            text = file.read()
        if not re.search(rb"(?m)^(\xef\xbb\xbf)?[ \t]*(import|from) ", text):
            compile(text, script, "exec")
    except (OSError, SyntaxError, ValueError):
        return False
    return True
