"""Syntax trees to closures. Each closure takes no arguments and returns a value."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate, chain, pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from dsl.errors import TclError
from dsl.evaluation.fast_paths import shortcut
from dsl.hot import warming
from dsl.parsing import syntax
from dsl.parsing.parser import parse_script, plain_commands
from dsl.size_limits import MAX_TEXT_LENGTH, check_items, check_length, too_deep
from dsl.source import LineSite, Site, Source
from dsl.values import Braced, Code, Value, join_continued_lines, to_list, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp, Supervisor

# A longer run of plain lines is a listing, which runs once: it is read as it goes, not compiled.
_LISTING_LENGTH = 2000
# It is split into lines about so many characters at a time.
_LISTING_PIECE = 30_000
# A word that may be kept as a number, if that prints as it was written.
_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,17}|(-?[0-9]{1,15}\.[0-9]{1,20})")
# In characters. A shorter listing is run before the host has loaded its quicker way.
LONG_LISTING = 400_000


class Listing(NamedTuple):
    """Lines with nothing to substitute, at an offset in their source. `run_plainly` runs a part of the text."""

    source: Source
    offset: int
    text: str
    run_plainly: Callable[[int, int], Value]


def brace_depth(text: str) -> int:
    steps = ((piece == "{") - (piece == "}") for piece in re.findall(r"[{}]|\\.", text))
    return max(accumulate(steps), default=0)


def _plain_words(text: str, offset: int) -> Iterator[tuple[int, list[Any]]]:
    """Where each line of a listing starts, and its words without any comment."""

    def pieces() -> Iterator[Iterator[tuple[int, list[str]]]]:
        start = 0
        while start < len(text):
            end = text.find("\n", start + _LISTING_PIECE) + 1 or len(text)
            lines = (piece := text[start:end]).split("\n")
            offsets = accumulate([len(line) + 1 for line in lines], initial=offset + start)
            if ";" in piece or "#" in piece:
                lines = ["" if line.lstrip()[:1] == "#" else line.partition(";")[0] for line in lines]
            yield zip(offsets, map(str.split, lines), strict=False)
            start = end

    return chain.from_iterable(pieces())


class Compiler:
    """Compiles one text. If `in_place`, it stands at `offset` in `source`; if not, the command that built it does."""

    def __init__(self, interp: Interp, text: str, source: Source, offset: int, in_place: bool) -> None:
        self.interp = interp
        self.text = text
        self.source = source
        self.offset = offset
        self.in_place = in_place
        # By where they start. Each keeps what it compiles to, so it is made once.
        self._braced: dict[int, Braced] = {}
        # None unless it has compiled a script that may be translated.
        self.statements: list[syntax.Statement] | None = None

    def script(self, may_repeat: bool = True) -> Code:
        self.mend_pasted("script")
        if self.interp.supervise and not self.source.is_library:
            return self._supervised(parse_script(self.text), self.interp.supervise)
        statements = self.statements = parse_script(self.text)
        closures = self.sequence(statements)
        return warming(closures, partial(self.translated, closures)) if may_repeat else closures

    def translated(self, closures: Code, is_procedure: bool = False) -> Code:
        from dsl.hot.translator import translate_script

        return translate_script(self, closures, is_procedure)

    def _supervised(self, statements: list[syntax.Statement], supervise: Supervisor) -> Code:
        single: list[syntax.Invocation | syntax.Fault] = []
        for statement in statements:
            single += plain_commands(statement) if isinstance(statement, syntax.PlainLines) else [statement]
        starts = [one.offsets[0] if isinstance(one, syntax.Invocation) else one.command_offset for one in single]
        steps = [
            supervise(self.sequence([one]), self.site([start]), self.text[start:end])
            for one, (start, end) in zip(single, pairwise([*starts, len(self.text)]), strict=True)
        ]
        return self._in_turn(steps)

    def mend_pasted(self, start: str) -> None:
        """Read typeset characters in a script or an expression as plain ones, and say so once for each file."""
        if self.text.isascii():
            return
        from dsl.parsing.pasted_text import described, mend

        if (mended := mend(self.text, start)) is None:
            return
        source, first = self.source, mended.places[0]
        if source.name not in self.interp.pasted_in and not source.is_library:
            advice = "So is any other such character in this script's code. Was it pasted from slides? Type it again."
            self.interp.warn(f"{described(self.text[first])}. {advice}", self.site([first]))
            self.interp.pasted_in.add(source.name)
        self.text = mended.text
        if self.in_place and mended.in_braces:
            # A braced word takes its text from the source.
            before, after = source.text[: self.offset], source.text[self.offset + len(self.text) :]
            self.source = Source(source.name, before + self.text + after, is_library=source.is_library)

    def sequence(self, statements: list[syntax.Statement]) -> Code:
        steps: list[Code] = []
        for statement in statements:
            if isinstance(statement, syntax.Invocation):
                try:
                    steps.append(self._command(statement))
                except RecursionError:
                    error = too_deep()
                    error.locate(self.site(statement.offsets))
                    raise error from None
            elif isinstance(statement, syntax.Fault):
                steps.append(self._fault(statement))
            elif len(statement.text) < _LISTING_LENGTH:
                steps += map(self._command, plain_commands(statement))
            elif re.search(r"^[ \t]*[^\s#;]", statement.text, re.M):
                steps.append(self._listing(statement))
        return self._in_turn(steps)

    @staticmethod
    def _in_turn(steps: list[Code]) -> Code:
        if len(steps) < 2:
            return steps[0] if steps else lambda: ""
        *leading, last = steps

        def run() -> Value:
            # No result is held on to, or `lappend` would find its list shared and copy it.
            for step in leading:
                step()
            return last()

        return run

    def constant(self, word: syntax.Word) -> Value | None:
        """A word's value, if it has nothing to substitute."""
        if isinstance(word, str):
            if (number := _NUMBER.fullmatch(word)) is None:
                return word
            return int(word) if number[1] is None else float(word) if repr(float(word)) == word else word
        if not isinstance(word, syntax.BracedText):
            return None
        if self.in_place:
            if word.start not in self._braced:
                self._braced[word.start] = Braced.at(self.source, self.offset + word.start, self.offset + word.end)
            return self._braced[word.start]
        return join_continued_lines(self.text[word.start : word.end])

    def word(self, word: syntax.Word) -> Code:
        match word:
            case syntax.VariableRef(name, None):
                return self._variable(name)
            case syntax.VariableRef(name, index) if index is not None:
                return self._element(name, self.word(index))
            case syntax.Bracketed(statements):
                return self.sequence(statements)
            case syntax.Joined(parts):
                return self._joined([self.word(part) for part in parts])
            case syntax.Expanded(inner):
                return self.word(inner)
        value = self.constant(word)
        assert value is not None
        return lambda: value

    @staticmethod
    def _joined(codes: list[Code]) -> Code:
        def join() -> Value:
            pieces, length = [], 0
            for code in codes:
                pieces.append(piece := to_text(code()))
                length += len(piece)
            if length > MAX_TEXT_LENGTH:
                check_length(length)
            return "".join(pieces)

        return join

    def _variable(self, name: str) -> Code:
        interp = self.interp

        def read() -> Value:
            variable = interp.variables.get(name)
            if variable is None or (value := variable.value) is None:
                return interp.get(name)
            return value

        return read

    def _element(self, name: str, index: Code) -> Code:
        get_element = self.interp.get_element
        return lambda: get_element(name, index())

    def site(self, offsets: list[int], word_for_word: bool = True) -> Site:
        if not self.in_place:
            return Site(self.source, self.offset)
        placed = [self.offset + offset for offset in offsets]
        return Site(self.source, placed[0], placed if word_for_word else ())

    def _command(self, command: syntax.Invocation) -> Code:
        name, *arguments = command.words
        expands = any(isinstance(word, syntax.Expanded) for word in command.words)
        site = self.site(command.offsets, word_for_word=not expands)
        if expands or not isinstance(name, str):
            return self._computed_command(command.words, site)
        return shortcut(self, name, arguments, site) or self.named_command(name, arguments, site)

    def named_command(self, name: str, arguments: list[syntax.Word], site: Site) -> Code:
        interp = self.interp
        constants = [self.constant(word) for word in arguments]
        template: list[Value] = ["" if value is None else value for value in constants]
        gaps = [(index, self.word(word)) for index, word in enumerate(arguments) if constants[index] is None]

        def run() -> Value:
            try:
                words = template.copy()
                for index, code in gaps:
                    words[index] = code()
                interp.site = site
                return (interp.resolved.get(name) or interp.resolve(name))(interp, words)
            except TclError as error:
                error.locate(site)
                raise

        return run

    def _computed_command(self, words: list[syntax.Word], site: Site) -> Code:
        interp = self.interp
        codes = [(isinstance(word, syntax.Expanded), self.word(word)) for word in words]

        def run() -> Value:
            try:
                values: list[Value] = []
                for expands, code in codes:
                    more = to_list(code()) if expands else [code()]
                    check_items(len(values) + len(more))
                    values += more
                interp.site = site
                return interp.call(values) if values else ""
            except TclError as error:
                error.locate(site)
                raise

        return run

    def _listing(self, lines: syntax.PlainLines) -> Code:
        interp, source, in_place = self.interp, self.source, self.in_place

        def run(start: int = 0, end: int | None = None) -> Value:
            result: Value = ""
            site, resolved = Site(source, self.offset), interp.resolved
            try:
                for offset, words in _plain_words(lines.text[start:end], self.offset + lines.offset + start):
                    if not words:
                        continue
                    if in_place:
                        site = LineSite()
                        site.source, site.offset, site.word_offsets = source, offset, None
                    interp.site = site
                    name = words[0]
                    del words[0]
                    result = ""  # lets go of the last one, as in `sequence`
                    result = (resolved.get(name) or interp.resolve(name))(interp, words)
            except TclError as error:
                error.locate(site)
                raise
            return result

        if in_place and interp.run_listing and len(lines.text) > LONG_LISTING:
            return partial(interp.run_listing, Listing(source, self.offset + lines.offset, lines.text, run))
        return run

    def _fault(self, fault: syntax.Fault) -> Code:
        def run() -> Value:
            error = TclError(fault.message, fault.hint)
            error.locate(self.site([fault.offset]))
            raise error

        return run
