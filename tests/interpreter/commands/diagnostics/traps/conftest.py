import pytest

from interpreter.check import check


@pytest.fixture
def warned(run):
    """The warnings of a script. Unless it `needs_solution`, `kingpost check` must give the same ones."""

    def warnings(script, needs_solution=False):
        run(script)
        run.session.close()
        found = [line for line in run.err.splitlines() if ": warning: " in line]
        checked = [line for line in check("model.tcl", text=script).as_text().splitlines() if ": warning: " in line]
        assert checked == ([] if needs_solution else found)
        return found

    return warnings
