"""A document as Markdown, with pipe tables and mathematics between dollar signs."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from dsl.errors import printable
from interpreter.output.explain.document import Block, Formulas, Heading, Text, cell_text, converted
from interpreter.output.explain.tex_notation import mathematics
from interpreter.output.tables.matrix import Matrix, column_blocks
from interpreter.output.tables.table import Table

_ROOM = 110


def escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|$&~#]", r"\\\g<0>", re.sub(r"\s", " ", printable(text)))


def _marked(text: str) -> str:
    return converted(text, escaped, lambda part: f"${mathematics(part)}$")


def markdown(document: Iterable[Block]) -> str:
    return "\n\n".join(piece for block in document for piece in _pieces(block)) + "\n"


def _pieces(block: Block) -> Iterator[str]:
    match block:
        case Heading(text, level):
            yield f"{'#' * level} {escaped(text)}"
        case Text(text, literal):
            yield escaped(text) if literal else _marked(text)
        case Formulas(lines):
            rows = [f"{mathematics(first)} &= {' = '.join(map(mathematics, rest))}" for first, *rest in lines]
            yield "$$\n\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}\n$$"
        case Matrix():
            yield _marked(block.title)
            yield from _matrix(block)
        case Table():
            yield escaped(block.title)
            cells = [[escaped(cell_text(cell)) for cell in row] for row in block.rows]
            yield pipe_table([escaped(column.name) for column in block.headings], cells)


def _matrix(matrix: Matrix) -> Iterator[str]:
    cells = matrix.cells()
    widths = [max(5, *map(len, column)) + 3 for column in zip(*cells, strict=True)]
    for block in column_blocks(widths, _ROOM):
        labelled = zip(matrix.row_labels, cells, strict=True)
        rows = [[f"**{escaped(label)}**", *(row[n] for n in block)] for label, row in labelled]
        yield pipe_table(["", *(_marked(matrix.column_labels[n]) for n in block)], rows)


def pipe_table(head: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (head, ["--:"] * len(head), *rows))
