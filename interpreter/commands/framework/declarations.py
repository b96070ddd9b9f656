"""Declaring commands. Parsing, usage errors, help, completion and the reference all come from these declarations."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from inspect import Parameter
from typing import Any, TypeVar, Unpack

from dsl.errors import TclError
from dsl.values import Value, to_text
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.forms import Form
from interpreter.commands.framework.signatures import parameters_of
from interpreter.commands.framework.sorting import Placed, Sorted
from interpreter.declaration.forms import DECLARED, Declared, Function, Syntax
from interpreter.domain.damping.base import Damping

Made = TypeVar("Made")
_NO_TAG = -(2**61)


class Forms(list[Form]):
    """The forms of one command, or of one of its types. The words choose among them."""

    def add(self, form: Form) -> None:
        """In an order that does not depend on which module was loaded first."""
        self.append(form)
        self.sort(key=_home)

    def call(self, context: Context, words: list[Value]) -> Any:
        form, found = self.choose(context, words)
        return form.call(context, found)

    def choose(self, context: Context, words: list[Value], skipped: int | None = None) -> tuple[Form, Sorted]:
        """`words` are without the type, which was word number `skipped` of them."""
        placed: list[Placed] = [(n + 1 + (skipped is not None and n >= skipped), word) for n, word in enumerate(words)]
        forms = self._for_dimensions(context.domain.ndm)
        if not forms:
            wanted = " or ".join(sorted({f"-ndm {ndm}" for form in self for ndm in form.dimensions}))
            raise TclError(f"{self[0].name} needs a model with {wanted}", f"Start with: model basic {wanted[:6]}")
        with_units = context.domain.unit_system is not None
        if len(forms) == 1:
            return forms[0], forms[0].sort(placed, with_units)
        return min(((form, form.sort(placed, with_units)) for form in forms), key=lambda pair: _rank(*pair))

    def make_untagged(self, context: Context, table: dict[int, Made], words: Sequence[Value]) -> Made:
        """What these forms would put in `table`, for a thing that is written in place in another command."""
        try:
            self.call(context, [_NO_TAG, *words])
        except TclError as error:
            error.word, error.message = None, error.message.replace(f" {_NO_TAG}", "")
            raise
        return table.pop(_NO_TAG)

    def _for_dimensions(self, ndm: int) -> list[Form]:
        return [form for form in self if not form.dimensions or ndm in form.dimensions]


def _home(form: Form) -> str:
    return form.home


def _rank(form: Form, found: Sorted) -> tuple[bool, int, bool, bool]:
    missing, spare = form.misfit(found)
    is_unsuited = form.suits is not None and not form.suits([word for _, word in found.positional])
    return is_unsuited, missing + spare + len(found.unknown) + (not form.fits(found)), missing > 0, not form.fits(found)


class Command:
    """A command has forms of its own, or types that each have theirs: `element truss`, `element quad`."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.forms = Forms()
        self.types: dict[str, Forms] = {}
        # An option that the type follows, if the type is not the first word.
        self.type_option = ""
        # What to do about a type that is not declared, in place of stopping.
        self.on_unknown_type: Callable[[Context, str], None] | None = None
        # Sees the words as they were written, once a call has succeeded.
        self.after_call: Callable[[Context, list[Value]], None] | None = None
        # It changes nothing that a step or another query depends on.
        self.only_reads = False
        # The other spellings of each type, by its usual one.
        self.type_aliases: dict[str, list[str]] = {}
        self._folded: dict[str, Forms] = {}

    def add_type(self, form: Form, names: Iterable[str]) -> None:
        usual, *others = names
        forms = self.types.setdefault(usual, Forms())
        forms.add(form)
        self.type_aliases.setdefault(usual, []).extend(others)
        self.types = dict(sorted(self.types.items(), key=lambda entry: _home(entry[1][0])))
        self._folded |= dict.fromkeys([name if self.type_option else name.lower() for name in (usual, *others)], forms)

    def find_type(self, name: str) -> Forms | None:
        return self._folded.get(name if self.type_option else name.lower())

    def names_of_type(self, usual: str) -> list[str]:
        return [usual, *(name for name, forms in self._folded.items() if forms is self.types[usual])]

    def all_forms(self) -> list[Form]:
        return [*self.forms, *(form for forms in self.types.values() for form in forms)]

    def _type_in(self, words: list[Value]) -> tuple[int, str]:
        at = 0
        if self.type_option:
            at = words.index(self.type_option) + 1 if self.type_option in words else len(words)
        return at, to_text(words[at]) if at < len(words) else ""

    def sort(self, context: Context, words: list[Value]) -> tuple[Form, Sorted] | None:
        """The form that the words choose, unless their type is unknown."""
        if self.types:
            at, name = self._type_in(words)
            if forms := self.find_type(name):
                return forms.choose(context, words[:at] + words[at + 1 :], at)
        return self.forms.choose(context, words) if self.forms else None

    def __call__(self, context: Context, words: list[Value]) -> Any:
        if chosen := self.sort(context, words):
            form, found = chosen
            if form.differences and self.types and (difference := form.differences.get(self._type_in(words)[1])):
                context.differs(difference)
            result = form.call(context, found)
            if self.after_call:
                self.after_call(context, words)
            return result
        at, name = self._type_in(words)
        if name and self.on_unknown_type:
            return self.on_unknown_type(context, name)
        raise self.unknown_type(name, at + 1)

    def forms_of(self, name: str) -> Forms:
        if (forms := self.find_type(name)) is None:
            raise self.unknown_type(name)
        return forms

    def unknown_type(self, name: str, word: int | None = None) -> TclError:
        from interpreter.commands.framework.unknown_types import how_to_list, unknown_type

        if not name:
            return TclError(f"{self.name} needs a {self.type_option or 'type'}", how_to_list(self.name))
        return unknown_type(self.name, self.type_aliases, name, word)


# Filled as the modules are imported, and never changed after. A command is here under each of its names.
COMMANDS: dict[str, Command] = {}


def family(name: str) -> Command:
    return COMMANDS.setdefault(name, Command(name))


def _with_damping(declared: Declared) -> Declared:
    """The form of an element, with the option -damp."""
    function, own = declared.function, declared.parameters or partial(parameters_of, declared.function)
    option = Parameter("damp", Parameter.KEYWORD_ONLY, default=None, annotation=Damping | None)

    def define(context: Context, tag: int, *arguments: Any, damp: Damping | None = None, **options: Any) -> None:
        function(context, tag, *arguments, **options)
        if damp:
            context.domain.element_damping[tag] = damp

    vars(define)["without_option"] = "damp", function
    define.__doc__ = function.__doc__
    syntax = declared.syntax.copy()
    syntax["unsupported"] = tuple(word for word in syntax.get("unsupported", ()) if word != "-damp")
    return Declared(declared.name, define, syntax, lambda: [*own(), option], declared.home)


def _add(declared: Declared) -> None:
    if declared.syntax.get("damped"):
        declared = _with_damping(declared)
    head, _, kind = declared.name.partition(" ")
    owner, syntax = family(head), dict[str, Any](declared.syntax)
    aliases = syntax.pop("aliases", ())
    lead = f"{head} -ele tag ... {owner.type_option} {kind}" if owner.type_option else declared.name
    form = Form(declared.name, declared.function, declared.parameters, declared.home, lead, **syntax)
    if kind:
        owner.add_type(form, (kind, *aliases))
    else:
        owner.forms.add(form)
        COMMANDS.update(dict.fromkeys(aliases, owner))


_adopted: set[int] = set()


def adopt_types() -> None:
    """Make commands of the forms that the types imported so far have declared."""
    for number in range(len(_adopted), len(DECLARED)):
        _adopted.add(number)
        _add(DECLARED[number])


def command(name: str, **syntax: Unpack[Syntax]) -> Callable[[Function], Function]:
    """Declare a form of a command, such as "fix", or of one of its types, such as "recorder Node".

    The function takes the Context, then the command's arguments (see `signatures`). Its docstring is the help: one
    line, and any details. It returns a Tcl value, or None.
    """

    def declare(function: Function) -> Function:
        _add(Declared(name, function, syntax))
        return function

    return declare


def query(name: str, **syntax: Unpack[Syntax]) -> Callable[[Function], Function]:
    """Declare a command that only reads. It can stand between steps, and `analyze` need not look for changes."""
    family(name).only_reads = True
    return command(name, **syntax)
