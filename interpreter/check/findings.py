"""What a check has found, for a person or for a program."""

from __future__ import annotations

import json
from collections.abc import Callable, Hashable
from typing import Any

from dsl.errors import TclError, printable
from dsl.source import Site

_SEVERITIES = ("error", "warning", "note")
# Past this the list is of no more use, and the next error ends the check.
_MOST_LISTED = 200


class Findings:
    def __init__(self, strict: bool, quiet: bool, real_names: Callable[[str], str]) -> None:
        """`real_names` puts the user's paths into a message, in place of those of their copies."""
        self._strict, self._quiet, self._real_names = strict, quiet, real_names
        self._found: dict[Hashable, tuple[str, TclError]] = {}

    def add(self, severity: str, error: TclError) -> None:
        """A line that a loop passes often is listed for its first error only."""
        site = error.site
        key = (site.source.name, site.offset) if site else None, severity == "error" or error.message
        severity = "error" if self._strict and severity == "warning" else severity
        if severity == "error" or not self._quiet:
            error.message, error.hint = self._real_names(error.message), self._real_names(error.hint)
            self._found.setdefault(key, (severity, error))

    def add_remark(self, severity: str, message: str, site: Site) -> None:
        remark = TclError(message)
        remark.site = site if site.source.name else None
        self.add(severity, remark)

    def count(self, severity: str) -> int:
        return sum(found == severity for found, _ in self._found.values())

    @property
    def is_full(self) -> bool:
        return len(self._found) > _MOST_LISTED

    def _listed(self) -> list[tuple[str, TclError]]:
        return [*self._found.values()][:_MOST_LISTED]

    def as_text(self) -> str:
        lines = []
        for severity, error in self._listed():
            if severity == "error":
                place = printable(f"{error.site}:{error.site.column}: ") if error.site else ""
                lines.append(f"{place}error: {error.report().removeprefix(place)}")
            else:
                lines.append(printable(f"{error.site or 'kingpost'}: {severity}: {error.message}"))
        return "".join(f"{line}\n" for line in lines)

    def summary(self, script: str) -> str:
        counts = [(self.count(severity), severity) for severity in _SEVERITIES[:2]]
        found = ", ".join(f"{count} {severity}{'s' * (count > 1)}" for count, severity in counts if count)
        cut = f" (the first {_MOST_LISTED} are listed)" if self.is_full else ""
        return printable(f"{script}: {found or 'no mistakes found'}{cut}")

    def as_json(self, script: str) -> str:
        counts = {f"{severity}s": self.count(severity) for severity in _SEVERITIES}
        return json.dumps({"script": script, **counts, "findings": [_record(*f) for f in self._listed()]}, indent=2)


def _record(severity: str, error: TclError) -> dict[str, Any]:
    return {
        "severity": severity,
        **_place(error.site),
        "message": error.message,
        "hint": error.hint,
        "unsupported": "is not supported" in error.message,
        "calls": [{"in": what, **_place(site)} for what, site in error.calls],
    }


def _place(site: Site | None) -> dict[str, Any]:
    return {"file": site and site.source.name, "line": site and site.line, "column": site and site.column}
