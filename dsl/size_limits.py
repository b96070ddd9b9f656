"""The limits of the language. Each is far above real use, and low enough to be reached in 2 GB of memory."""

from dsl.errors import TclError

MAX_CALL_DEPTH = 1000
# A running command of five words or more holds some 400 bytes of the machine's stack, which is 2 MB on Windows.
MAX_LONG_COMMANDS = 2000
# A body is parsed again for each pair of braces round it.
MAX_BRACE_DEPTH = 200
MAX_FILE_BYTES = 100_000_000
MAX_TEXT_LENGTH = 100_000_000
MAX_LIST_LENGTH = 10_000_000
# Dividing and printing an integer take time as the square of its length.
MAX_INTEGER_BITS = 2**18
MAX_INTEGER_DIGITS = int(MAX_INTEGER_BITS * 0.30103) + 1


def check_length(length: int) -> None:
    if length > MAX_TEXT_LENGTH:
        hint = f"It would have {length:,} characters or more, and the limit is {MAX_TEXT_LENGTH:,}."
        raise TclError("max size for a Tcl value exceeded", hint, code="TCL MEMORY")


def check_items(count: int) -> None:
    if count > MAX_LIST_LENGTH:
        hint = f"It would have {count:,} items or more."
        raise TclError(f"max length of a Tcl list ({MAX_LIST_LENGTH} elements) exceeded", hint, code="TCL MEMORY")


def integer_too_large(message: str = "integer value too large to represent") -> TclError:
    hint = f"The limit is {MAX_INTEGER_BITS:,} bits. Is a real number meant, such as 2.0 for 2?"
    return TclError(message, hint, code="ARITH IOVERFLOW")


def too_deep() -> TclError:
    hint = f"Calls and brackets can nest about {MAX_CALL_DEPTH} deep. Does a proc call itself without end?"
    return TclError("too many nested evaluations (infinite loop?)", hint, code="TCL LIMIT STACK")


def braces_too_deep() -> TclError:
    hint = f"The bodies in a script can nest {MAX_BRACE_DEPTH} deep. Move the inner ones into procs."
    return TclError("too many nested braces", hint, code="TCL LIMIT STACK")
