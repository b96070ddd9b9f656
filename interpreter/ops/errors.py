"""The error that `ops` raises."""

from __future__ import annotations

from dsl.errors import TclError, printable
from dsl.source import Site
from interpreter.ops.notation import in_python


class OpenSeesError(TclError):
    """A call made no sense, or asked for what Kingpost lacks. Its text has the file and line, the cause and remedy."""

    @classmethod
    def of(cls, error: TclError, site: Site | None = None) -> OpenSeesError:
        made = cls(error.message, in_python(error.hint))
        made.site = error.site or site
        return made

    def report(self) -> str:
        place = f"{self.site}: " if self.site and self.site.source.name else ""
        return printable(f"{place}{self.message}\n{self.hint}".rstrip())

    def __str__(self) -> str:
        return self.report()

    def __reduce__(self) -> tuple[type[OpenSeesError], tuple[str]]:
        """A worker process sends its error back, and a site holds code, which cannot be sent."""
        return OpenSeesError, (self.report(),)
