"""tcllib's packages give what they give in tclsh, to the last digit."""

import re
from pathlib import Path

import pytest

from dsl.values import to_list, to_text

# Each paragraph is run in a new interpreter, line by line.
PARAGRAPHS = Path(__file__).with_name("tcllib_calls.tcl").read_text(encoding="utf-8").split("\n\n")[1:]
RUNNER = r"""
    expr {srand(1)}
    join [lmap line_ [split {%s} \n] {list [catch $line_ result_] $line_ [string map {\n \\n} $result_]}] \n
"""


@pytest.mark.usefixtures("tcllib")
@pytest.mark.parametrize("calls", PARAGRAPHS, ids=lambda calls: re.match(r"package require (\S+)", calls)[1])
def test_each_call_agrees_with_tclsh(tcl, fresh_tclsh, calls):
    warnings = []
    tcl.interp.warn = lambda message, site: warnings.append(message)
    expected = fresh_tclsh(script := RUNNER % calls.strip())
    assert [line for line in expected.split("\n") if to_text(to_list(line)[0]) != "0"] == []
    assert tcl(script) == expected
    assert warnings == []
