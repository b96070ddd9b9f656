"""The prompt: its keys, its toolbar and its loop."""

from __future__ import annotations

import os
from collections.abc import Sequence

from prompt_toolkit import PromptSession
from prompt_toolkit.application import get_app
from prompt_toolkit.filters import Condition, is_searching
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.output import ColorDepth, Output, create_output
from prompt_toolkit.styles import Style
from prompt_toolkit.utils import is_dumb_terminal

from dsl.parsing.parser import is_complete
from interpreter.commands.help.helping import wrap_usage
from interpreter.repl.completion import CommandCompleter
from interpreter.repl.highlighting import STYLES, Highlighter
from interpreter.repl.input_history import InputHistory
from interpreter.repl.workspace import Workspace
from interpreter.session import Session
from interpreter.signals import Terminated
from interpreter.version import __version__

_PROMPT = "kingpost> "
_KEYS = "Tab completes.  help lists the commands.  Ctrl-D leaves."
_TOOLBAR_LINES = 4


def interact(session: Session, script: str | None = None, arguments: Sequence[str] = ()) -> None:
    """Run the script, if there is one, and then what is typed, until Ctrl-D or `exit`."""
    session.context.has_prompt = True
    workspace, prompt = Workspace(session), _prompt(session)
    if script not in (None, "-"):
        workspace.run_script(script, arguments)
    session.context.say(f"Kingpost {__version__}. help lists the commands, undo takes one back, exit leaves.")
    while True:
        try:
            session.tcl.channels.stdout.flush()
            _start_line(prompt.output)
            try:
                text = prompt.prompt()
            except EOFError:
                return
            workspace.run(text)
        except Terminated:
            raise
        except KeyboardInterrupt:
            continue


def _prompt(session: Session) -> PromptSession[str]:
    completer = CommandCompleter(session.context)

    def toolbar() -> str:
        app = get_app()
        usage = completer.usage(app.current_buffer.document.text_before_cursor)
        lines = wrap_usage(usage or _KEYS, max(app.output.get_size().columns - 5, 20))
        return "\n".join(lines[:_TOOLBAR_LINES]) + " ..." * (len(lines) > _TOOLBAR_LINES)

    return PromptSession(
        [("class:prompt", _PROMPT)],
        multiline=True,
        prompt_continuation="... ".rjust(len(_PROMPT)),
        history=InputHistory(),
        completer=completer,
        complete_while_typing=False,
        lexer=Highlighter(session.tcl),
        style=Style.from_dict(STYLES),
        color_depth=ColorDepth.DEPTH_1_BIT if os.environ.get("NO_COLOR") else None,
        bottom_toolbar=toolbar,
        key_bindings=_key_bindings(),
        enable_suspend=True,
        output=create_output(always_prefer_tty=True),
    )


def _key_bindings() -> KeyBindings:
    keys = KeyBindings()

    @Condition
    def is_indenting() -> bool:
        return not get_app().current_buffer.document.current_line_before_cursor.strip()

    @keys.add("enter", filter=~is_searching)
    def enter(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if buffer.complete_state and buffer.complete_state.current_completion:
            buffer.complete_state = None
        elif is_complete(f"{buffer.text}\n"):
            buffer.validate_and_handle()
        else:
            buffer.insert_text("\n")

    @keys.add("escape", "enter", filter=~is_searching)
    def add_line(event: KeyPressEvent) -> None:
        event.current_buffer.insert_text("\n")

    @keys.add("tab", filter=is_indenting & ~is_searching)
    def indent(event: KeyPressEvent) -> None:
        event.current_buffer.insert_text("    ")

    @keys.add("c-c", filter=~is_searching)
    def abandon(event: KeyPressEvent) -> None:
        event.current_buffer.append_to_history()
        event.app.exit(exception=KeyboardInterrupt, style="class:aborting")

    return keys


def _start_line(output: Output) -> None:
    """Keep the prompt off text that has no line end: a row of spaces wraps only if the row is partly used."""
    if not is_dumb_terminal() and os.name != "nt":
        output.write_raw(" " * output.get_size().columns + "\r")
        output.flush()
