"""What `return`, `break` and `continue` become when they reach the end of a procedure or a script."""

from dsl.errors import BREAK, CONTINUE, ERROR, OK, Jump, TclError
from dsl.values import Value, to_text


def finish_call(jump: Jump) -> Value:
    """The result of a procedure that a jump has left. Raises what the jump means to the caller, if not a result."""
    if not jump.level:
        raise stray(jump) if jump.code in (BREAK, CONTINUE) else jump
    jump.level -= 1
    return take_effect(jump)


def take_effect(jump: Jump) -> Value:
    if jump.level:
        raise jump
    if jump.code == OK:
        return jump.value
    if jump.code != ERROR:
        raise jump
    options = jump.options or {}
    error = TclError(to_text(jump.value), code=options.get("-errorcode", "NONE"))
    error.info = to_text(options.get("-errorinfo", ""))
    error.options = options
    raise error from None


def stray(jump: Jump) -> TclError:
    """The error for a jump that nothing handles."""
    name = {BREAK: "break", CONTINUE: "continue"}.get(jump.code)
    error = TclError(f'invoked "{name}" outside of a loop' if name else f"command returned bad code: {jump.code}")
    error.site = jump.site
    return error
