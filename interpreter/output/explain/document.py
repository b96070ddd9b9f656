"""The parts of a document.

Mathematics is written as a terminal shows it: `12EI/L³`, `Tᵀ k T`, `K_ff`. In text, titles and labels it stands
between dollar signs.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from interpreter.arrays import Floats
from interpreter.output.tables.matrix import Matrix, number_text
from interpreter.output.tables.table import Cell, Table


class Heading(NamedTuple):
    text: str
    level: int = 1


class Text(NamedTuple):
    """`literal` text may hold a user's words, so a dollar sign in it is only a dollar sign."""

    text: str
    literal: bool = False


class Formulas(NamedTuple):
    """Lines, each of expressions that equal one another."""

    lines: Sequence[Sequence[str]]


Block: TypeAlias = Heading | Text | Formulas | Table | Matrix
Blocks: TypeAlias = Iterator[Block]
Line: TypeAlias = list[str]

_SYMBOL = re.compile(r"[A-Za-zα-ωΔ][A-Za-z_]*")


def operand(value: float) -> str:
    return f"({number_text(value)})" if value < 0 else number_text(value)


def worked(name: str, template: str, symbols: Mapping[str, float], value: float) -> Line:
    """`name` = a formula = the same with numbers in it = `value`. In the template, * is a product: `12*E*I/L³`."""

    def number(match: re.Match[str]) -> str:
        text = operand(symbols[match[0]])
        is_raised = template[match.end() : match.end() + 1] in ("²", "³")
        return f"({text})" if is_raised and "e" in text and text[0] != "(" else text

    # A space keeps a symbol of several letters apart from its neighbours.
    formula = re.sub(r"(?<=[A-Za-z_][a-z])\*|\*(?=[A-Za-z][a-z_]|Δ)", " ", template).replace("*", "")
    numbers = _SYMBOL.sub(number, template).replace("*", " × ")
    return [part for part in dict.fromkeys([name, formula, numbers, number_text(value)]) if part]


def signed_sum(terms: Sequence[tuple[float, str]]) -> str:
    """Coefficients, each with what it multiplies, if anything: `2 a - b + 3`."""
    text = ""
    for coefficient, name in terms:
        size = number_text(abs(coefficient))
        text += " - " if coefficient < 0 else " + "
        text += name if name and size == "1" else f"{size} {name}".strip()
    return ("-" * text.startswith(" -") + text[3:]) or "0"


def side_by_side(title: str, labels: Sequence[str], columns: Mapping[str, Floats]) -> Matrix:
    """Vectors over the same degrees of freedom, each under its symbol."""
    return Matrix(title, labels, [f"${name}$" for name in columns], np.column_stack(list(columns.values())))


def cell_text(cell: Cell) -> str:
    return "" if cell is None else number_text(cell) if isinstance(cell, float) else str(cell)


def converted(text: str, prose: Callable[[str], str], mathematics: Callable[[str], str]) -> str:
    return "".join(mathematics(part) if n % 2 else prose(part) for n, part in enumerate(text.split("$")))
