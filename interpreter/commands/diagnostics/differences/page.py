"""The manual's page: `python -m interpreter.commands.diagnostics.differences.page > docs/differences.md`."""

import sys
from types import ModuleType

from interpreter.commands import all_commands
from interpreter.commands.diagnostics.differences.survey import topics
from interpreter.declaration.difference import Difference

_INTRODUCTION = """\
# Differences from OpenSees

Kingpost gives the numbers of OpenSees 3.8.0, except where OpenSees is wrong by the mechanics, or passes over words
whose meaning is plain. A script that meets one of these cases gets a note at that line:

```
model.tcl:12: note: `system Diagonal`: OpenSees keeps only the diagonal of the matrix, and Kingpost solves the whole of
it. For the same numbers in both, use `system BandGeneral`.
```

A case holds for both the executable and OpenSeesPy, unless it names one. A model with one of Kingpost's own elements
gets no notes of how OpenSees would analyse it. `--quiet` hides notes. [Tcl](tcl.md) has the differences from tclsh.

This page is generated from the declarations that the notes come from. To bring it up to date:

```sh
python -m interpreter.commands.diagnostics.differences.page > docs/differences.md
```"""
_PACKAGES = {"elements": ("interpreter.elements.",), "materials": ("interpreter.materials.", "interpreter.sections.")}
_HEAD = "| Case | OpenSees | Kingpost | For the same numbers in both |\n|---|---|---|---|"


def _row(difference: Difference) -> str:
    case = difference.case + (f", in {difference.only_in} only" if difference.only_in else "")
    cells = case, difference.opensees, difference.kingpost, difference.remedy
    return f"| {' | '.join(cells)} |"


def _types_of(topic: ModuleType) -> list[ModuleType]:
    """The modules of the types that come under a topic, which declare their own differences."""
    all_commands()
    packages = _PACKAGES.get(topic.__name__.rpartition(".")[2], ())
    return [module for name, module in sorted(sys.modules.items()) if name.startswith(packages)]


def page() -> str:
    blocks = [_INTRODUCTION]
    listed: set[Difference] = set()
    for topic in topics():
        declared = (value for module in (topic, *_types_of(topic)) for value in vars(module).values())
        own = [each for each in dict.fromkeys(v for v in declared if isinstance(v, Difference)) if each not in listed]
        listed.update(own)
        rows = [*map(_row, own)]
        blocks += f"## {(topic.__doc__ or '').rstrip('.')}", "\n".join([_HEAD, *rows])
    return "\n\n".join(blocks) + "\n"


if __name__ == "__main__":
    sys.stdout.buffer.write(page().encode())
