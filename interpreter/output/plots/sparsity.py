"""Where the stiffness matrix of the free degrees of freedom has entries."""

from __future__ import annotations

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from interpreter.arrays import Ints
from interpreter.errors import ModelError
from interpreter.output.plots.charts import chart
from interpreter.output.plots.style import BLUE, PAPER, SMALL, Look, number, styled
from interpreter.solver.equations.assembly import entries_of
from interpreter.solver.state import State

_MOST_CELLS, _MOST_NAMED = 400, 30
_SIDE = 290.0


def nonzeros(state: State) -> tuple[Ints, Ints]:
    """Rows and columns. Terms that cancel to round-off, as at a symmetrical joint, leave no entry."""
    system = state.system
    size, places, terms = system.constraints.size, [np.zeros(0, np.intp)], [np.zeros(0)]
    for dofs, matrices in system.blocks():
        entries, values = entries_of(dofs, system.constraints), matrices.ravel()
        if entries.sources is not None and entries.weights is not None:
            values = values[entries.sources] * entries.weights
        rows, columns = (each.ravel() for each in np.broadcast_arrays(entries.rows, entries.columns))
        kept = (rows >= 0) & (columns >= 0) & (values != 0)
        places.append(rows[kept] * size + columns[kept])
        terms.append(values[kept])
    distinct, which = np.unique(np.concatenate(places), return_inverse=True)
    sums, (rows, columns) = np.abs(np.bincount(which, np.concatenate(terms))), np.divmod(distinct, size)
    diagonal = np.zeros(size)
    diagonal[rows[rows == columns]] = np.sqrt(sums[rows == columns])
    kept = sums > 1e-13 * diagonal[rows] * diagonal[columns]
    return rows[kept], columns[kept]


@styled
def sparsity(state: State, look: Look) -> Figure:
    if not state.domain.nodes or not (size := state.system.constraints.size):
        raise ModelError("the model has no free degree of freedom, so it has no matrix to plot")
    rows, columns = nonzeros(state)
    step = -(-size // _MOST_CELLS)
    cells = np.zeros((-(-size // step),) * 2)
    cells[rows // step, columns // step] = 1
    notes = [
        f"{len(rows):,} entries are not zero, which is {number(100 * len(rows) / size**2, 3)}%.",
        f"In order of node tag, the half-bandwidth is {int((columns - rows).max(initial=0)):,}.",
        *[f"Each dot stands for a block of {step} × {step}."] * (step > 1),
    ]
    is_named = size <= _MOST_NAMED
    names = ("", "") if is_named else ("Column", "Row")
    axes = chart(look, f"Stiffness matrix, {size:,} × {size:,}", names, notes, size=(_SIDE, _SIDE))
    far = len(cells) * step + 0.5
    axes.imshow(cells, ListedColormap([PAPER, BLUE]), vmin=0, vmax=1, extent=(0.5, far, far, 0.5), interpolation="none")
    axes.set(xlim=(0.5, size + 0.5), ylim=(size + 0.5, 0.5))
    if size <= 3 * _MOST_NAMED:
        for lines in (axes.hlines, axes.vlines):
            lines(np.arange(1, size) + 0.5, 0.5, far, PAPER, linewidth=min(1.5, 30 / size))
    if is_named:
        labels = [f"{tag} {name}" for tag, name in map(state.structure.dofs.label, state.system.constraints.free)]
        axes.set_xticks(range(1, size + 1), labels, size=SMALL, rotation=90 * (size > 9))
        axes.set_yticks(range(1, size + 1), labels, size=SMALL)
    else:
        axes.locator_params(nbins=6, integer=True)
    return axes.figure  # type: ignore[return-value]
