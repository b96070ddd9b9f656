"""Raising and catching: `return`, `error`, `throw`, `catch` and `try`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from dsl.builtins.registry import builtin, choose
from dsl.errors import ERROR, OK, RETURN, Jump, TclError
from dsl.evaluation.jumps import take_effect
from dsl.source import Site
from dsl.values import Braced, Value, as_number, to_dict, to_list, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

_CODES = ("ok", "error", "return", "break", "continue")


@dataclass(slots=True, eq=False, repr=False)
class Outcome:
    code: int
    result: Value
    options: dict[str, Value]
    raised: TclError | Jump | None = None


def _code(word: Value) -> int:
    number = _CODES.index(word) if word in _CODES else as_number(word)
    if not isinstance(number, int):
        raise TclError(f'bad completion code "{to_text(word)}": must be {", ".join(_CODES)}, or an integer')
    return number


@builtin("return", "?-option value ...? ?result?")
def return_(interp: Interp, *words: Value) -> Value:
    value = words[-1] if len(words) % 2 else ""
    if len(words) < 2:
        raise Jump(OK, value, 1)
    options = dict(to_dict(list(words[: len(words) // 2 * 2])))
    options = {**to_dict(options.pop("-options", "")), **options}
    level = as_number(given := options.pop("-level", 1))
    if not isinstance(level, int) or level < 0:
        raise TclError(f'bad -level value: expected non-negative integer but got "{to_text(given)}"')
    code = _code(options.pop("-code", OK))
    if code == ERROR:
        options.setdefault("-errorcode", "NONE")
    jump = Jump(OK, value, level + 1, options) if code == RETURN else Jump(code, value, level, options)
    jump.site = interp.site
    return take_effect(jump)


@builtin("error", "message ?errorInfo? ?errorCode?")
def error_(interp: Interp, message: Value, info: Value = "", code: Value = "NONE") -> Value:
    error = TclError(to_text(message), code=code)
    error.info = to_text(info)
    raise error


@builtin("throw", "type message")
def throw(interp: Interp, kind: Value, message: Value) -> Value:
    if not to_list(kind):
        raise TclError("type must be non-empty list")
    raise TclError(to_text(message), code=kind)


def _trace(sites: list[Site]) -> str:
    """The lines of `errorInfo` after the message."""
    return "".join(
        f'\n    {"invoked from within" if depth else "while executing"}\n"{site.line_text.strip()[:150]}"'
        for depth, site in enumerate(sites)
    )


def _line_within(script: Value, sites: list[Site]) -> int:
    if isinstance(script, Braced):
        for site in sites:
            if site.source is script.source and script.start <= site.offset < script.end:
                return site.source.text.count("\n", script.start, site.offset) + 1
    return 1


def _attempt(interp: Interp, script: Value) -> Outcome:
    try:
        return Outcome(OK, interp.guarded(lambda: interp.eval(script)), {"-code": OK, "-level": 0})
    except Jump as jump:
        options = {**(jump.options or {}), "-code": jump.code, "-level": jump.level}
        return Outcome(RETURN if jump.level else jump.code, jump.value, options, jump)
    except TclError as error:
        sites = [error.site, *(site for _, site in error.calls)] if error.site else []
        info = error.info or error.message + _trace(sites)
        interp.set("::errorInfo", info)
        interp.set("::errorCode", error.code)
        options = {**error.options, "-code": ERROR, "-level": 0, "-errorcode": error.code, "-errorinfo": info}
        options["-errorline"] = _line_within(script, sites)
        return Outcome(ERROR, error.message, options, error)


def _store(interp: Interp, outcome: Outcome, names: list[Value]) -> None:
    for name, value in zip(names, (outcome.result, outcome.options), strict=False):
        interp.set(to_text(name), value)


@builtin("catch", "script ?resultVarName? ?optionVarName?")
def catch(interp: Interp, script: Value, result: Value | None = None, options: Value | None = None) -> Value:
    outcome = _attempt(interp, script)
    _store(interp, outcome, [name for name in (result, options) if name is not None])
    return outcome.code


@dataclass(slots=True, eq=False, repr=False)
class Handler:
    code: int
    prefix: list[str]
    names: list[Value]
    body: Value

    def takes(self, outcome: Outcome) -> bool:
        error_code = to_list(outcome.options.get("-errorcode", "")) if self.prefix else []
        return outcome.code == self.code and [*map(to_text, error_code[: len(self.prefix)])] == self.prefix


def _clauses(words: list[Value]) -> tuple[list[Handler], Value | None]:
    handlers: list[Handler] = []
    while words:
        kind = choose(words[0], ("finally", "on", "trap"), "handler type")
        if kind == "finally":
            if len(words) > 2:
                raise TclError("finally clause must be last")
            if len(words) < 2:
                raise TclError('wrong # args to finally clause: must be "... finally script"')
            break
        if len(words) < 4:
            what = "code" if kind == "on" else "pattern"
            raise TclError(f'wrong # args to {kind} clause: must be "... {kind} {what} variableList script"')
        _, match, names, body, *words = words
        code, prefix = (_code(match), []) if kind == "on" else (ERROR, [*map(to_text, to_list(match))])
        handlers.append(Handler(code, prefix, to_list(names), body))
    if handlers and handlers[-1].body == "-":
        raise TclError('last non-finally clause must not have a body of "-"')
    return handlers, words[1] if words else None


@builtin("try", "body ?handler ...? ?finally script?")
def try_(interp: Interp, body: Value, *clauses: Value) -> Value:
    handlers, last = _clauses(list(clauses))
    outcome = _attempt(interp, body)
    first = next((index for index, handler in enumerate(handlers) if handler.takes(outcome)), None)
    if first is not None:
        handler = next(handler for handler in handlers[first:] if handler.body != "-")
        _store(interp, outcome, handler.names)
        outcome = _attempt(interp, handler.body)
    if last is not None:
        interp.eval(last)
    if outcome.raised:
        raise outcome.raised
    return outcome.result
