"""How far a sweep has come, on standard error: a bar on a terminal, and a line for each tenth in a log."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from interpreter.sweep.runs import counted


@contextmanager
def progress(total: int, quiet: bool) -> Iterator[Callable[[bool], None]]:
    """Gives a function to call as each run ends, with whether it is ok."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeElapsedColumn, TimeRemainingColumn

    done = faulty = 0
    is_drawn = sys.stderr.isatty() and not quiet
    columns = (BarColumn(30), "{task.description}", TimeElapsedColumn(), "gone,", TimeRemainingColumn(), "left")
    # Runs take minutes, so the estimate must look further back than rich's 30 s.
    bar = Progress(*columns, console=Console(stderr=True), transient=True, speed_estimate_period=86400)

    def label() -> str:
        return f"{done} of {counted(total, 'run')}" + f", {faulty} not ok" * bool(faulty)

    def advance(is_ok: bool) -> None:
        nonlocal done, faulty
        done, faulty = done + 1, faulty + (not is_ok)
        bar.update(task, advance=1, description=label())
        if not (is_drawn or quiet) and 10 * done // total > 10 * (done - 1) // total:
            print(label(), file=sys.stderr, flush=True)

    task = bar.add_task(label(), total=total)
    if is_drawn:
        with bar:
            yield advance
    else:
        yield advance
