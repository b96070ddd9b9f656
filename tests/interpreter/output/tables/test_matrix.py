import io

import numpy as np
import pytest
from rich.console import Console

from interpreter.output.tables.matrix import Matrix, render_matrix


def drawn(values, width=80):
    labels = [f"{n} ux" for n in range(1, 1 + max(values.shape))]
    out = io.StringIO()
    matrix = Matrix("[bold]K", labels[: values.shape[0]], labels[: values.shape[1]], values)
    render_matrix(matrix, Console(file=out, width=width))
    return out.getvalue().splitlines()


def entries(lines):
    return [line.split()[3:-1] for line in lines if line.endswith(tuple("⎤⎥⎦]"))]


@pytest.mark.parametrize("width", [30, 47, 80])
def test_a_wide_matrix_comes_in_blocks_with_every_entry(width):
    values = -1000.25 - np.arange(60.0).reshape(3, 20)
    lines = drawn(values, width)
    rows = entries(lines)
    assert max(map(len, lines)) <= width
    assert [[float(cell) for block in rows[n::3] for cell in block] for n in range(3)] == values.tolist()


def test_round_off_is_zero_but_a_stiff_member_hides_no_soft_one():
    values = np.array([[1e16, 1e-8, 0], [1e-8, 12, -6], [0, -6, 4]])
    assert entries(drawn(values)) == [["1e16", "0", "0"], ["0", "12", "-6"], ["0", "-6", "4"]]


def test_decimal_points_line_up_and_the_title_stays_text():
    title, _, *rows = drawn(np.array([[1.5], [-200.25], [30.125]]))
    assert title == "[bold]K"
    assert len({row.index(".") for row in rows}) == 1
