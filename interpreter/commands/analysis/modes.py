"""What the modes say: their periods and participating masses."""

from dsl.values import Value
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.commands.output.presenting import FILES, Output, present
from interpreter.output.files import write_whole


def warn_of_old_modes(context: Context) -> None:
    from interpreter.solver.modal.participation import modes_fit

    if not modes_fit(context.state):
        context.warn("the model's stiffness or mass has changed since `eigen`, so these modes are out of date")


@command("modalProperties", shown={"-file": "name"}, example="eigen 2; modalProperties -print")
def modal_properties(
    context: Context, *, print_: bool = False, file: str = "", unorm: bool = False, return_: bool = False
) -> Value:
    """The total mass and its centre, and each mode's period, participation factors and participating masses.

    -print gives tables, -file a report in OpenSees' layout, and -return a dictionary with OpenSees' keys, such as
    partiMassRatiosMX.
    With -unorm, the factors are those of shapes whose largest component is 1.
    """
    from interpreter.output.tables import mode_tables
    from interpreter.solver.modal.participation import participation

    modes = participation(context.state, unorm)
    warn_of_old_modes(context)
    if file:
        from interpreter.output.printing.modal_report import modal_report

        write_whole(context.tcl.path(file), modal_report(modes))
        context.tcl.channels.wrote_file = True
    if print_:
        present(context, mode_tables.report(modes), Output(all=True))
    return mode_tables.properties(modes) if return_ else ""


@command("show modes", aliases=("mode",), extension=True, shown=FILES, example="eigen 2; show modes")
def show_modes(context: Context, *, output: Output) -> None:
    """The period, frequency and participating mass of each mode that `eigen` found."""
    from interpreter.output.tables import mode_tables
    from interpreter.solver.modal.participation import participation

    modes = participation(context.state)
    warn_of_old_modes(context)
    present(context, mode_tables.summary(modes), output, named=True)
