"""One form of a command, and how words become a call of its function."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from dsl.errors import TclError
from dsl.values import Value, as_number, to_text
from interpreter.commands.framework import slips, sorting
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.kinds import NoSuchTag
from interpreter.commands.framework.signatures import Parameter, Signature, parameters_of, signature_of
from interpreter.commands.framework.sorting import Placed, Sorted
from interpreter.commands.framework.tag_lines import name_the_line
from interpreter.declaration.arguments import BadWord, Kind, read_real
from interpreter.declaration.difference import Difference
from interpreter.declaration.forms import Reading
from interpreter.errors import TagError


@dataclass(eq=False, repr=False)
class Form:
    """See `Syntax` for the fields."""

    name: str
    function: Callable[..., Any]
    parameters: Callable[[], list[inspect.Parameter]] | None
    home: str
    lead: str
    example: str
    dimensions: tuple[int, ...] = ()
    extension: bool = False
    synonyms: Mapping[str, str] = field(default_factory=dict)
    shown: Mapping[str, str] = field(default_factory=dict)
    unsupported: tuple[str, ...] = ()
    damped: bool = False
    own: tuple[str, ...] = ()
    differences: Mapping[str, Difference] = field(default_factory=dict)
    reads: Reading = "exactly"
    enough: Callable[[Context], int] | None = None
    forgives: tuple[str, ...] = ()
    suits: Callable[[list[Value]], bool] | None = None

    @cached_property
    def signature(self) -> Signature:
        return signature_of(self.parameters() if self.parameters else parameters_of(self.function), self.synonyms)

    @property
    def summary(self) -> str:
        return (self.function.__doc__ or "").strip().partition("\n")[0]

    @property
    def details(self) -> list[str]:
        """The paragraphs after the summary."""
        text = inspect.cleandoc(self.function.__doc__ or "").partition("\n")[2]
        return [" ".join(paragraph.split()) for paragraph in text.split("\n\n") if paragraph.strip()]

    @property
    def usage(self) -> str:
        from interpreter.commands.framework.usage import usage_line

        return usage_line(self.signature, self.lead, self.shown)

    @cached_property
    def least(self) -> int:
        return sum(parameter.required for parameter in self.signature.positional)

    @cached_property
    def most(self) -> int:
        return sys.maxsize if self.signature.rest else len(self.signature.positional)

    @cached_property
    def _required_options(self) -> dict[str, str]:
        return {option.name: f"-{option.label}" for option in self.signature.options.values() if option.required}

    def sort(self, words: list[Placed], with_units: bool = False) -> Sorted:
        return sorting.sort(self, words, with_units)

    def misfit(self, found: Sorted) -> tuple[int, int]:
        """How far the words are from this form: what is missing, and what is left over."""
        missing = len(self._required_options.keys() - found.options.keys())
        count = len(found.positional)
        return missing + max(self.least - count, 0), len(found.unknown) + max(count - self.most, 0)

    def fits(self, found: Sorted) -> bool:
        """Whether the words are numbers wherever this form takes numbers."""
        pairs = zip(self.signature.positional, found.positional, strict=False)
        return all(p.kinds[0].is_number(word, found.with_units) for p, (_, word) in pairs if p.kinds[0].numeric)

    def call(self, context: Context, found: Sorted) -> Any:
        signature = self.signature
        subject = self._subject(found)
        if found.with_units and found.has_quantity:
            from interpreter.commands.framework.conversion import Conversion

            found = Conversion(self, context, found, subject).converted()
        if found.unknown or found.slips:
            slips.pass_unknown(self, context, found)
        used, spare = slips.used_and_spare(self, context, found)
        if (arguments := self._read_arguments(context, subject, used)) is None:
            return None
        lacking = [p.label for p in signature.positional[len(arguments) :] if p.required]
        lacking += [spelling for name, spelling in self._required_options.items() if name not in found.options]
        if lacking:
            raise TclError(f"{subject} is missing {', '.join(lacking)}", f"Usage: {self.usage}")
        if spare or found.comment:
            slips.pass_spare(self, context, found, spare)
        options = {
            name: self._read_option(context, subject, *given)
            for name, given in found.options.items()
            if given[2] or not self._ends_unfinished(context, found, *given[:2])
        }
        for name, group in signature.groups.items():
            options[name] = group(**{key: options.pop(key) for key in group.__dataclass_fields__ if key in options})
        result = self.function(context, *arguments, **options)
        if self.differences:
            slips.note_differences(self, context, found, bool(spare or found.comment or found.unknown))
        return result

    def _read_arguments(self, context: Context, subject: str, words: list[Placed]) -> list[Any] | None:
        """None if a tag that the command forgives is missing, and it has nothing to do without."""
        arguments = []
        for parameter, placed in zip(
            [*self.signature.positional, *[self.signature.rest] * len(words)], words, strict=False
        ):
            assert parameter
            try:
                arguments.append(self._read(context, subject, parameter.label, parameter.kinds[0], placed))
            except TagError as error:
                if parameter.name not in self.forgives or (parameter.required and context.program != "the executable"):
                    raise
                name_the_line(context.tcl, error)
                effect = "does nothing" if parameter.required else "leaves it out"
                context.warn(f"{error.message}, and so {effect}, as in OpenSees. {error.hint}", topic="missing tag")
                if parameter.required:
                    return None
        return arguments

    def _ends_unfinished(self, context: Context, found: Sorted, option: Parameter, number: int) -> bool:
        """Pass over a last word that is an option with no number after it."""
        label = f"-{option.label}"
        takes_number = bool(option.kinds) and option.kinds[0].numeric and not (option.repeats or option.required)
        if not takes_number or number != found.words[-1][0] or self.extension or label in self.own:
            return False
        slips.let_pass(self, context, f"{self.name} has no value for {label}", f"Usage: {self.usage}", number)
        return True

    def _subject(self, found: Sorted) -> str:
        """Such as "element 3"."""
        names = [parameter.name for parameter in self.signature.positional[:1]]
        if names == ["tag"] and found.positional and isinstance(tag := as_number(found.positional[0][1]), int):
            return f"{self.name.split()[0]} {tag}"
        return self.name

    def _read_option(self, context: Context, subject: str, option: Parameter, number: int, words: list[Placed]) -> Any:
        label = f"-{option.label}"
        if not option.kinds:
            return not words or bool(as_number(words[0][1]))
        if not option.repeats and len(words) != len(option.kinds):
            wanted = "a value" if len(option.kinds) == 1 else f"{len(option.kinds)} values"
            raise TclError(f"{subject}: {label} takes {wanted}", f"Usage: {self.usage}", word=number)
        if not option.is_tuple:
            return self._read(context, subject, label, option.kinds[0], words[0])
        if option.repeats and option.kinds[0].read is read_real:
            # A record has thousands of values. A mistake among them is found again below, with its word.
            with suppress(BadWord):
                return tuple([read_real(context, word) for _, word in words])
        kinds = option.kinds * len(words) if option.repeats else option.kinds
        return tuple(self._read(context, subject, label, k, word) for k, word in zip(kinds, words, strict=True))

    def _read(self, context: Context, subject: str, label: str, kind: Kind, placed: Placed) -> Any:
        number, word = placed
        try:
            return kind.read(context, word)
        except BadWord as fault:
            cause = f'{subject}: {label} must be {fault.expected}, not "{to_text(word)[:60]}"'
            raise TclError(cause, fault.hint or f"Usage: {self.usage}", word=number) from None
        except NoSuchTag as fault:
            noun = fault.table.noun
            joins = noun == "node" and subject.startswith("element")
            cause = f"{subject} {'joins' if joins else 'names'} {noun} {fault.tag}, which does not exist"
            remedy = "Define a node before the elements that use it." if joins else "Define it before this line."
            raise TagError(cause, f"{fault.table.so_far()} {remedy}", noun, fault.tag, True, number) from None
