"""The manual's page: `python -m interpreter.commands.diagnostics.differences.page > docs/differences.md`."""

import sys
import textwrap
from types import ModuleType

from interpreter.commands import all_commands
from interpreter.commands.diagnostics.differences.survey import topics
from interpreter.declaration.difference import Difference

_INTRODUCTION = """\
# Differences from OpenSees

Kingpost gives the same numbers as OpenSees 3.8.0, with two kinds of exception. In some cases the result of OpenSees
breaks the laws of mechanics. In others, OpenSees ignores words of the script whose meaning is clear. This page lists
those cases.

You do not need to read it before you run a script. If your script meets one of the cases, Kingpost prints a note that
names the line:

```
model.tcl:12: note: `system Diagonal`: OpenSees keeps only the diagonal of the matrix. Kingpost solves the whole of it.
For the same numbers in both, use `system BandGeneral`.
```

A case applies to both the OpenSees executable and OpenSeesPy, unless it names one of them. If a model has one of
Kingpost's own elements, OpenSees could not analyse it, so there are no notes about its analysis. `--quiet` hides the
notes.

[The reference](reference.md) explains the terms and arguments. [Tcl](tcl.md) lists the differences from tclsh."""
_GENERATED = "<!-- Generated from the notes by: python -m interpreter.commands.diagnostics.differences.page -->"
_PACKAGES = {"elements": ("interpreter.elements.",), "materials": ("interpreter.materials.", "interpreter.sections.")}
# The parts of the two long topics, by folder. What is declared elsewhere comes first, with no heading.
_PARTS = {
    "elements.truss": "Trusses and cables",
    "elements.frame": "Beams and columns",
    "elements.joint": "Joints",
    "elements.wall": "Walls",
    "elements.link": "Springs and links",
    "elements.bearing": "Bearings",
    "elements.continuum": "Plane elements and solids",
    "elements.shell": "Shells",
    "elements.parameters": "Parameters",
    "materials.uniaxial.steel": "Steel",
    "materials.uniaxial.concrete": "Concrete",
    "materials.uniaxial.hysteretic": "Hinges and hysteretic springs",
    "materials.uniaxial.gaps": "Gaps",
    "materials.uniaxial.dampers": "Dampers",
    "materials.uniaxial.soil": "Soil springs",
    "materials.uniaxial.wrappers": "Materials that are made of others",
    "materials.nd": "Materials of solids and shells",
    "sections": "Sections",
}


def _item(difference: Difference) -> str:
    case = difference.case + (f", in {difference.only_in} only" if difference.only_in else "")
    # A case that starts with the name of a command has it in backquotes, and keeps its spelling.
    text = f"**{case[0].upper()}{case[1:]}.** {difference.consequence()}"
    return textwrap.fill(
        text, 120, initial_indent="- ", subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
    )


def _types_of(topic: ModuleType) -> list[ModuleType]:
    """The modules of the types that come under a topic, which declare their own differences."""
    all_commands()
    packages = _PACKAGES.get(topic.__name__.rpartition(".")[2], ())
    return [module for name, module in sorted(sys.modules.items()) if name.startswith(packages)]


def _part_of(module: ModuleType) -> str:
    return next((part for folder, part in _PARTS.items() if module.__name__.startswith(f"interpreter.{folder}.")), "")


def page() -> str:
    blocks = [_INTRODUCTION]
    listed: set[Difference] = set()
    for topic in topics():
        parts: dict[str, list[str]] = {part: [] for part in ("", *_PARTS.values())}
        for module in (topic, *_types_of(topic)):
            for value in vars(module).values():
                if isinstance(value, Difference) and value not in listed:
                    listed.add(value)
                    parts[_part_of(module)].append(_item(value))
        blocks.append(f"## {(topic.__doc__ or '').rstrip('.')}")
        for part, items in parts.items():
            if items:
                blocks += [f"### {part}"] * bool(part) + ["\n".join(items)]
    return "\n\n".join([*blocks, _GENERATED]) + "\n"


if __name__ == "__main__":
    sys.stdout.buffer.write(page().encode())
