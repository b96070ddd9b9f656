"""A document as a LaTeX file, which needs only the packages that every installation has."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from interpreter.output.explain.document import Block, Formulas, Heading, Text, cell_text, converted
from interpreter.output.explain.tex_notation import GREEK, mathematics
from interpreter.output.tables.matrix import Matrix, column_blocks
from interpreter.output.tables.table import Table

_PREAMBLE = r"""\documentclass[10pt,a4paper,fleqn]{article}
\usepackage[margin=20mm]{geometry}
\usepackage{amsmath}
\usepackage{longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt}
\setlength{\tabcolsep}{5pt}
\setlength{\mathindent}{0pt}
\renewcommand{\arraystretch}{1.15}
\allowdisplaybreaks
\raggedright
\begin{document}"""
# The width of the page, in digits.
_ROOM = 92
_LONGEST_PIECE = 60
_ROWS_KEPT_TOGETHER = 24
_SPECIAL = {
    **{character: f"\\{character}" for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\`{}",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "æ": r"\ae{}",
    "Æ": r"\AE{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
    **{letter: f"$\\{name}$" for letter, name in GREEK.items()},
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~u.\"rHvc", strict=True))


def _character(character: str) -> str:
    """One that the standard fonts lack is given by its code point."""
    if character in _SPECIAL:
        return _SPECIAL[character]
    if character.isascii() and character.isprintable():
        return character
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return " " if character.isspace() else f"[U+{ord(character):04X}]"


def escaped(text: str) -> str:
    return "".join(map(_character, text))


def _marked(text: str) -> str:
    return converted(text, escaped, lambda part: f"${mathematics(part)}$")


def latex(document: Iterable[Block]) -> str:
    return "\n\n".join([_PREAMBLE, *(piece for block in document for piece in _pieces(block)), "\\end{document}\n"])


def _pieces(block: Block) -> Iterator[str]:
    match block:
        case Heading(text, level):
            yield f"\\{'sub' * (level - 1)}section*{{{escaped(text)}}}"
        case Text(text, literal):
            yield escaped(text) if literal else _marked(text)
        case Formulas(lines):
            yield "\\begin{align*}\n" + " \\\\\n".join(map(equation, lines)) + "\n\\end{align*}"
        case Matrix():
            yield from _matrix(block)
        case Table():
            yield _table(block)


def _printed_length(text: str) -> int:
    """About how many digits wide it is: a power of ten and the signs take more."""
    return len(text) + 6 * text.count("e") - text.count(" ") // 3


def equation(parts: Sequence[str]) -> str:
    text, used = f"{mathematics(parts[0])} &", 0
    for part in parts[1:]:
        for number, piece in enumerate(_split_sum(part)):
            if used and used + _printed_length(piece) > _ROOM - 24:
                text, used = text + " \\\\\n  &", 0
            lead = "= " if not number else "" if used else "\\quad "
            text += f"{lead}{mathematics(piece)} "
            used += _printed_length(piece) + 3
    return text.rstrip()


def _split_sum(expression: str) -> list[str]:
    """A long sum in terms, so that it can go over several lines."""
    if _printed_length(expression) <= _LONGEST_PIECE:
        return [expression]
    pieces, depth = [""], 0
    for word in expression.split(" "):
        if word in ("+", "-") and not depth:
            pieces.append("")
        pieces[-1] += f"{word} "
        depth += word.count("(") - word.count(")")
    return [piece.strip() for piece in pieces]


def _grid(title: str, columns: str, head: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """A short table stays on one page with its title. A long one repeats its head on the next."""
    first, body = f"{' & '.join(head)} \\\\ \\hline", "\n".join(f"{' & '.join(row)} \\\\" for row in rows)
    if len(rows) > _ROWS_KEPT_TOGETHER:
        return (
            f"{title}\\nopagebreak\n\\begin{{longtable}}[l]{{{columns}}}\n{first}\\endhead\n{body}\n\\end{{longtable}}"
        )
    table = f"\\begin{{tabular}}{{{columns}}}\n{first}\n{body}\n\\end{{tabular}}"
    return f"\\begin{{minipage}}{{\\linewidth}}\n{title}\\par\\smallskip\n{table}\n\\end{{minipage}}"


def matrix_blocks(matrix: Matrix) -> Iterator[tuple[str, range]]:
    """The runs of columns that fit a page, each with the words that its title then needs."""
    cells, labels = matrix.cells(), matrix.column_labels
    widths = [
        max(len(label), *(_printed_length(row[n]) + (row[n][0] == "-") for row in cells)) + 2
        for n, label in enumerate(labels)
    ]
    blocks = list(column_blocks(widths, _ROOM - max(map(len, matrix.row_labels)) - 3))
    for block in blocks:
        yield f" (columns {block[0] + 1} to {block[-1] + 1} of {len(labels)})" * (len(blocks) > 1), block


def _matrix(matrix: Matrix) -> Iterator[str]:
    cells, labels = matrix.cells(), matrix.column_labels
    for span, block in matrix_blocks(matrix):
        rows = [
            [escaped(label), *(f"${mathematics(row[n])}$" for n in block)]
            for label, row in zip(matrix.row_labels, cells, strict=True)
        ]
        yield _grid(
            _marked(matrix.title) + span, f"r|{'r' * len(block)}|", ["", *(_marked(labels[n]) for n in block)], rows
        )


def _table(table: Table) -> str:
    names = [column.name for column in table.headings]
    texts = [[cell_text(cell) for cell in row] for row in table.rows]
    columns = ""
    for n in range(len(names)):
        is_text = any(isinstance(row[n], str) for row in table.rows)
        is_long = any(len(row[n]) > 24 for row in texts)
        columns += "p{55mm}" if is_long else "l" if is_text else "r"
    rows = [
        [
            escaped(text) if isinstance(cell, str | None) else f"${mathematics(text)}$"
            for cell, text in zip(*pair, strict=True)
        ]
        for pair in zip(table.rows, texts, strict=True)
    ]
    return _grid(escaped(table.title), columns, [escaped(name) for name in names], rows)
