"""The table of what is supported: `python -m interpreter.commands.help.supported docs/porting.md`."""

import re
import sys
from pathlib import Path

from interpreter.commands.help.topics import by_topic

_GENERATED = re.compile(r"(<!-- generated -->\n).*?(<!-- end -->)", re.S)


def table() -> str:
    """OpenSees' commands and types. Kingpost's own are left out."""
    rows, plain = ["| Command | Types |", "|---|---|"], []
    for commands in by_topic().values():
        for command in commands:
            types = [name for name, forms in command.types.items() if not all(form.extension for form in forms)]
            if any(not form.extension for form in command.forms):
                plain.append(f"`{command.name}`")
            elif types:
                rows.append(f"| `{command.name}` | {', '.join(sorted(types, key=str.lower))} |")
    return "\n".join([*rows, f"| others | {', '.join(plain)} |"]) + "\n"


def with_table(page: str) -> str:
    return _GENERATED.sub(lambda match: match[1] + table() + match[2], page)


if __name__ == "__main__":
    path = Path(sys.argv[1])
    path.write_text(with_table(path.read_text(encoding="utf-8")), encoding="utf-8")
