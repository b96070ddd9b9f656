"""A document as a notebook shows it: Markdown, with formulas and matrices that both MathJax and KaTeX can set.

It is one piece of Markdown, because JupyterLab hides a cell's outputs after the first fifty.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from dsl.errors import printable
from interpreter.output.explain.document import Block, Formulas, Heading, Text, cell_text, converted
from interpreter.output.explain.latex import equation, matrix_blocks
from interpreter.output.explain.markdown import pipe_table
from interpreter.output.explain.tex_notation import mathematics
from interpreter.output.tables.matrix import Matrix
from interpreter.output.tables.table import Table

# It makes all rows equally tall, so that the labels and the brackets stay beside their numbers.
_STRUT = r" \vphantom{10^{8}_{y}}"


def escaped(text: str) -> str:
    """A notebook looks for mathematics both in the Markdown and in the page that it makes, but not across a tag."""
    text = re.sub(r"[\\`*_\[\]<>|$&~#@]", lambda sign: f"&#{ord(sign[0])};", re.sub(r"\s", " ", printable(text)))
    return re.sub("&#(36|92);", r'<span class="tex2jax_ignore mathjax_ignore">\g<0></span>', text)


def _marked(text: str) -> str:
    return converted(text, escaped, lambda part: f"${mathematics(part)}$")


def typeset(document: Iterable[Block]) -> str:
    return "\n\n".join(piece for block in document for piece in _pieces(block)) + "\n"


def _pieces(block: Block) -> Iterator[str]:
    match block:
        case Heading(text, level):
            yield f"{'#' * (level + 2)} {escaped(text)}"  # below the notebook's own headings
        case Text(text, literal):
            yield escaped(text) if literal else _marked(text)
        case Formulas(lines):
            yield "$$\n\\begin{aligned}\n" + " \\\\\n".join(map(equation, lines)) + "\n\\end{aligned}\n$$"
        case Matrix():
            yield from _matrix(block)
        case Table():
            yield escaped(block.title)
            cells = [[escaped(cell_text(cell)) for cell in row] for row in block.rows]
            yield pipe_table([escaped(column.name) for column in block.headings], cells)


def _matrix(matrix: Matrix) -> Iterator[str]:
    if not matrix.values.size:
        yield f"{_marked(matrix.title)} is empty."
        return
    cells = matrix.cells()
    labels = _array("r", [[""], *([_label(label)] for label in matrix.row_labels)])
    height = "\\vphantom{" + _array("c", [[""]] * len(cells)) + "}"
    left, right = (_array("c", [[""], [rf"\left{a}{height}\right{b}"]]) for a, b in ("[.", ".]"))
    for span, columns in matrix_blocks(matrix):
        head = [_label(matrix.column_labels[n]) for n in columns]
        numbers = _array("r" * len(columns), [head, *([mathematics(row[n]) for n in columns] for row in cells)])
        yield _marked(matrix.title) + span
        yield f"$$\n{labels}\n{left}\n{numbers}\n{right}\n$$"


def _label(text: str) -> str:
    """Labels are the program's own words, such as `2 ux`. The fonts for words have no Greek."""
    if "$" not in text and not text.isascii():
        return mathematics(text)
    return converted(text, lambda words: words and rf"{{\small\textsf{{{words}}}}}", mathematics)


def _array(columns: str, rows: Sequence[Sequence[str]]) -> str:
    body = " \\\\ ".join(" & ".join(row) + _STRUT for row in rows)
    return f"\\begin{{array}}{{{columns}}}{body}\\end{{array}}"
