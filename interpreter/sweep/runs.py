"""What a run is asked to do, and what comes of it."""

from __future__ import annotations

from dataclasses import dataclass, field

OK, FAILED, CRASHED, TIMED_OUT = "ok", "failed", "crashed", "timed out"
LOG_NAME = "kingpost.log"


class SweepError(Exception):
    """The sweep as a whole cannot go on. The message gives the cause and the remedy."""


class Abandoned(Exception):
    """Nobody waits for this run any more."""


@dataclass(frozen=True)
class Run:
    """`directory` is the user's working directory, with forward slashes."""

    directory: str
    script: str
    arguments: list[str]
    settings: dict[str, str]
    collect: list[str]
    timeout: float | None = None
    strict: bool = False

    @property
    def may_be_python(self) -> bool:
        return self.script.lower().endswith(".py")


@dataclass
class Outcome:
    status: str
    reason: str = ""
    values: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    # The settings whose values the script never read, each with what is known of why.
    unused: dict[str, str] = field(default_factory=dict)
    # The digest of the answer to each question about the user's files, under the question as JSON.
    inputs: dict[str, str] = field(default_factory=dict)


def cause_of(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
