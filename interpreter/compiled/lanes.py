"""Kernels that take several rows of a batch at once, each in one lane of a vector."""

from typing import TypeAlias

from interpreter.arrays import Flags, Floats
from interpreter.compiled.kernels import LANES, Vector, kernel, vector_of

LaneRows: TypeAlias = tuple[int, int, int, int]


@kernel
def next_rows(chosen: Flags, start: int) -> tuple[int, LaneRows]:
    """How many lanes the chosen rows from `start` on fill, and the row of each lane. Spare lanes repeat the last."""
    count = a = b = c = d = 0
    for row in range(start, len(chosen)):
        if chosen[row]:
            a, b, c, d = row if count < 1 else a, row if count < 2 else b, row if count < 3 else c, row
            count += 1
            if count == LANES:
                break
    return count, (a, b, c, d)


@kernel
def take_rows(numbers: Floats, rows: LaneRows) -> Vector:
    return vector_of(numbers[rows[0]], numbers[rows[1]], numbers[rows[2]], numbers[rows[3]])


@kernel
def put_rows(numbers: Floats, rows: LaneRows, vector: Vector) -> None:
    numbers[rows[0]], numbers[rows[1]], numbers[rows[2]], numbers[rows[3]] = vector[0], vector[1], vector[2], vector[3]
