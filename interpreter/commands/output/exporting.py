"""`export`."""

from contextlib import suppress
from pathlib import Path

from dsl.errors import TclError
from dsl.values import to_text
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.output.files import write_whole


@command("export", extension=True, shown={"-case": "name"}, example="export flat.tcl -case dead")
def export(context: Context, file: str, *, case: str | None = None, analyze: bool = False) -> None:
    """Write the model and its loads as a flat OpenSees script: Tcl for a .tcl file, and OpenSeesPy for a .py file.

    It has standard commands wherever they are exact. Anything else is named in a warning and in a comment, and the file
    then stops in OpenSees. -case chooses a load case or combination; the default is the one last analysed. -analyze
    ends the file with a static analysis to load factor 1.
    """
    from interpreter.output.export import model

    path = context.tcl.path(file)
    if path.suffix.lower() not in (".tcl", ".py"):
        raise TclError(f'export cannot tell the language of "{file}"', "End the name with .tcl or .py.", word=1)
    if not context.domain.nodes:
        raise TclError("there is no model to export", "Define nodes, elements and supports first.")
    if _is_a_source(context, path):
        raise TclError(f'export would overwrite "{file}", which this model comes from', "Give another name.", word=1)
    exported = model.export(context.state, path.suffix.lower() == ".py", case, analyze)
    # With --strict a warning is an error, and then there is no file.
    for warning in exported.warnings:
        context.warn(f"export: {warning}", topic=warning)
    write_whole(path, exported.text)
    for note in exported.notes:
        context.note(f"export: {note}")


def _is_a_source(context: Context, path: Path) -> bool:
    """Whether it is a script that is running, or one that defined some of the model."""
    tcl, domain = context.tcl, context.domain
    sites = (record.site for table in (domain.nodes, domain.elements, domain.patterns) for record in table.values())
    names = {tcl.script_name, tcl.site.source.name, *(site.source.name for site in sites if site)}
    names.add(to_text(tcl.variable("::argv0").value or ""))
    for name in filter(None, names):
        with suppress(OSError, ValueError):
            if tcl.path_to_read(name).samefile(path):
                return True
    return False
