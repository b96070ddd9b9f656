import pytest

from dsl.errors import TclError

COMMANDS = [
    "exec",
    "open |sort",
    "socket",
    "load a.so",
    "unload a.so",
    "interp create",
    "vwait a",
    "fileevent",
    "coroutine",
    "yield",
    "zlib",
    "chan pipe",
]


@pytest.mark.parametrize("script", COMMANDS)
def test_a_refusal_comes_with_a_remedy(tcl, script):
    with pytest.raises(TclError, match="is not supported") as caught:
        tcl(script)
    assert caught.value.hint


@pytest.mark.parametrize(("program", "command"), [("mkdir", "file mkdir"), ("rm", "file delete")])
def test_exec_names_the_command_that_does_the_same(tcl, program, command):
    with pytest.raises(TclError) as caught:
        tcl(f"exec {program} Data")
    assert f"`{command}` in place of `exec {program}`" in caught.value.hint
