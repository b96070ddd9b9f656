import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from interpreter.output.recorders.number_text import rows_as_text


def by_printf(rows, precision, separator=" ", newline="\n"):
    return "".join(separator.join(f"{x:.{precision}g}" for x in row) + newline for row in rows.tolist()).encode()


@pytest.mark.parametrize("precision", range(1, 11))
def test_numbers_of_every_size_are_written_as_printf_writes_them(precision):
    random = np.random.default_rng(precision)
    rows = random.normal(size=(600, 5)) * 10.0 ** np.hstack(
        [random.integers(-n, n, (600, 1)) for n in (270, 12, 6, 2, 1)]
    )
    rows[0] = 0.0, -0.0, 1.0, -100.0, 1e-4
    assert rows_as_text(rows, precision, ",", "\r\n") == by_printf(rows, precision, ",", "\r\n")


@settings(max_examples=400)
@given(
    digits=st.integers(-(10**11), 10**11) | st.sampled_from([1, 5, 25, 9999995, 999999, 99999949, 99999951]),
    power=st.integers(-30, 30),
    step=st.sampled_from([-np.inf, None, np.inf]),
    precision=st.integers(1, 10),
)
def test_a_round_number_or_its_neighbour_is_written_rightly_or_left_to_python(digits, power, step, precision):
    rows = np.array([[float(f"{digits}e{power}")]])
    rows = rows if step is None else np.nextafter(rows, step)
    assert rows_as_text(rows, precision, " ", "\n") in (by_printf(rows, precision), b"")


@pytest.mark.parametrize("value", [np.nan, np.inf, 5e-324, 1000.125])
def test_an_unusual_number_is_left_to_python(value):
    assert rows_as_text(np.array([[1.0, value]]), 6, " ", "\n") == b""


def test_a_long_record_is_the_same_to_its_end(run, tmp_path):
    run("""model basic -ndm 1; node 1 0; node 2 0 -mass 1; fix 1 1; uniaxialMaterial Steel01 1 1 40 0.1
        element zeroLength 1 1 2 -mat 1 -dir 1; pattern Plain 1 {Trig 0 99 1} {load 2 2}; analysis Transient
        recorder Node -file short -time -node 2 -dof 1 disp
        recorder Node -file long -precision 17 -time -node 2 -dof 1 disp
        analyze 9000 0.01; wipe""")
    assert (tmp_path / "short").read_text() == by_printf(np.loadtxt(tmp_path / "long"), 6).decode()
