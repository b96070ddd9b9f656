"""Going through all load combinations, on one factorisation."""

from collections.abc import Iterator
from contextlib import contextmanager

from interpreter.errors import ModelError
from interpreter.solver.analysis import Analysis


@contextmanager
def each_combination(analysis: Analysis) -> Iterator[Iterator[str]]:
    """The names of the combinations, or of the cases if there is none, each solved in its turn.

    Nothing is recorded, and afterwards the model is as it was.
    """
    state = analysis.state
    names = list(state.domain.combinations or state.domain.cases)
    if not names:
        raise ModelError("there are no load cases", "Define them with loadCase, and their sums with combination.")

    def solved() -> Iterator[str]:
        for name in names:
            analysis.solve(case=name, record=False)
            yield name

    _ = state.structure
    before, baseline, steps = state.checkpoint(), analysis.baseline, analysis.steps_taken
    try:
        yield solved()
    finally:
        state.restore(before)
        analysis.baseline, analysis.steps_taken = baseline, steps
