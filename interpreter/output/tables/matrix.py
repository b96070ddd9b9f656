"""A matrix whose rows and columns are labelled, and how a terminal shows it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from interpreter.arrays import Floats
from interpreter.errors import not_finite
from interpreter.spelling import spelled

if TYPE_CHECKING:
    from rich.console import Console

DIGITS = 6
_GAP = 2
_ROUND_OFF = 1e-13


@dataclass(frozen=True, eq=False)
class Matrix:
    title: str
    row_labels: Sequence[str]
    column_labels: Sequence[str]
    values: Floats

    def __post_init__(self) -> None:
        if not np.isfinite(self.values).all():
            raise not_finite(f'an entry of the matrix "{self.title}"')

    def cells(self) -> list[list[str]]:
        """The entries as text, by rows."""
        return [[number_text(value) for value in row] for row in without_round_off(self.values).tolist()]


def number_text(value: float) -> str:
    """Six significant digits, with a short exponent where one is needed."""
    mantissa, _, exponent = f"{value + 0.0:.{DIGITS}g}".partition("e")
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa


def without_round_off(values: Floats) -> Floats:
    """A symmetric matrix's entry is judged by its two diagonal terms, so that a stiff member hides no soft one.

    Any other entry is judged by its column.
    """
    sizes = np.abs(values)
    if not sizes.size or not np.isfinite(sizes).all():
        return values
    if len(values) == values.shape[1] and (np.abs(values - values.T) <= _ROUND_OFF * sizes.max()).all():
        roots = np.sqrt(np.diagonal(sizes))
        is_noise = (roots > 0) & (roots < 1e-15 * roots.max())
        roots = np.where(is_noise, roots.max(), roots)
        scale = np.outer(roots, roots)
    else:
        scale = sizes.max(axis=0)
    return np.where(sizes <= _ROUND_OFF * scale, 0.0, values)


def column_blocks(widths: Sequence[int], room: int) -> Iterator[range]:
    """As few runs of columns as will fit, of about equal length. Each has at least one column."""
    count = len(widths)
    most = next(
        (n for n in range(min(count, room), 1, -1) if all(sum(widths[s : s + n]) <= room for s in range(0, count, n))),
        1,
    )
    even = -(-count // -(-count // most)) if count else 1
    step = even if all(sum(widths[s : s + even]) <= room for s in range(0, count, even)) else most
    return (range(start, min(start + step, count)) for start in range(0, count, step))


def _aligned(column: Sequence[str]) -> list[str]:
    """Padded so that the decimal points are one above another."""
    whole = [len(cell.partition(".")[0].partition("e")[0]) for cell in column]
    before = max(whole)
    after = max(len(cell) - count for cell, count in zip(column, whole, strict=True))
    return [(" " * (before - count) + cell).ljust(before + after) for cell, count in zip(column, whole, strict=True)]


def render_matrix(matrix: Matrix, console: Console) -> None:
    """A matrix that is wider than the console comes in blocks of columns."""
    from rich.text import Text

    if matrix.title:
        console.print(Text(matrix.title, style="bold"))
    if not matrix.values.size:
        console.print(Text("  (empty)"))
        return
    rows = [spelled(label, console.encoding) for label in matrix.row_labels]
    headings = [spelled(label, console.encoding) for label in matrix.column_labels]
    margin = max(map(len, rows)) + 1

    def laid_out(columns: list[list[str]]) -> tuple[list[list[str]], list[int], list[range]]:
        widths = [max(len(label), *map(len, c)) + _GAP for c, label in zip(columns, headings, strict=True)]
        return columns, widths, list(column_blocks(widths, console.width - margin - 3))

    # Aligning the points takes room, and fewer blocks are worth more.
    flush_right = [list(column) for column in zip(*matrix.cells(), strict=True)]
    layouts = laid_out([_aligned(column) for column in flush_right]), laid_out(flush_right)
    columns, width, blocks = min(layouts, key=lambda layout: len(layout[2]))
    for block in blocks:
        text = Text()
        if len(blocks) > 1:
            span = f"columns {block[0] + 1} to {block[-1] + 1}" if len(block) > 1 else f"column {block[0] + 1}"
            text.append(f"{span} of {len(columns)}\n", style="italic")
        heads = "".join(headings[n].rjust(width[n]) for n in block)
        text.append(" " * (margin + 1) + heads, style="cyan")
        for row, label in enumerate(rows):
            left, right = _brackets(row, len(rows))
            text.append(f"\n{label.rjust(margin)} ", style="cyan").append(left)
            for n in block:
                cell = columns[n][row].rjust(width[n] - (n == block[0]))
                text.append(cell, style="dim" if cell.strip() == "0" else "")
            text.append(f" {right}")
        console.print(text, soft_wrap=True)


def _brackets(row: int, count: int) -> tuple[str, str]:
    if count == 1:
        return "[", "]"
    return ("⎡", "⎤") if row == 0 else ("⎣", "⎦") if row == count - 1 else ("⎢", "⎥")
