"""`plot file` and `plot material`: curves that need no analysis of the model."""

from itertools import pairwise

import numpy as np

from dsl.errors import TclError
from dsl.values import as_number
from interpreter.arrays import Floats
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.commands.model.specimens import specimen_of
from interpreter.commands.output.pictures import SHOWN, Page, deliver
from interpreter.commands.output.tracking import LABELS
from interpreter.declaration.arguments import Count
from interpreter.materials.uniaxial.base import Uniaxial

_MOST_LINES = 12
# To the greatest strain, and in all.
_STEPS_TO_PEAK, _MOST_STEPS = 200, 20_000


def _columns_of(context: Context, name: str) -> tuple[list[str], Floats]:
    """Their names, and their numbers. A first line of words gives the names."""
    context.flush_recorders()
    try:
        text = context.tcl.read_bytes(name).decode("utf-8-sig", errors="replace")
    except (OSError, ValueError) as error:
        cause = (getattr(error, "strerror", None) or str(error)).lower()
        raise TclError(f'cannot read "{name}": {cause}', "Name a file that a recorder wrote.", near=name) from None
    headings, rows = list[str](), list[list[float]]()
    for number, line in enumerate(text.splitlines(), 1):
        if not line.strip() or line.lstrip().startswith(("#", "<")):
            continue
        words = [word.strip() for word in line.rstrip(", ").split(",")] if "," in line else line.split()
        if not rows and not headings and all(as_number(word) is None for word in words) and "\0" not in line:
            headings = words
            continue
        try:
            rows.append([*map(float, words)])
        except ValueError:
            hint = "It should be a recorder's text, CSV or XML file."
            raise TclError(f'line {number} of "{name}" is not a row of numbers', hint) from None
        if len(rows[-1]) != len(rows[0]) or not all(abs(value) < 1e150 for value in rows[-1]):
            cause = f'line {number} of "{name}" does not have {len(rows[0])} finite numbers, as the first row does'
            raise TclError(cause, "Mend that line, or take it out.")
    if not rows:
        raise TclError(f'"{name}" has no rows of numbers', "An envelope recorder writes its rows when it is closed.")
    width = len(rows[0])
    return headings if len(headings) == width else [f"column {n + 1}" for n in range(width)], np.array(rows).T


@command(
    "plot file",
    extension=True,
    shown=LABELS,
    example="recorder Node -file tip.out -time -node 3 -dof 2 disp; analyze; plot file tip.out 2 1 -file tip.svg",
)
def plot_file(
    context: Context, name: str, *column: Count, xlabel: str | None = None, ylabel: str | None = None, page: Page
) -> str:
    """Columns of a recorder's file, counted from 1.

    The first column that you name is on the horizontal axis, and the others are on the vertical axis. If you name none,
    all the columns are drawn against the first. A single column is drawn against the number of the row.
    """
    from interpreter.output import plots

    names, columns = _columns_of(context, name)
    if max(column, default=0) > len(names):
        raise TclError(f'"{name}" has no column {max(column)}', f"It has 1 to {len(names)}.")
    chosen = [(names[n - 1], columns[n - 1]) for n in column or range(1, len(names) + 1)]
    if len(chosen) == 1:
        chosen.insert(0, ("row", np.arange(1.0, columns.shape[1] + 1)))
    (across, x), *lines = chosen
    notes = [f"From {name}."]
    if len(lines) > _MOST_LINES and not column:
        notes.append(f"Of {len(names)} columns, the first {_MOST_LINES + 1} are drawn.")
        del lines[_MOST_LINES:]
    return deliver(context, plots.xy(page.look, x, lines, xlabel or across, ylabel, notes), page, "file")


@command(
    "plot material",
    extension=True,
    shown=SHOWN | {"material": "tag"},
    example="plot material 2 0.01 -0.01 0.02 -file material.svg",
)
def plot_material(context: Context, material: Uniaxial, *strain: float, page: Page) -> str:
    """The stress against the strain of a fresh specimen of a uniaxial material, taken slowly to each strain in turn."""
    from interpreter.output import plots

    if not any(strain):
        hint = f"For example: plot material {material.tag} 0.01 -0.01 0.02 -0.02"
        raise TclError("plot material needs the strains at which to turn back", hint)
    legs = [*pairwise((0.0, *strain))]
    step = max(max(map(abs, strain)) / _STEPS_TO_PEAK, sum(abs(b - a) for a, b in legs) / _MOST_STEPS)
    strains = np.concatenate([[0.0], *(np.linspace(a, b, int(abs(b - a) / step) + 2)[1:] for a, b in legs)])
    specimen, stresses = specimen_of(context, material), []
    for each in strains.tolist():
        specimen.strain_to(each)
        stresses.append(float(specimen.point.stress[0]))
    title = f"Material {material.tag}, {material.type_name}"
    look = page.look._replace(title=title if page.title is None else page.title)
    picture = plots.xy(look, strains, [("Stress", np.array(stresses))], "Strain")
    return deliver(context, picture, page, f"material{material.tag}")
