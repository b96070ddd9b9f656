from pathlib import Path

import pytest

from interpreter.commands import all_commands

KINGPOSTS_OWN = {"-angle", "-global", "-E", "-alpha"}


def is_standard(line):
    """Whether OpenSees has this command, by the declarations' own marks."""
    name, *words = line.split()
    command = all_commands()[name]
    kind = words[words.index("-type") + 1] if name == "eleLoad" else words[0] if words else ""
    forms = command.find_type(kind) or command.forms
    own = KINGPOSTS_OWN - ({"-alpha"} if kind == "elasticBeamColumn" else set())
    return not all(form.extension for form in forms) and own.isdisjoint(words)


@pytest.fixture
def export(run):
    """Export a model, and put the file's model in its place. Unless it is said to have a gap, it must be standard."""

    def export(*scripts, options="", has_gap=False):
        run(*scripts, f"export flat.tcl {options}")
        text = Path("flat.tcl").read_text(encoding="utf-8")
        assert ("NO EQUIVALENT" in text) == has_gap
        commands = [line for line in map(str.strip, text.splitlines()) if line[:1].isalpha() and line[:3] != "if "]
        assert has_gap or [line for line in commands if not is_standard(line)] == []
        run(text)
        return text

    return export
