"""What one interpreter knows of packages."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from dsl.packages.versions import compare
from dsl.values import Value

if TYPE_CHECKING:
    from dsl.interp import Interp


class Index(NamedTuple):
    """A pkgIndex.tcl or a tclIndex."""

    folder: str
    path: str
    text: str


@dataclass(eq=False)
class Database:
    # For each package, the script that loads each of its versions.
    offers: dict[str, dict[str, Value]] = field(default_factory=dict)
    # The version of each package that is being loaded.
    loading: dict[str, str] = field(default_factory=dict)
    unknown: Value = "::tcl::tm::UnknownHandler ::tclPkgUnknown"
    prefers_stable: bool = True
    # Installed indexes that have been found and not yet run, with the packages that each offers.
    waiting: dict[Index, frozenset[str]] = field(default_factory=dict)
    # For each installed index that has been found, the packages that it offers, if its text tells.
    installed: dict[str, frozenset[str]] = field(default_factory=dict)
    module_paths: list[str] | None = None
    # The `auto_path` whose tclIndex files have been read.
    autoload_path: list[str] = field(default_factory=list)

    def spelling(self, name: str, version: str) -> str:
        """That under which a version is on offer: 1.0 is also 1."""
        return next((known for known in self.offers.get(name, ()) if not compare(known, version)), version)

    def offer(self, name: str, version: str, script: Value) -> None:
        self.offers.setdefault(name, {})[self.spelling(name, version)] = script


def database(interp: Interp) -> Database:
    if interp.package_database is None:
        interp.package_database = Database(prefers_stable=not interp.exists("::env(TCL_PKG_PREFER_LATEST)"))
    return interp.package_database
