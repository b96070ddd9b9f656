"""What a search for traps finds."""

from collections.abc import Hashable
from typing import NamedTuple

from dsl.source import Site


class Trap(NamedTuple):
    """A model is warned once of each `subject`. With no site, the warning stands at the line of the analysis."""

    subject: Hashable
    message: str
    site: Site | None = None
    # Subjects that follow from this one, and so need no warning of their own.
    explains: tuple[Hashable, ...] = ()
