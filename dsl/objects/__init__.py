"""Tcl's classes and objects (TclOO). None of this is imported until a script uses one."""
