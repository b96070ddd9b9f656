"""Faults of a model or an analysis. To a script they are errors like any other."""

from collections.abc import Iterable

from dsl.errors import TclError


class ModelError(TclError):
    """The model, or a question about it, makes no sense."""


class TagError(ModelError):
    """A tag names nothing, or is taken already."""

    def __init__(self, message: str, hint: str, noun: str, tag: int, is_missing: bool, word: int | None = None) -> None:
        super().__init__(message, hint, word=word)
        self.noun, self.tag, self.is_missing = noun, tag, is_missing


class StepFailure(ModelError):
    """A step of an analysis found no equilibrium. The model stays at its last good step."""


class NotConverged(StepFailure):
    """The iterations ran out or diverged, so a smaller step or another algorithm may succeed."""


def not_finite(what: str) -> ModelError:
    hint = "Look for a property, load or coordinate that is 0, tiny or huge, and check the units."
    return ModelError(f"{what} is not a finite number", hint)


def listed(items: Iterable[object], most: int = 8) -> str:
    """Some things in words: "1, 2 and 3", or "1, 2, 3 and 40 more"."""
    words = [str(item) for item in items]
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def tag_ranges(tags: Iterable[int]) -> str:
    """Tags in words, with runs shortened: "1 to 4 and 7"."""
    runs: list[list[int]] = []
    for tag in sorted(tags):
        if runs and tag == runs[-1][-1] + 1:
            runs[-1].append(tag)
        else:
            runs.append([tag])
    return listed(word for run in runs for word in ([f"{run[0]} to {run[-1]}"] if len(run) > 2 else run))
