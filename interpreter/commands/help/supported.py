"""The tables of what is supported and what is not: `python -m interpreter.commands.help.supported docs/porting.md`."""

import re
import sys
from collections.abc import Iterable
from pathlib import Path

from interpreter.commands.framework.declarations import Command
from interpreter.commands.framework.lacking_types import LACKING_TYPES
from interpreter.commands.framework.unsupported import LACKING_COMMANDS
from interpreter.commands.help.topics import TOPICS, by_topic

_GENERATED = re.compile(r"(<!-- generated: ([\w ]+) -->\n).*?(<!-- end -->)", re.S)


def _table(heads: list[str], rows: Iterable[Iterable[str]]) -> str:
    return "".join(f"| {' | '.join(cells)} |\n" for cells in (heads, ["---"] * len(heads), *rows))


def _listed(names: str) -> str:
    return ", ".join(names.split())


def _types_of_opensees(command: Command) -> list[str]:
    return [name for name, forms in command.types.items() if not all(form.extension for form in forms)]


def _counts() -> str:
    """The reference names each type, so here they are only counted."""
    rows = []
    for topic, commands in by_topic().items():
        for command in commands:
            if not command.forms and (types := _types_of_opensees(command)):
                link = f"[`{command.name}`](reference/{TOPICS[topic].page}.md#{command.name.lower()})"
                lacking = sum(len(lack.lacking.split()) for lack in LACKING_TYPES.get(command.name, ()))
                rows.append((link, str(len(types)), str(lacking)))
    return _table(["Command", "Types that Kingpost has", "Names of types that it lacks"], rows)


def _lacking_types() -> str:
    rows = (
        (f"`{family}`", lack.purpose, _listed(lack.lacking), _listed(lack.nearest) or "none")
        for family, lacks in LACKING_TYPES.items()
        for lack in lacks
    )
    return _table(["Command", "For", "Kingpost lacks", "The nearest that it has"], rows)


def _lacking_commands() -> str:
    rows = ((subject, _listed(names)) for subject, names in LACKING_COMMANDS.items())
    return _table(["Subject", "Kingpost lacks"], rows)


_TABLES = {"counts": _counts, "lacking types": _lacking_types, "lacking commands": _lacking_commands}


def with_tables(page: str) -> str:
    return _GENERATED.sub(lambda match: match[1] + _TABLES[match[2]]() + match[3], page)


if __name__ == "__main__":
    path = Path(sys.argv[1])
    path.write_bytes(with_tables(path.read_text(encoding="utf-8")).encode())
