"""One form of a command, and how words become a call of its function."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from dsl.errors import TclError, nearest, not_supported
from dsl.listtext import split_list
from dsl.values import Value, as_number, to_text
from interpreter.commands.context import Context
from interpreter.commands.kinds import ANY_WORD, BadWord, Kind, NoSuchTag, is_option
from interpreter.commands.signatures import Parameter, Signature, signature_of
from interpreter.errors import TagError

# A word, and its number in the command, for the caret of a message.
Placed = tuple[int, Value]


class Sorted(NamedTuple):
    """A command's words, sorted by one form."""

    positional: list[Placed]
    options: dict[str, tuple[Parameter, int, list[Placed]]]
    unknown: list[Placed]


@dataclass(eq=False, repr=False)
class Form:
    """See `declarations.command` for the fields."""

    name: str
    function: Callable[..., Any]
    example: str
    lead: str
    dimensions: tuple[int, ...] = ()
    extension: bool = False
    synonyms: Mapping[str, str] = field(default_factory=dict)
    shown: Mapping[str, str] = field(default_factory=dict)
    unsupported: tuple[str, ...] = ()

    @cached_property
    def signature(self) -> Signature:
        return signature_of(self.function, self.synonyms)

    @property
    def summary(self) -> str:
        return (self.function.__doc__ or "").strip().partition("\n")[0]

    @property
    def details(self) -> str:
        return " ".join((self.function.__doc__ or "").strip().partition("\n")[2].split())

    @property
    def usage(self) -> str:
        return self.signature.usage(self.lead, self.shown)

    @cached_property
    def least(self) -> int:
        return sum(parameter.required for parameter in self.signature.positional)

    @cached_property
    def most(self) -> int:
        return sys.maxsize if self.signature.rest else len(self.signature.positional)

    @cached_property
    def _required_options(self) -> dict[str, str]:
        return {option.name: f"-{option.label}" for option in self.signature.options.values() if option.required}

    def _takes_any_word(self, place: int) -> bool:
        parameters = self.signature.rest, *self.signature.positional[place : place + 1]
        return any(parameter and parameter.kinds[0] is ANY_WORD for parameter in parameters)

    def sort(self, words: list[Placed]) -> Sorted:
        found = Sorted([], {}, [])
        options, at = self.signature.options, 0
        while at < len(words):
            number, word = words[at]
            at += 1
            option = options.get(word) if isinstance(word, str) else None
            if option is not None:
                values, at = self._values_of(option, words, at)
                earlier = found.options[option.name][2] if option.repeats and option.name in found.options else []
                found.options[option.name] = option, number, earlier + values
            elif is_option(word) and (word in self.unsupported or not self._takes_any_word(len(found.positional))):
                found.unknown.append((number, word))
                while at < len(words) and as_number(words[at][1]) is not None:
                    at += 1
            else:
                found.positional.append((number, word))
        return found

    def _values_of(self, option: Parameter, words: list[Placed], at: int) -> tuple[list[Placed], int]:
        values: list[Placed] = []
        if len(option.kinds) == 1 and not option.is_tuple:
            return ([], at) if at == len(words) or is_option(words[at][1]) else ([words[at]], at + 1)
        wanted = sys.maxsize if option.repeats else len(option.kinds) + option.is_switch
        while len(values) < wanted and at < len(words):
            number, word = words[at]
            if is_option(word):
                break
            numeric = option.is_switch or option.kinds[min(len(values), len(option.kinds) - 1)].numeric
            items = _items(word) if numeric and option.is_tuple else [word]
            if numeric and (option.repeats or option.is_switch) and items and as_number(items[0]) is None:
                break
            values += [(number, item) for item in items]
            at += 1
        return values, at

    def misfit(self, found: Sorted) -> tuple[int, int]:
        """How far the words are from this form: what is missing, and what is left over."""
        missing = len(self._required_options.keys() - found.options.keys())
        count = len(found.positional)
        return missing + max(self.least - count, 0), len(found.unknown) + max(count - self.most, 0)

    def fits(self, found: Sorted) -> bool:
        """Whether the words are numbers wherever this form takes numbers."""
        pairs = zip(self.signature.positional, found.positional, strict=False)
        return all(as_number(word) is not None for parameter, (_, word) in pairs if parameter.kinds[0].numeric)

    def call(self, context: Context, found: Sorted) -> Any:
        signature = self.signature
        subject = self._subject(found)
        self._check_unknown(context, found)
        parameters = [*signature.positional, *[signature.rest] * len(found.positional)]
        arguments = [
            self._read(context, subject, parameter.label, parameter.kinds[0], placed)
            for parameter, placed in zip(parameters, found.positional, strict=False)
            if parameter
        ]
        lacking = [p.label for p in signature.positional[len(arguments) :] if p.required]
        lacking += [spelling for name, spelling in self._required_options.items() if name not in found.options]
        if lacking:
            raise TclError(f"{subject} is missing {', '.join(lacking)}", f"Usage: {self.usage}")
        if spare := found.positional[len(arguments) :]:
            words = " ".join(to_text(word) for _, word in spare)[:60]
            remedy = "A comment after a command needs a semicolon: ;#" if words[:1] == "#" else f"Usage: {self.usage}"
            self._let_pass(context, f'{self.name} has no use for "{words}"', remedy, spare[0][0])
        options = {name: self._read_option(context, subject, *given) for name, given in found.options.items()}
        for name, group in signature.groups.items():
            options[name] = group(**{key: options.pop(key) for key in group.__dataclass_fields__ if key in options})
        return self.function(context, *arguments, **options)

    def _subject(self, found: Sorted) -> str:
        """Such as "element 3"."""
        names = [parameter.name for parameter in self.signature.positional[:1]]
        if names == ["tag"] and found.positional and isinstance(tag := as_number(found.positional[0][1]), int):
            return f"{self.name.split()[0]} {tag}"
        return self.name

    def _check_unknown(self, context: Context, found: Sorted) -> None:
        for number, word in found.unknown:
            if word in self.unsupported:
                raise not_supported(f"the option {word} of {self.name}", word=number)
            remedy = nearest(to_text(word), self.signature.options) or f"Usage: {self.usage}"
            self._let_pass(context, f"{self.name} has no option {word}", remedy, number)

    def _let_pass(self, context: Context, cause: str, remedy: str, number: int) -> None:
        """OpenSees runs on past words that it has no use for, so its commands do. Kingpost's own stop."""
        if self.extension:
            raise TclError(cause, remedy, word=number)
        context.warn(f"{cause}, and ignores it. {remedy}", topic=cause.partition('"')[0])

    def _read_option(self, context: Context, subject: str, option: Parameter, number: int, words: list[Placed]) -> Any:
        label = f"-{option.label}"
        if not option.kinds:
            return not words or bool(as_number(words[0][1]))
        if not option.repeats and len(words) != len(option.kinds):
            wanted = "a value" if len(option.kinds) == 1 else f"{len(option.kinds)} values"
            raise TclError(f"{subject}: {label} takes {wanted}", f"Usage: {self.usage}", word=number)
        if not option.is_tuple:
            return self._read(context, subject, label, option.kinds[0], words[0])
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


def _items(word: Value) -> list[Value]:
    """A word that holds several numbers stands for all of them."""
    if isinstance(word, list):
        return word
    if isinstance(word, str) and as_number(word) is None:
        try:
            return [*split_list(word)]
        except TclError:
            pass
    return [word]
