"""Conditions and loops."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from dsl import hot
from dsl.builtins.registry import builtin
from dsl.errors import BREAK, CONTINUE, Jump, TclError, wrong_arguments
from dsl.values import Braced, Code, Value, to_boolean, to_list, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp


@builtin("if", "expr1 ?then? body1 elseif expr2 ?then? body2 elseif ... ?else? ?bodyN?")
def if_(interp: Interp, *words: Value) -> Value:
    count, at = len(words), 0
    chosen: Value | None = None
    while True:
        if at == count:
            raise TclError(f'wrong # args: no expression after "{"elseif" if at else "if"}" argument')
        holds = chosen is None and to_boolean(interp.expression(words[at])())
        at += 2 if at + 1 < count and words[at + 1] == "then" else 1
        if at == count:
            raise _no_script(words[-1])
        if holds:
            chosen = words[at]
        at += 1
        if at == count or words[at] != "elseif":
            break
        at += 1
    if at < count:
        at += words[at] == "else"
        if at == count:
            raise _no_script("else")
        if at + 1 < count:
            hint = "A comment after a command needs a semicolon: ;#" if words[at] == "#" else ""
            raise TclError('wrong # args: extra words after "else" clause in "if" command', hint, word=at + 1)
        if chosen is None:
            chosen = words[at]
    return "" if chosen is None else interp.script(chosen)()


def _no_script(word: Value) -> TclError:
    hint = "The opening brace of the body must be on the same line."
    return TclError(f'wrong # args: no script following "{to_text(word)}" argument', hint)


def goes_on(body: Code, results: list[Value] | None = None) -> bool:
    """Run a loop's body once. False after `break`."""
    try:
        if results is None:
            body()
        else:
            results.append(body())
    except Jump as jump:
        return _continues(jump)
    return True


def _continues(jump: Jump) -> bool:
    if jump.level or jump.code not in (BREAK, CONTINUE):
        raise jump
    return jump.code == CONTINUE


def _loop(interp: Interp, test: Value, step: Value, body: Any, begin: Code) -> None:
    """One that has run long enough is translated as a whole, and goes on as that."""
    advance, run, holds = interp.script(step) if step else str, interp.script(body), interp.expression(test)
    begin()
    may_translate = type(body) is Braced and type(test) is Braced and (type(step) is Braced or not step)
    while True:
        if may_translate and (passes := body.passes + 1) >= hot.RUNS_BEFORE_TRANSLATION:
            if whole := _translated(interp, test, step, body):
                whole()
                return
            may_translate = False
        elif may_translate:
            body.passes = passes
        if not ((truth := holds()) == 1 or to_boolean(truth)):
            return
        has_run = False
        try:
            run()
            has_run = True
            advance()
        except Jump as jump:
            if not _continues(jump) or not (has_run or goes_on(advance)):
                return


def _translated(interp: Interp, test: Any, step: Any, body: Any) -> Code | None:
    if not (body.loop and body.loop[0] is test and body.loop[1] is step):
        from dsl.hot.translator import translate_loop

        body.loop = test, step, translate_loop(interp, test, step, body, _continues)
    whole: Code | None = body.loop[2]
    return whole


@builtin("while", "test command")
def while_(interp: Interp, test: Value, body: Value) -> Value:
    _loop(interp, test, "", body, str)
    return ""


@builtin("for", "start test next command")
def for_(interp: Interp, start: Value, test: Value, step: Value, body: Value) -> Value:
    _loop(interp, test, step, body, interp.script(start))
    return ""


def _assignments(interp: Interp, name: str, words: tuple[Value, ...]) -> Iterator[None]:
    """Give the variables of `foreach` their values, once for each pass."""
    if len(words) == 2 and len(only := to_list(words[0])) == 1:
        variable = to_text(only[0])
        for item in to_list(words[1]):
            interp.set(variable, item)
            yield
        return
    names = [[to_text(item) for item in to_list(word)] for word in words[::2]]
    if not all(names):
        raise TclError(f"{name} varlist is empty")
    groups = list(zip(names, map(to_list, words[1::2]), strict=True))
    for index in range(max(-(-len(items) // len(variables)) for variables, items in groups)):
        for variables, items in groups:
            for at, variable in enumerate(variables, index * len(variables)):
                interp.set(variable, items[at] if at < len(items) else "")
        yield


def _each(interp: Interp, name: str, words: tuple[Value, ...], results: list[Value] | None) -> None:
    if len(words) < 3 or len(words) % 2 == 0:
        raise wrong_arguments(f"{name} varList list ?varList list ...? command")
    body = interp.script(words[-1])
    for _ in _assignments(interp, name, words[:-1]):
        if not goes_on(body, results):
            break


@builtin("foreach", "varList list ?varList list ...? command")
def foreach(interp: Interp, *words: Value) -> Value:
    _each(interp, "foreach", words, None)
    return ""


@builtin("lmap", "varList list ?varList list ...? command")
def lmap(interp: Interp, *words: Value) -> Value:
    results: list[Value] = []
    _each(interp, "lmap", words, results)
    return results


def _leave_pass(interp: Interp, code: int) -> Jump:
    jump = Jump(code)
    jump.site = interp.site
    return jump


@builtin("break")
def break_(interp: Interp) -> Value:
    raise _leave_pass(interp, BREAK)


@builtin("continue")
def continue_(interp: Interp) -> Value:
    raise _leave_pass(interp, CONTINUE)
