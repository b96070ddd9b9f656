"""The public Session."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TextIO, cast

import numpy as np
from numpy.typing import ArrayLike

from dsl.errors import TclError
from dsl.source import Site, Source
from dsl.values import Value, to_list, to_text
from interpreter import session
from interpreter.api import arrays
from interpreter.api.arrays import History, Modes, Tags
from interpreter.api.notebook import Explanation, NotebookContext, explain_in_traceback
from interpreter.api.tables import Tables, hosted, shortened
from interpreter.api.values import Argument, from_value, to_value, to_words
from interpreter.arrays import Floats, Ints
from interpreter.commands.analysis.modes import warn_of_old_modes
from interpreter.commands.output.presenting import analysed
from interpreter.elements.nodes import displacement_name
from interpreter.launcher import launch
from interpreter.solver import results
from interpreter.solver.state import State

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from interpreter.output.explain.document import Block

_TENTHS = tuple(n / 10 for n in range(11))


class Session(session.Session):
    """Runs Tcl scripts, and gives their results as numpy arrays. Two sessions in one process do not meet.

    A fault raises TclError, whose `report()` names the line and the cause; `exit` raises ScriptExit.
    With `strict` a warning is raised as an error, and with `quiet` warnings and notes are not shown.
    Close the session, or use it in a `with` block, so that recorders' files are complete.

    An array of nodes has a row for each of `node_tags()` and a column for each of `directions()`. Given some tags it
    has their rows, and given one tag it is that row. Every array is a copy.
    """

    _context_type = NotebookContext

    def __init__(
        self,
        stdout: TextIO | None = None,
        stderr: TextIO | None = None,
        stdin: TextIO | None = None,
        *,
        strict: bool = False,
        quiet: bool = False,
    ) -> None:
        if place := launch():
            from interpreter.ranks.job import join

            join(place)
        super().__init__(stdout, stderr, stdin, strict=strict, quiet=quiet)

    def __getitem__(self, name: str) -> Any:
        """A script's variable, converted as by `query`. A Tcl array is a dictionary."""
        with self._asking():
            if self.tcl.call(["array", "exists", name]):
                items = to_list(self.tcl.call(["array", "get", name]))
                return from_value(dict(zip(map(to_text, items[::2]), items[1::2], strict=True)))
            return from_value(self.tcl.get(name))

    def __setitem__(self, name: str, value: Argument) -> None:
        """Set a variable to a number, text, a path, or a list or array of them."""
        with self._asking():
            self.tcl.set(name, to_value(value))

    def __contains__(self, name: str) -> bool:
        return bool(self.tcl.call(["info", "exists", name]))

    def query(self, text: str) -> Any:
        """As `run`, but a result of numbers comes as a number or an array, and a dictionary as a dictionary."""
        with self.running():
            return from_value(self.tcl.run(text, "<query>"))

    def node_tags(self) -> Ints:
        return np.array(sorted(self.context.domain.nodes), dtype=np.intp)

    def element_tags(self) -> Ints:
        return np.array(sorted(self.context.domain.elements), dtype=np.intp)

    def directions(self) -> list[str]:
        """Such as ux, uy and rz. Where a node lacks one, its entry in an array is NaN."""
        with self._asking():
            return [*map(displacement_name, arrays.directions(self.context.state))]

    def coordinates(self, nodes: Tags = None) -> Floats:
        """With a column for each of the model's dimensions."""
        with self._asking():
            state = self.context.state
            ndm = max((node.ndm for node in state.domain.nodes.values()), default=0)
            return arrays.rows_of(state, state.structure.dofs.positions[:, :ndm].copy(), nodes)

    def displacements(self, nodes: Tags = None) -> Floats:
        """In global axes."""
        with self._results() as state:
            return arrays.by_node(state, state.structure.displacement.trial, nodes)

    def reactions(self, nodes: Tags = None) -> Floats:
        """What the supports exert on the structure, in global axes. It is 0 where there is no support."""
        with self._results() as state:
            return arrays.by_node(state, results.support_forces(state), nodes)

    def member_forces(self, element: int, x: ArrayLike = _TENTHS) -> dict[str, Floats]:
        """N, V and M (and so on, as `memberForce` has them) at fractions of a member's length: by default, tenths."""
        with self._results() as state:
            return arrays.along(results.diagrams(state, element).forces, x)

    def member_displacements(self, element: int, x: ArrayLike = _TENTHS) -> dict[str, Floats]:
        """u and v (and so on, as `memberDisp` has them) in the member's own axes, at fractions of its length."""
        with self._results() as state:
            return arrays.along(results.diagrams(state, element).displacements, x)

    def history(self, node: int, dof: int | str) -> History:
        """A displacement through the last stage: since the time was set, or the kind of analysis changed."""
        with self._asking():
            analysed(self.context)
            return arrays.history(self.context, node, dof)

    def modes(self) -> Modes:
        """Those that `eigen` found."""
        from interpreter.solver.modal.participation import participation

        with self._asking():
            state = self.context.state
            found = participation(state)
            warn_of_old_modes(self.context)
            shapes = np.array([arrays.by_node(state, shape) for shape in found.shapes])
            return Modes(found.eigenvalues.copy(), found.periods, found.omegas / (2 * np.pi), shapes)

    def stiffness(self, *, full: bool = False) -> Floats:
        """Of the free degrees of freedom, by node tag and then direction. The `full` one is before supports."""
        from interpreter.solver import matrices

        with self._asking():
            return (matrices.full_stiffness if full else matrices.free_stiffness)(self.context.state.system) + 0.0

    def tables(self, *words: Argument) -> Tables:
        """The tables of `show` with these words, such as `tables("forces", 2)`, with every row and digit.

        As in a script, -csv and -json save the tables in place of giving them.
        """
        context, found = cast(NotebookContext, self.context), Tables()
        before = context.on_table
        context.on_table = lambda table, shown: found.append(hosted(table, shortened(shown)))
        try:
            with self._asking():
                self.tcl.call(["show", *_words(words), "-all"])
        finally:
            context.on_table = before
        return found

    def explain(self, *words: Argument) -> Explanation:
        """The working of `explain` with these words, such as `explain("element", 2)`, to print or to display.

        As in a script, -latex and -markdown save the working in place of giving it.
        """
        context = cast(NotebookContext, self.context)
        blocks: list[Block] = []
        before, context.on_working = context.on_working, blocks.extend
        try:
            with self._asking():
                self.tcl.call(["explain", *_words(words)])
        finally:
            context.on_working = before
        return Explanation(blocks)

    def plot(self, *words: Argument) -> Figure:
        """The picture of `plot` with these words, such as `plot("mode", 2)`, as a matplotlib figure."""
        from interpreter.commands.output.plotting import figure

        with self._asking():
            return figure(self.context, [*map(to_text, _words(words))])

    @contextmanager
    def running(self) -> Iterator[None]:
        try:
            with super().running():
                yield
        except TclError as error:
            explain_in_traceback(error)
            raise

    @contextmanager
    def _asking(self) -> Iterator[None]:
        """A question from Python stands on no line of a script, and its fault is not the script's."""
        was_cut_short, self.tcl.site = self.context.was_cut_short, Site(Source("", ""), 0)
        try:
            with self.running():
                yield
        finally:
            self.context.was_cut_short = was_cut_short

    @contextmanager
    def _results(self) -> Iterator[State]:
        with self._asking():
            state = analysed(self.context)
            if state.is_outdated:
                self.context.warn("the model has been edited since it was analysed, so its results are out of date")
            yield state


def _words(arguments: tuple[Argument, ...]) -> list[Value]:
    """A lone string may hold them all, as in a script."""
    words = to_words(arguments, keeps_lists=False)
    return [*to_list(words[0])] if len(words) == 1 else words
