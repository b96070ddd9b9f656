"""`export`."""

from contextlib import nullcontext, suppress
from pathlib import Path
from typing import Literal

from dsl.errors import TclError
from dsl.values import to_text
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.output.files import write_whole


@command("export", extension=True, shown={"-case": "name"}, example="export flat.tcl -case dead")
def export(
    context: Context,
    file: str,
    *,
    case: str | None = None,
    analyze: bool = False,
    smooth: bool = False,
    along: Literal["x", "y", "z"] | None = None,
) -> None:
    """Write the model to a file: an OpenSees script (.tcl), an OpenSeesPy script (.py) or a mesh for ParaView (.vtu).

    A script has the model and its loads, with no loops or variables. It uses standard OpenSees commands wherever they
    give the same model. Anything else is named in a warning and in a comment, and the script then stops when OpenSees
    runs it.

    -case chooses a load case or combination. The default is the one that was last analysed. -analyze ends the script
    with a static analysis up to the load factor 1.

    A .vtu file has the mesh with its results. -smooth adds the results of solids and shells at the nodes. -along gives
    all shells that global axis as their x axis.
    """
    path = context.tcl.path(file)
    if path.suffix.lower() not in (".tcl", ".py", ".vtu"):
        raise TclError(
            f'export cannot tell the language of "{file}"',
            "End the name with .tcl or .py, or .vtu for ParaView.",
            word=1,
        )
    if not context.domain.nodes:
        raise TclError("there is no model to export", "Define nodes, elements and supports first.")
    if _is_a_source(context, path):
        raise TclError(f'export would overwrite "{file}", which this model comes from', "Give another name.", word=1)
    is_grid = path.suffix.lower() == ".vtu"
    if analyze if is_grid else smooth or along:
        raise TclError("-analyze is for a script, and -smooth and -along are for a .vtu file", "Leave the option out.")
    if is_grid:
        _export_grid(context, path, case, smooth, along)
    else:
        _export_script(context, path, case, analyze)


def _export_grid(context: Context, path: Path, case: str | None, smooth: bool, along: str | None) -> None:
    from interpreter.commands.output.pictures import results_of
    from interpreter.output.paraview.arrays import present_grid

    if case is None and context.state.is_outdated:
        context.warn("the model has been edited since it was analysed, so the saved results are out of date")
    with nullcontext() if case is None else results_of(context, case):
        grid = present_grid(context.state, smooth, along)
    grid.write(path)
    context.tcl.channels.wrote_file = True


def _export_script(context: Context, path: Path, case: str | None, analyze: bool) -> None:
    from interpreter.output.export import model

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
