"""`package`: Tcl itself, and the packages that a script provides."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING

from dsl.builtins.registry import Ensemble, builtin, choose
from dsl.errors import TclError, not_supported, wrong_arguments
from dsl.values import Value, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

_package = Ensemble("package")

_WITH_PACKAGE_INDEXES = ("ifneeded", "prefer", "unknown")
_REQUEST_USAGE = "?-exact? package ?requirement ...?"
# Alpha and beta releases come before release 0.
_STAGES = {"a": -2, "b": -1}


@builtin("package", "option ?arg ...?")
def package(interp: Interp, option: Value, *words: Value) -> Value:
    """Tcl words a bad option here as it does a command's, not an ensemble's."""
    name = choose(option, sorted([*_package.subcommands, *_WITH_PACKAGE_INDEXES]))
    if name in _WITH_PACKAGE_INDEXES:
        raise not_supported(f"package {name}", "Load a package's file with `source`.", word=1)
    return _package(interp, [name, *words])


@_package.sub("provide", "package ?version?")
def provide(interp: Interp, word: Value, version: Value | None = None) -> Value:
    name = to_text(word)
    if version is None:
        return interp.packages.get(name, "")
    numbers = _numbers(text := to_text(version))
    earlier = interp.packages.setdefault(name, text)
    if _compare(_numbers(earlier), numbers):
        raise TclError(f'conflicting versions provided for package "{name}": {earlier}, then {text}')
    return ""


@_package.sub("require", _REQUEST_USAGE)
def require(interp: Interp, first: Value, *rest: Value) -> Value:
    name, requirements, wanted = _request("require", (first, *rest))
    if name not in interp.packages:
        hint = "Only Tcl itself is built in. If the package is written in Tcl, `source` its file first."
        raise TclError(f"can't find package {name} {wanted}".rstrip(), hint, code="TCL PACKAGE UNFOUND")
    return _suitable_version(interp, name, requirements, wanted)


@_package.sub("present", _REQUEST_USAGE)
def present(interp: Interp, first: Value, *rest: Value) -> Value:
    name, requirements, wanted = _request("present", (first, *rest))
    if name not in interp.packages:
        described = " ".join([name, *wanted.removeprefix("exactly").split()[:1]])
        raise TclError(f"package {described} is not present", code=["TCL", "LOOKUP", "PACKAGE", name])
    return _suitable_version(interp, name, requirements, wanted)


@_package.sub("forget", "?package ...?")
def forget(interp: Interp, *names: Value) -> Value:
    for name in names:
        interp.packages.pop(to_text(name), None)
    return ""


@_package.sub("names")
def names(interp: Interp) -> Value:
    return [*interp.packages]


@_package.sub("versions", "package")
def versions(interp: Interp, name: Value) -> Value:
    return ""  # Tcl lists only those that `package ifneeded` has declared


@_package.sub("vcompare", "version1 version2")
def vcompare(interp: Interp, first: Value, second: Value) -> Value:
    return _compare(_numbers(to_text(first)), _numbers(to_text(second)))


@_package.sub("vsatisfies", "version ?requirement ...?")
def vsatisfies(interp: Interp, version: Value, first: Value, *rest: Value) -> Value:
    return max(int(_satisfies(to_text(version), to_text(requirement))) for requirement in (first, *rest))


def _request(command: str, words: Sequence[Value]) -> tuple[str, list[str], str]:
    """The package, the requirements, and how a message shows them."""
    name, *requirements = map(to_text, words)
    if name != "-exact":
        return name, requirements, " ".join(requirements)
    if len(requirements) != 2:
        raise wrong_arguments(f"package {command} {_REQUEST_USAGE}")
    name, version = requirements
    return name, [f"{version}-{version}"], f"exactly {version}"


def _suitable_version(interp: Interp, name: str, requirements: list[str], wanted: str) -> str:
    version = interp.packages[name]
    if requirements and not vsatisfies(interp, version, *requirements):
        message = f'version conflict for package "{name}": have {version}, need {wanted}'
        raise TclError(message, code="TCL PACKAGE VERSIONCONFLICT")
    return version


def _numbers(version: str) -> list[int]:
    if not re.fullmatch(r"\d+(\.\d+)*([ab]\d+(\.\d+)*)?", version, re.A):
        raise TclError(f'expected version number but got "{version}"', code="TCL VALUE VERSION")
    return [_STAGES.get(part) or int(part) for part in re.findall(r"\d+|[ab]", version)]


def _compare(first: list[int], second: list[int]) -> int:
    return next((1 if a > b else -1 for a, b in zip_longest(first, second, fillvalue=0) if a != b), 0)


def _satisfies(version: str, requirement: str) -> bool:
    """Whether a version meets `min` (within one major version), `min-` or `min-max` (which leaves max out)."""
    if requirement.count("-") > 1:
        raise TclError(f'expected versionMin-versionMax but got "{requirement}"')
    lowest, dash, highest = requirement.partition("-")
    have, low = _numbers(version), _numbers(lowest)
    high = _numbers(highest) if highest else None if dash else [low[0] + 1]
    if high and not _compare(low, high):
        return not _compare(have, low)
    # A bound stands for its own first alpha release.
    alpha = _STAGES["a"]
    return _compare(have, [*low, alpha]) >= 0 and (not high or _compare(have, [*high, alpha]) < 0)
