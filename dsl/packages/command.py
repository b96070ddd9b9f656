"""`package`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from dsl.builtins.deferred import Options
from dsl.builtins.registry import choose
from dsl.errors import RETURN, Jump, TclError, nearest, wrong_arguments
from dsl.packages.database import database
from dsl.packages.versions import VERSION, best, compare, described, numbers, satisfies
from dsl.values import Value, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

_package = Options("package")
_REQUEST_USAGE = "?-exact? package ?requirement ...?"


def package(interp: Interp, option: Value, *words: Value) -> Value:
    return _package.run(interp, option, words)


def _offers(interp: Interp, name: str | None) -> dict[str, dict[str, Value]]:
    """They are complete for that package, or for all."""
    known = database(interp)
    if known.waiting:
        from dsl.packages.indexes import run_waiting

        run_waiting(interp, name)
    return known.offers


@_package.form("forget", "?package ...?")
def forget(interp: Interp, *names: Value) -> Value:
    for name in map(to_text, names):
        _offers(interp, name).pop(name, None)
        interp.packages.pop(name, None)
    return ""


@_package.form("ifneeded", "package version ?script?")
def ifneeded(interp: Interp, word: Value, version: Value, script: Value | None = None) -> Value:
    known, name = database(interp), to_text(word)
    numbers(version := to_text(version))
    if script is None:
        return _offers(interp, name).get(name, {}).get(known.spelling(name, version), "")
    known.offer(name, version, script)
    return ""


@_package.form("names")
def names(interp: Interp) -> Value:
    return [*{**interp.packages, **_offers(interp, None)}]


@_package.form("prefer", "?latest|stable?")
def prefer(interp: Interp, preference: Value | None = None) -> Value:
    """There is no way back from `latest`."""
    known = database(interp)
    if preference is not None and choose(preference, ("latest", "stable"), "preference") == "latest":
        known.prefers_stable = False
    return "stable" if known.prefers_stable else "latest"


@_package.form("present", _REQUEST_USAGE)
def present(interp: Interp, first: Value, *rest: Value) -> Value:
    name, requirements = _request("present", (first, *rest))
    if name not in interp.packages:
        versions = [text for text in map(to_text, rest[first == "-exact" :][:1]) if re.fullmatch(VERSION, text)]
        raise TclError(f"package {' '.join([name, *versions])} is not present", code=["TCL", "LOOKUP", "PACKAGE", name])
    return _suitable_version(interp, name, requirements)


@_package.form("provide", "package ?version?")
def provide(interp: Interp, word: Value, version: Value | None = None) -> Value:
    name = to_text(word)
    if version is None:
        return interp.packages.get(name, "")
    numbers(text := to_text(version))
    if compare(earlier := interp.packages.setdefault(name, text), text):
        message = f'conflicting versions provided for package "{name}": {earlier}, then {text}'
        raise TclError(message, code="TCL PACKAGE VERSIONCONFLICT")
    return ""


@_package.form("require", _REQUEST_USAGE)
def require(interp: Interp, first: Value, *rest: Value) -> Value:
    name, requirements = _request("require", (first, *rest))
    if name not in interp.packages and not _load_best(interp, name, requirements):
        if handler := to_text(database(interp).unknown):
            _run_globally(interp, f"{handler} {to_text([name, *(requirements or ['0-'])])}", "")
        if name not in interp.packages and not _load_best(interp, name, requirements):
            raise _not_found(interp, name, requirements)
    return _suitable_version(interp, name, requirements)


@_package.form("unknown", "?command?")
def unknown(interp: Interp, command: Value | None = None) -> Value:
    if command is None:
        return database(interp).unknown
    database(interp).unknown = command
    return ""


@_package.form("vcompare", "version1 version2")
def vcompare(interp: Interp, first: Value, second: Value) -> Value:
    return compare(to_text(first), to_text(second))


@_package.form("versions", "package")
def versions(interp: Interp, name: Value) -> Value:
    return [*_offers(interp, to_text(name)).get(to_text(name), ())]


@_package.form("vsatisfies", "version ?requirement ...?")
def vsatisfies(interp: Interp, version: Value, first: Value, *rest: Value) -> Value:
    return int(satisfies(to_text(version), [*map(to_text, (first, *rest))]))


def _request(command: str, words: Sequence[Value]) -> tuple[str, list[str]]:
    name, *requirements = map(to_text, words)
    if name != "-exact":
        satisfies("0", requirements)
        return name, requirements
    if len(requirements) != 2:
        raise wrong_arguments(f"package {command} {_REQUEST_USAGE}")
    name, version = requirements
    numbers(version)
    return name, [f"{version}-{version}"]


def _suitable_version(interp: Interp, name: str, requirements: list[str]) -> str:
    version = interp.packages[name]
    if not satisfies(version, requirements):
        message = f'version conflict for package "{name}": have {version}, {described("need", requirements)}'
        raise TclError(message, code="TCL PACKAGE VERSIONCONFLICT")
    return version


def _load_best(interp: Interp, name: str, requirements: list[str]) -> bool:
    """False if no version that is on offer will do."""
    known, offers = database(interp), _offers(interp, name).get(name, {})
    if name in known.loading:
        attempt = f"attempt to provide {name} {known.loading[name]} requires {described(name, requirements)}"
        raise TclError(f"circular package dependency: {attempt}", code="TCL PACKAGE CIRCULARITY")
    if (version := best(offers, requirements, known.prefers_stable)) is None:
        return False
    known.loading[name], failed = version, f"attempt to provide package {name} {version} failed: "
    try:
        _run_globally(interp, offers[version], failed)
        if (provided := interp.packages.get(name)) is None:
            hint = f"Its file must have the line: package provide {name} {version}"
            raise TclError(f"{failed}no version of package {name} provided", hint, code="TCL PACKAGE UNPROVIDED")
        if compare(provided, version):
            hint = "Its pkgIndex.tcl and its `package provide` must give the same version."
            raise TclError(f"{failed}package {name} {provided} provided instead", hint, code="TCL PACKAGE WRONGPROVIDE")
    except BaseException as error:
        interp.packages.pop(name, None)
        if isinstance(error, TclError) and error.message.endswith(" is not supported"):
            need = "a compiled library" if error.message.startswith("load") else "this part of Tcl"
            error.hint = f"The package {name} needs {need}, so Kingpost cannot load it."
        raise
    finally:
        del known.loading[name]
    return True


def _run_globally(interp: Interp, script: Value, failed: str) -> None:
    """A host that steps through a script's commands takes this for a part of `package require`."""
    supervise, interp.supervise = interp.supervise, None
    try:
        code = interp.script(script)
    finally:
        interp.supervise = supervise
    try:
        interp.nested(code, interp.global_frame)
    except Jump as jump:
        raise TclError(
            f"{failed}bad return code: {RETURN if jump.level else jump.code}", code="TCL PACKAGE BADRESULT"
        ) from None


def _not_found(interp: Interp, name: str, requirements: list[str]) -> TclError:
    from dsl.packages.places import how_to_get

    known = database(interp)
    others = {*known.offers, *(other for names in known.waiting.values() for other in names)}
    if found := known.offers.get(name):
        hint = f"The versions that were found: {', '.join(found)}."
    elif any(other.startswith(f"{name.partition('::')[0]}::") for other in others):
        hint = nearest(name, others) or how_to_get(name)
    else:
        hint = how_to_get(name)
    return TclError(f"can't find package {described(name, requirements)}", hint, code="TCL PACKAGE UNFOUND")
