"""Running what is typed, a command at a time, so that a mistake loses nothing."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress

from dsl.channels.decoding import normalise
from dsl.errors import ScriptExit, TclError, printable
from dsl.parsing.parser import command_spans
from dsl.source import Site, Source
from dsl.values import Braced, Value, to_text
from interpreter.commands.session.journaling import PromptRequest, SaveRequest, UndoRequest
from interpreter.output.files import write_whole
from interpreter.repl.interrupts import Interrupts
from interpreter.repl.journal import Entry, Journal
from interpreter.repl.restore_points import Literal, RestorePoint
from interpreter.repl.side_effects import SideEffects
from interpreter.repl.tcl_state import Change, TclState, word
from interpreter.session import Session
from interpreter.signals import Terminated

_LONGEST_ECHO, _MOST_ECHOED_LINES = 1000, 20
_LONGEST_LABEL = 70
# The commands that make up a pre-processor's listing, with nothing to substitute.
_LITERAL = re.compile(r"((?:node|element|fix|mass|load|eleLoad|sp|equalDOF) [-+.\w \t]*)(?:[;\n]|$)", re.A)
_SOLVE = re.compile(r"analyze(?:[ \t]+-case[ \t]+\S+)?[ \t]*(?:[;\n]|$)")
_WITHOUT_EXIT = """\
# The script ends by leaving Kingpost, which must not end this one.
foreach _name {{exit quit}} {{rename $_name _$_name; proc $_name args {{error exit}}}}
catch {{{source}}}
foreach _name {{exit quit}} {{rename $_name {{}}; rename _$_name $_name}}
unset _name"""


class Workspace:
    """A session with a journal. Errors are reported, not raised; only `exit` and a closed pipe get out."""

    def __init__(self, session: Session) -> None:
        self._session, self._context, self._tcl = session, session.context, session.tcl
        self._journal = Journal()
        self._interrupts = Interrupts()
        self._side_effects = SideEffects(self._context, self._interrupts)
        self._definitions = TclState.of(self._tcl)
        # The way back to the model as it stands, if one has been made.
        self._point: RestorePoint | None = None
        self._entries_run = 0
        self._caveat = ""

    def run_script(self, path: str, arguments: Sequence[str] = ()) -> None:
        """Run the script that comes before the prompt. If it stops early, what it has built stays, to be looked at."""
        text = source = f"source {word(path)}"
        with self._interrupts.held():
            self._side_effects.sourced.add(self._tcl.path(path))
            self._side_effects.start_command()
            before = RestorePoint.take(self._context)
            try:
                with self._interrupts.allowed():
                    self._session.run_file(path, arguments)
            except ScriptExit:
                text = _WITHOUT_EXIT.format(source=source)
            except Terminated:
                raise
            except KeyboardInterrupt:
                self._context.say("\nInterrupted. The model is as far as the script got.")
                self._caveat = f" It runs all of {path}, which was interrupted here."
            except BrokenPipeError:
                raise
            except Exception as error:
                self._report(error)
                text = f"# This script stopped at an error, and what follows goes on from there.\ncatch {{{source}}}"
            given: dict[str, Value] = {"argv0": path, "argv": [*arguments], "argc": len(arguments)}
            settings = [f"set {name} {word(to_text(value))}" for name, value in given.items() if arguments]
            self._enter("\n".join([*settings, text]), source, before)

    def run(self, text: str) -> None:
        """Run one entry, up to its first command that fails."""
        self._entries_run += 1
        source = Source(f"<input {self._entries_run}>", normalise(text))
        spans = command_spans(source.text)
        with self._interrupts.held():
            if comments := source.text[: spans[0][0] if spans else None].strip("; \t\n"):
                self._journal.add(Entry(comments))
            for done, (start, end) in enumerate(spans, 1):
                worked = self._run_command(source, start, end)
                if not worked or self._interrupts.pending:
                    if left := len(spans) - done:
                        rest = "The command after it was" if left == 1 else f"The {left} commands after it were"
                        self._context.say(f"Stopped at `{_label(source.text[start:end])}`. {rest} not run.")
                    break

    def _run_command(self, source: Source, start: int, end: int) -> bool:
        text, watcher = _trimmed(source.text[start:end]), self._side_effects
        first = re.split(r"[\s;]", text, maxsplit=1)[0]
        name = first if watcher.is_declared(first) else ""
        before = self._point = self._point or RestorePoint.take(self._context)
        watcher.start_command()
        try:
            with self._session.running(), self._interrupts.allowed():
                result, returned = self._evaluate(source, start, end)
        except (BrokenPipeError, Terminated):
            raise
        except KeyboardInterrupt:
            self._recover_from_interrupt(before)
            return False
        except Exception as error:
            # A fault of Kingpost's own may have left anything half done.
            self._withdraw(before, always=not isinstance(error, TclError))
            if isinstance(error, PromptRequest) and error.name == name:
                return self._carry_out(error)
            self._report(error)
            return False
        if name and (literal := _LITERAL.match(text)):
            self._journal.add_undoable(Entry(text, uses_model=True), text, before)
            self._point = before.after(Literal(name, [*literal[1].split()[1:]], Site(source, start)))
        elif name != "help":
            self._enter(f"catch {word(text)}" if returned else text, text, before)
        if name and _SOLVE.match(text):
            self._context.say("Solved. To see the results: show displacements, show reactions, show forces")
        elif shown := _shortened(to_text(result)):
            self._context.print(f"{printable(shown)}\n")
        return True

    def _evaluate(self, source: Source, start: int, end: int) -> tuple[Value, bool]:
        """A command's result, and whether it came by `return`, which would end a saved script there."""
        finished = False

        def code() -> Value:
            nonlocal finished
            result = self._tcl.eval(Braced.at(source, start, end))
            finished = True
            return result

        return self._tcl.run_outermost(code), not finished

    def _enter(self, text: str, label: str, before: RestorePoint) -> None:
        change, watcher = self._change(), self._side_effects
        if not watcher.version.is_current:
            self._journal.add_undoable(Entry(text, change, uses_model=True), label, before)
            self._point = None
        elif watcher.used_model:
            self._journal.add(Entry(text, change, uses_model=True))
            if self._context.kept or before.kept:
                self._point = None
        else:
            self._journal.add(Entry(text))

    def _change(self) -> Change:
        before, self._definitions = self._definitions, TclState.of(self._tcl)
        return Change(before, self._definitions)

    def _withdraw(self, before: RestorePoint, always: bool) -> None:
        self._journal.add(Entry("", self._change()))
        if always or not self._side_effects.version.is_current:
            self._restore(before)

    def _restore(self, point: RestorePoint) -> None:
        self._point = None
        try:
            with self._session.running():
                point.restore(self._context)
        except TclError as error:
            self._report(error)
        if point.snapshot.recorders - self._context.recorders.keys():
            self._context.say("Recorders that were closed stay closed. Define them again to record more.")

    def _recover_from_interrupt(self, before: RestorePoint) -> None:
        if stopped := self._side_effects.stopped:
            self._journal.add(Entry("", self._change()))
            self._enter(stopped.command, stopped.command, before)
            steps = "1 step, which is" if stopped.steps == 1 else f"{stopped.steps} steps, which are"
            self._context.say(f"\nInterrupted after {steps} kept. The time is {self._context.state.time:g}.")
        else:
            self._withdraw(before, always=self._side_effects.used_model)
            self._context.say("\nInterrupted. The model is as it was before that command.")

    def _report(self, error: Exception) -> None:
        if isinstance(error, TclError):
            self._context.say(error.report())
        elif isinstance(error, OSError):
            self._context.say(f"kingpost: {error.strerror or error}")
        else:
            self._context.say(f"A fault in Kingpost stopped that command: {type(error).__name__}: {error}")

    def _carry_out(self, request: PromptRequest) -> bool:
        if isinstance(request, SaveRequest):
            return self._save(request.file)
        assert isinstance(request, UndoRequest)
        point = None
        for _ in range(request.count):
            taken = self._journal.take_back()
            if taken is None:
                forgotten = self._journal.has_forgotten
                self._context.say("Undo goes no further back." if forgotten else "There is nothing to undo.")
                break
            label, point = taken
            self._context.say(f"Undid: {_label(label)}")
        if point:
            self._restore(point)
        return True

    def _save(self, name: str) -> bool:
        path = self._tcl.path(name)
        for sourced in self._side_effects.sourced:
            with suppress(OSError, ValueError):
                if sourced.samefile(path):
                    self._context.say(f'Not saved: the commands so far read "{name}". Save under another name.')
                    return False
        try:
            write_whole(path, self._journal.script())
        except TclError as error:
            self._report(error)
            return False
        self._context.say(f"Saved {name}.{self._caveat}")
        return True


def _trimmed(command: str) -> str:
    """Without the separators that follow it, unless a backslash makes one a part of it."""
    trimmed = command.rstrip("; \t\n")
    return command if trimmed.endswith("\\") else trimmed


def _label(command: str) -> str:
    line = " ".join(_trimmed(command).split())
    return line if len(line) <= _LONGEST_LABEL else f"{line[: _LONGEST_LABEL - 3]}..."


def _shortened(result: str) -> str:
    shown = "\n".join(result[:_LONGEST_ECHO].split("\n")[:_MOST_ECHOED_LINES])
    if shown == result:
        return result
    # Half a number would read as another number.
    shown = shown.rpartition(" ")[0] or shown
    return f"{shown} ...\n({len(result)} characters in all: `puts` prints the whole)"
