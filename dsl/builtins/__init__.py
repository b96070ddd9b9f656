"""Tcl's commands, one module a family."""

from __future__ import annotations

from importlib import import_module
from pkgutil import iter_modules
from typing import TYPE_CHECKING

from dsl.builtins.registry import BUILTINS, INITIALISERS

if TYPE_CHECKING:
    from dsl.interp import Interp


def install_builtins(interp: Interp) -> None:
    for module in iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
    for name, command in BUILTINS.items():
        *qualifiers, tail = name.split("::")
        home = interp.root.descend(qualifiers, create=True)
        assert home
        home.commands[tail] = command  # no name has been resolved yet, so `define` would work in vain
    for initialise in INITIALISERS:
        initialise(interp)
