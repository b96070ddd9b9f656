"""`undo` and `save`. Each raises a request, which the REPL carries out and a script meets as an error."""

from dsl.errors import TclError, not_supported
from dsl.values import as_number
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Count


class PromptRequest(TclError):
    def __init__(self, name: str) -> None:
        super().__init__(
            f"{name} works only when typed at the prompt, as a command of its own",
            "Take it out of the script. To go on at the prompt after a script: kingpost -i script.tcl",
        )
        self.name = name


class UndoRequest(PromptRequest):
    def __init__(self, count: int) -> None:
        super().__init__("undo")
        self.count = count


class SaveRequest(PromptRequest):
    def __init__(self, file: str) -> None:
        super().__init__("save")
        self.file = file


@command("undo", extension=True, example="undo")
def undo(context: Context, count: Count = 1) -> None:
    """At the prompt, take back the last command that changed the model or its state.

    That includes `analyze` and `wipe`. Repeat it, or give a count, to go further back. Variables, procs and files
    stay as they are.
    """
    raise UndoRequest(count)


@command("save", extension=True, example="save frame.tcl")
def save(context: Context, file: str) -> None:
    """At the prompt, save the commands so far as a script. Commands that failed or were undone are left out.

    Running the script gives the same model and variables. OpenSees' `save commitTag`, for databases, is not supported.
    """
    if isinstance(as_number(file), int):
        hint = "Kingpost has no databases. At the prompt, `save file.tcl` writes the commands so far as a script."
        raise not_supported("saving to a database with `save commitTag`", hint, word=1)
    raise SaveRequest(file)
