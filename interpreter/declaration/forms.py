"""The forms of commands that types declare. `commands.framework` makes commands of them."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from inspect import Parameter
from typing import Any, Literal, TypedDict, TypeVar, Unpack

from dsl.values import Value
from interpreter.declaration.difference import Difference

Function = TypeVar("Function", bound=Callable[..., Any])
Reading = Literal["exactly", "trimmed", "loosely"]


class Syntax(TypedDict, total=False):
    """What a signature cannot say of a command.

    example: a use of it, which the tests run.
    aliases: other names of the command, or of the type.
    dimensions: the models that this form is for, if not all.
    extension: it is Kingpost's own, so spare words are errors, and not warnings as in OpenSees.
    synonyms: other spellings of options, each mapped to the usual one.
    shown: the words that the usage shows after an option or in place of an argument, such as {"-range": "first last",
        "pairs": "x1 y1 ..."}. Those under "..." come last, after the options.
    unsupported: options that OpenSees has and Kingpost lacks.
    damped: the element takes -damp, from its own command or from `region`, even if that is among the unsupported.
    own: options that Kingpost adds to a command of OpenSees. A near miss of one is an error.
    differences: the spellings that OpenSees reads otherwise, each with the note that it gets. A key is a name of the
        type, or has one of these shapes: "-rho" (with any value but 0), "-cMass 0", "-cMass alone", "-ele {list}"
        (several values in one word), "-orient -doRayleigh" (one after the other), "-time ..." (with spare words), and
        "..." (spare words after optional numbers).
    reads: how OpenSees finds the options, if it ignores spaces around them (trimmed) or any misspelling (loosely).
    enough: how many arguments the command needs in this model. After those, a word that is no number is spare.
    forgives: the parameters whose tags may be missing, with a warning. The command then does nothing, or if the
        parameter takes any number of tags, goes on with the others.
    suits: whether this form can be meant by these arguments, where their count does not tell the forms apart.
    """

    example: str
    aliases: tuple[str, ...]
    dimensions: tuple[int, ...]
    extension: bool
    synonyms: Mapping[str, str]
    shown: Mapping[str, str]
    unsupported: tuple[str, ...]
    damped: bool
    own: tuple[str, ...]
    differences: Mapping[str, Difference]
    reads: Reading
    enough: Callable[[Any], int]
    forgives: tuple[str, ...]
    suits: Callable[[list[Value]], bool]


def _module_being_run() -> str:
    frame = sys._getframe()
    while frame.f_back and frame.f_code.co_name != "<module>":
        frame = frame.f_back
    return str(frame.f_globals["__name__"])


@dataclass(eq=False, repr=False)
class Declared:
    name: str
    function: Callable[..., Any]
    syntax: Syntax
    # Gives its arguments, if they are not those of the function.
    parameters: Callable[[], list[Parameter]] | None = None
    # The module to import for it. That is not its function's, if several types share the function.
    home: str = field(default_factory=_module_being_run)


# Filled as the modules are imported, and never changed after.
DECLARED: list[Declared] = []


def form(name: str, **syntax: Unpack[Syntax]) -> Callable[[Function], Function]:
    """Declare a way to write a type, such as "element truss", whose arguments are not simply its record's fields.

    The function takes the Builder, then the command's arguments, and gives the builder the record. Its docstring is
    the help: one line, and any details.
    """

    def declare(function: Function) -> Function:
        DECLARED.append(Declared(name, function, syntax))
        return function

    return declare
