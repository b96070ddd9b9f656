"""Programs branch, loop and fail as the same Python would, both with numpy and as machine code."""

import gc
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from interpreter.compiled import (
    BackEnd,
    KernelCall,
    Program,
    When,
    While,
    assigned,
    cell,
    checked,
    kernel,
    run_once,
    scratch,
)
from interpreter.compiled.operations import scaled

both = pytest.mark.parametrize("is_compiled", [False, True], ids=["numpy", "machine code"])


def program(operations, is_compiled):
    back_end = BackEnd()
    back_end.is_compiled = is_compiled
    made = Program(operations, back_end)
    assert back_end.is_compiled == is_compiled
    return made


def added(out, amount):
    return scaled(out.reshape(1), np.ones(1), float(amount), add=True)


@both
@pytest.mark.parametrize(("value", "expected"), [(0.0, 2), (-0.0, 2), (1.0, 1), (-1e-300, 1), (np.nan, 1)])
def test_a_condition_is_true_unless_it_is_zero(value, expected, is_compiled):
    taken, passes = cell(), cell()
    branch = When(cell(value), [assigned(taken, 1)], otherwise=[assigned(taken, 2)])
    program([branch, While(cell(value), [], 1, passes)], is_compiled).run()
    assert (taken, passes) == (expected, 2 - expected)


@both
def test_a_loop_ends_with_its_condition_or_its_limit_and_reads_both_afresh(is_compiled):
    left, limit, count = cell(), cell(), cell()
    countdown = program([While(left, [added(left, -1)], limit, count)], is_compiled)
    for start, most in [(5, 9), (5, 5), (5, 3), (0, 3), (5, 0), (5, -1)]:
        left[()], limit[()] = start, most
        countdown.run()
        passes = max(min(start, most), 0)
        assert (count, left) == (passes, start - passes)


@both
def test_a_status_ends_the_program_from_any_depth_and_it_can_run_again(is_compiled):
    status, count, after = cell(7), cell(), cell()
    failing = checked(status, lambda code: ValueError(f"point {code} in pass {count:g}"))
    nested = program([While(cell(1), [When(cell(1), [failing]), added(after, 1)], 3, count)], is_compiled)
    with pytest.raises(ValueError, match="point 7 in pass 1"):
        nested.run()
    assert after == 0
    status[()] = 0
    nested.run()
    assert after == 3


@both
def test_the_result_is_that_of_the_last_operation_even_after_a_pause(is_compiled):
    number = cell()
    assert program([When(cell(1), [lambda: number.fill(4)]), assigned(cell(), number)], is_compiled).run() == 4


CELLS = st.integers(0, 2)
BLOCKS = st.recursive(
    st.lists(st.tuples(st.sampled_from(["add", "set", "note"]), CELLS, st.integers(-1, 2)), max_size=3),
    lambda blocks: st.lists(
        st.tuples(st.just("when"), CELLS, blocks, blocks)
        | st.tuples(st.just("while"), CELLS, blocks, st.integers(0, 3))
        | st.tuples(st.just("add"), CELLS, st.integers(-1, 1)),
        max_size=3,
    ),
)


def interpret(block, numbers, notes):
    for word, n, *rest in block:
        if word == "when":
            interpret(rest[0] if numbers[n] else rest[1], numbers, notes)
        elif word == "while":
            for _ in range(rest[1]):
                if not numbers[n]:
                    break
                interpret(rest[0], numbers, notes)
        elif word == "note":
            notes.append([*numbers])
        else:
            numbers[n] = rest[0] + (numbers[n] if word == "add" else 0)


def operations_of(block, cells, notes):
    makers = {
        "when": lambda c, yes, no: When(c, operations_of(yes, cells, notes), operations_of(no, cells, notes)),
        "while": lambda c, body, limit: While(c, operations_of(body, cells, notes), limit),
        "note": lambda *_: lambda: notes.append([*map(float, cells)]),
        "add": added,
        "set": assigned,
    }
    return [makers[word](cells[n], *rest) for word, n, *rest in block]


@both
@settings(max_examples=150)
@given(BLOCKS)
def test_any_nesting_does_what_python_does(is_compiled, block):
    numbers, expected, cells, notes = [2, 0, -1], [], [cell(2), cell(0), cell(-1)], []
    nested = program(operations_of(block, cells, notes), is_compiled)
    for _ in range(2):
        interpret(block, numbers, expected)
        nested.run()
    assert (cells, notes) == (numbers, expected)


@kernel
def _newton_for_root(square, root):
    step = scratch(len(root))
    step[0] = (square / root[0] - root[0]) / 2
    root[0] += step[0]
    return abs(step[0]) > 1e-15


def test_a_kernel_inside_a_loop_turns_the_model_to_machine_code():
    root, moving, back_end = np.ones(1), cell(1), BackEnd()
    iteration = While(moving, [When(moving, [KernelCall(_newton_for_root, 2.0, root).into(moving)])], 20)
    Program([iteration], back_end)
    assert back_end.is_compiled
    run_once([iteration])
    assert root[0] == approx(2**0.5, rel=1e-15) and not moving


def test_a_million_passes_call_no_python_and_do_not_fill_the_stack():
    total, events = cell(), []
    inner = While(cell(1), [KernelCall(_newton_for_root, 2.0, np.ones(1)), added(total, 1)], 1000)
    run = program([While(cell(1), [inner, checked(cell(), ValueError)], 1000)], True)
    run.run()
    run, inner = run.run, None
    gc.collect()  # the machine code alone must keep its arrays
    sys.setprofile(lambda frame, event, _: events.append(event))
    run()
    sys.setprofile(None)
    assert total == 2e6 and events.count("call") == 1
