"""What commands work on: one Tcl engine, one model with its state, its recorders, and the way to the user."""

from __future__ import annotations

import gc
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from dsl import Interp
from dsl.errors import TclError, printable
from dsl.source import Site
from dsl.values import Value, to_text
from interpreter.commands.diagnostics.differences.survey import Purpose, Survey
from interpreter.commands.diagnostics.traps.watch import Traps
from interpreter.declaration.difference import Difference, Peer
from interpreter.declaration.records import Record
from interpreter.domain.model import Domain
from interpreter.domain.patterns import Loads
from interpreter.elements.base import Element
from interpreter.launcher import with_rank
from interpreter.output.progress import Progress
from interpreter.output.recorders.recorder import Recorder, for_each
from interpreter.output.recorders.recording import Recording
from interpreter.output.recorders.trace import Trace
from interpreter.signals import held
from interpreter.solver.analysis import Analysis
from interpreter.solver.equations.equilibrium import Equilibrium
from interpreter.solver.settings import Settings
from interpreter.solver.state import Checkpoint, State
from interpreter.solver.steps import Log
from interpreter.spelling import spelling_out

if TYPE_CHECKING:
    from pathlib import Path

    from matplotlib.figure import Figure
    from rich.console import Console

    from interpreter.declaration.dimensions import Units

# In numbers of state. The rest of a model takes some tens of times as much room.
_MOST_GARBAGE = 300_000
# A listing can meet one difference on thousands of lines.
_MOST_LINES_OF_A_DIFFERENCE = 3
Answer = TypeVar("Answer", bound=Value)


class Snapshot(NamedTuple):
    domain: Domain
    checkpoint: Checkpoint
    baseline: Checkpoint | None
    settings: Settings
    recorders: frozenset[int]
    # Differs between two snapshots if the model, its state or its recorders changed between them.
    mark: Hashable
    # The trace, and how many rows it had.
    traced: tuple[Trace, int]


class _TracedAnalysis(Analysis):
    """Shows the trace where steps start from, which it cannot tell once they have been taken."""

    context: Context

    def run(self, count: int, dt: float | None = None, adaptive: bool = False) -> None:
        self.context.recording.before_steps(dt is None)
        if self.sensitivities is None:
            Analysis.run(self, count, dt, adaptive)
            return
        for _ in range(count):
            with self.sensitivities.following(dt):
                Analysis.run(self, 1, dt, adaptive)

    def solve(self, count: int = 1, case: str | None = None, record: bool = True, second_order: bool = False) -> None:
        if record:
            self.context.trace.before_solving(self.state, self.baseline)
        Analysis.solve(self, count, case, record, second_order)

    def log_for(self, equilibrium: Equilibrium) -> Log | None:
        return None if self.is_profiled else self.context.recording.log_for(equilibrium)


class Context:
    # The OpenSees that the script was written for.
    program: Peer = "the executable"
    is_profiled = False
    # Finds a declared command. The catalog is built on this module, so the session sets it.
    command_named: Callable[..., Any]

    def __init__(self, tcl: Interp, strict: bool = False, quiet: bool = False) -> None:
        self.strict, self.quiet = strict, quiet
        # The last script stopped at an error, so what it left undone is no mistake of its own.
        self.was_cut_short = False
        self.tcl = tcl
        self._recorders: dict[int, Recorder] = {}
        self.recorders_made = 0
        # Inside a loadCase: where its loads go.
        self.case: Loads | None = None
        # The last model to have been analysed, which may since have been wiped.
        self.answered: State | None = None
        # What a command keeps for its next call, under its own name. `wipe` empties it.
        self.kept: dict[str, object] = {}
        # Called when the script ends.
        self.at_close: list[Callable[[], None]] = []
        # By its command and its words: what does a call again, for as long as only queries follow it.
        self.repeats: dict[tuple[object, ...], Callable[[], Value]] = {}
        # That of the command which is running, if it has one.
        self.repeat: Callable[[], Value] | None = None
        # If set, it gets the picture of every `plot`, and one with no -file goes nowhere else.
        self.on_figure: Callable[[Figure], None] | None = None
        self.pictures_saved: set[Path] = set()
        # Commands are being typed at the REPL.
        self.has_prompt = False
        self.failed_steps = 0
        # The models and stages whose first failure has been explained.
        self.failed_stages: set[Hashable] = set()
        self.progress = Progress(tcl.channels.stderr)
        self.stopwatch = time.perf_counter()
        self._said: set[Hashable] = set()
        self._lines_of: dict[Difference, set[str]] = {}
        self.models_made = self._garbage = 0
        self.start_model(Domain())

    def start_model(self, domain: Domain) -> None:
        self.models_made += 1
        self.domain = domain
        self.state = State(domain, self.warn)
        self.state.on_discard = self.count_garbage
        analysis = _TracedAnalysis(self.state, self.note, self.record)
        analysis.context, analysis.is_profiled = self, self.is_profiled
        if self.models_made > 1:
            self.recording.hand_over()
            analysis.repeated_steps = self.analysis.repeated_steps
        self.analysis: Analysis = analysis
        self.traps = Traps(self)
        self.recording: Recording = Recording(self.state, self._recorders, self.progress, self.traps.after_steps)
        self.repeats.clear()
        self.unread: dict[Difference, Site] = {}
        self._surveyed: tuple[int, set[Hashable]] = -1, set()

    @property
    def ndm(self) -> int:
        return self.domain.ndm

    @property
    def unit_system(self) -> Units | None:
        return self.domain.unit_system

    @property
    def recorders(self) -> dict[int, Recorder]:
        """With every row so far."""
        self.recording.hand_over()
        return self._recorders

    @property
    def has_recorders(self) -> bool:
        return bool(self._recorders)

    @property
    def trace(self) -> Trace:
        self.recording.hand_over()
        return self.recording.trace

    def repeatable(self, answer: Callable[[], Answer]) -> Answer:
        """For a query: its answer now, and on the same call until some command changes something."""
        self.repeat = answer
        return answer()

    def after_this_step(self, action: Callable[[], None]) -> None:
        self.recording.after_step.add(action)
        self.analysis.end_block()

    def find(self, family: str, tag: int) -> Any:
        return self.domain.table_of(family)[tag]

    def written_in_place(self, family: str, words: list[Value]) -> Any:
        forms = self.command_named(family).forms_of(to_text(words[0]))
        return forms.make_untagged(self, self.domain.table_of(family), words[1:])

    def define(self, tag: int, record: Record) -> None:
        record.tag, record.defined_at = tag, self.tcl.site
        record.check(self)
        self.domain.define(self.domain.table_of(record.family), tag, record)

    def fill_section(self, tag: int, script: Value) -> None:
        sections, self.kept["section"] = self.domain.sections, tag
        try:
            self.tcl.eval(script)
        except (TclError, KeyboardInterrupt):
            sections.pop(tag, None)
            raise

    def redefine(self, family: str, tag: int, record: Any) -> None:
        self.domain.table_of(family)[tag] = record

    def add_element(self, element: Element) -> None:
        if not element.directions:
            cause = f"element {element.tag} joins nodes whose degrees of freedom do not match"
            raise TclError(cause, "Check the `model` command before each node.")
        element.site = self.tcl.site
        self.domain.add_element(element)

    def count_garbage(self, numbers: int) -> None:
        """Of a finished model or picture. Python's collector counts objects, and lets huge arrays pile up."""
        self._garbage += numbers
        if self._garbage > _MOST_GARBAGE:
            self._garbage = 0
            gc.collect()

    def finish_model(self) -> None:
        """The script is done with this model: close its recorders, and say what never came to anything."""
        idle = [recorder for recorder in self._recorders.values() if not recorder.rows]
        self.close_recorders()
        if idle and not self.state.is_analysed and not self.was_cut_short and not self.failed_steps:
            self.warn(
                f'nothing was recorded in "{idle[0].name}": no step of `analyze`, and no `record`, follows it',
                idle[0].site,
            )
        if not self.was_cut_short and not self.kept.keys() & {"buckling", "collapse"}:
            self.traps.at_end(self.analysis.takes_steps and self.traps.has_seen_every_step)

    def record(self) -> None:
        self.answered = self.state
        self.recording.record()

    def record_without_step(self) -> None:
        answered = self.answered
        self.record()
        self.answered = answered

    def flush_recorders(self) -> None:
        try:
            self.recording.hand_over()
        finally:
            for_each(self._recorders.values(), Recorder.flush)

    def close_recorders(self, tags: list[int] | None = None) -> None:
        with held() if self._recorders else nullcontext():
            try:
                self.recording.hand_over()
            finally:
                closing = [self._recorders.pop(tag) for tag in (list(self._recorders) if tags is None else tags)]
                for_each(closing, lambda recorder: recorder.close())
        for recorder in closing:
            if not recorder.rows and self.state.is_analysed and not recorder.interval and not self.was_cut_short:
                remedy = "A recorder writes the steps that follow it: define it before `analyze`."
                self.warn(f'nothing was recorded in "{recorder.name}". {remedy}', recorder.site)

    def warn(self, message: str, site: Site | None = None, topic: str = "") -> None:
        """Say it once for each line and `topic`, however often a loop comes by."""
        site = site or self.tcl.site
        if self.strict:
            error = TclError(message, "With --strict, a warning is an error.")
            error.site = site if site.source.name else None
            raise error
        self._say_once("warning", message, site, (site.source, site.offset, topic or _without_numbers(message)))

    def note(self, message: str) -> None:
        self._say_once("note", message, self.tcl.site, message)

    def differs(self, difference: Difference, detail: str = "", site: Site | None = None) -> None:
        """Note, once for each line, that OpenSees gives other numbers here."""
        site, lines = site or self.tcl.site, self._lines_of.setdefault(difference, set())
        is_due = len(lines) < _MOST_LINES_OF_A_DIFFERENCE and difference.only_in in (None, self.program)
        if is_due and str(site) not in lines:
            lines.add(str(site))
            self.tell("note", difference.note(detail), site)

    def differs_unless_edited(self, difference: Difference) -> None:
        """For what OpenSees' transient analysis, once begun, reads again only after an edit of the model."""
        if self.analysis.settings.has_read_velocities(self.domain):
            self.unread[difference] = self.tcl.site

    def survey(self, purpose: Purpose, explicit_step: float = 0.0) -> None:
        """Before an analysis: note the differences that the model meets, unless it was looked through as it is."""
        settings = self.analysis.settings
        if self._surveyed[0] != self.domain.load_revision:
            self._surveyed = self.domain.load_revision, set()
        if (choices := (purpose, settings.choices, explicit_step)) not in self._surveyed[1]:
            self._surveyed[1].add(choices)
            for met in Survey(self.state, settings, purpose).differences():
                self.differs(*met)

    def _say_once(self, kind: str, message: str, site: Site, key: Hashable) -> None:
        if key not in self._said:
            self._said.add(key)
            self.tell(kind, message, site)

    def tell(self, kind: str, message: str, site: Site) -> None:
        self._deliver(kind, self._reworded(message, site), site)

    def _reworded(self, message: str, site: Site) -> str:
        """In the language of that line."""
        return message

    def _deliver(self, kind: str, message: str, site: Site) -> None:
        if not self.quiet:
            self.say(f"{site}: {kind}: {message}" if site.source.name else f"{kind}: {message}")

    def say(self, text: str) -> None:
        """Write a line to standard error, after whatever has been printed so far."""
        channels = self.tcl.channels
        self.progress.clear()
        channels.stdout.flush()
        spelling_out(channels.stderr).write(printable(with_rank(text)) + "\n")
        channels.stderr.flush()

    def print(self, text: str) -> None:
        self.progress.clear()
        self.tcl.channels.printed = True
        spelling_out(self.tcl.channels.stdout).write(text)

    def console(self) -> Console:
        """For tables on standard output. Markup is off, so that a user's text stays text."""
        from rich.console import Console

        self.progress.clear()
        stream = spelling_out(self.tcl.channels.stdout)
        self.tcl.channels.printed = True
        return Console(file=stream, markup=False, highlight=False, emoji=False)

    @property
    def mark(self) -> Hashable:
        state = self.state
        return (
            self.models_made,
            self.domain.revision,
            self.analysis.steps_taken,
            state.time,
            state.is_analysed,
            state.edits,
            tuple(self._recorders),
        )

    def snapshot(self) -> Snapshot:
        analysis = self.analysis
        checkpoint = self.state.checkpoint()._replace(structure=None)
        baseline = analysis.baseline and analysis.baseline._replace(structure=None)
        recorders = frozenset(self._recorders)
        settings, traced = analysis.settings.copy(), (self.trace, self.trace.count)
        return Snapshot(self.domain.copy(), checkpoint, baseline, settings, recorders, self.mark, traced)

    def restore(self, snapshot: Snapshot) -> None:
        """Rows that have been recorded stay in their files, and a recorder that was closed stays closed."""
        if snapshot.mark != self.mark:
            was_given_motion = self.state.was_given_motion
            self.start_model(snapshot.domain.copy())
            self.state.was_given_motion, self.traps.has_seen_every_step = was_given_motion, False
            self.state.restore(snapshot.checkpoint)
            self.analysis.baseline = snapshot.baseline
            self.recording.trace, count = snapshot.traced
            self.trace.go_back(count, self.state.time)
            closing = [self.recorders.pop(tag) for tag in self.recorders.keys() - snapshot.recorders]
            for_each(closing, lambda recorder: recorder.close())
        self.analysis.settings = snapshot.settings.copy()
        self.repeats.clear()

    @contextmanager
    def all_or_nothing(self) -> Iterator[None]:
        """For a command that defines many things: if it fails, none of them is left."""
        before = self.domain.copy()
        try:
            yield
        except BaseException:
            vars(self.domain).update(vars(before))
            raise


def _without_numbers(message: str) -> str:
    return "".join(character for character in message if not character.isdigit())
