"""`plot`: pictures of the model and its results. matplotlib is imported on need, to keep the start quick."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, cast

from dsl.errors import TclError, nearest
from dsl.values import to_text
from interpreter.commands.analysis.buckling_and_collapse import current_collapse
from interpreter.commands.analysis.envelopes import ALONG, OVER, Over, envelope_of, lines_of
from interpreter.commands.framework.catalog import loaded
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command, family
from interpreter.commands.output.pictures import SHOWN, Drawing, Page, Scale, Stretch, deliver, results_of
from interpreter.declaration.arguments import Count, Dof, NotNegative, Script, Switch
from interpreter.domain.ranges import Route
from interpreter.elements.nodes import Node, dof_index

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from interpreter.solver.buckling.critical_loads import Buckling

_SWITCHES = {**SHOWN, "-axes": "?0|1?", "-loads": "?0|1?"}
_SHELL_FORCES = {
    "axial": ("Nxx", "Nyy", "Nxy", "N1", "N2"),
    "shear": ("Qx", "Qy"),
    "moment": ("Mxx", "Myy", "Mxy", "M1", "M2"),
}


def figure(context: Context, words: Sequence[str]) -> "Figure":
    """The picture that `plot` makes from these words. Nothing is shown."""
    made: list[Figure] = []
    before, context.on_figure = context.on_figure, made.append
    try:
        loaded("plot")(context, [*words])
    finally:
        context.on_figure = before
    return made[0]


@command("plot", extension=True, shown=SHOWN | {"what": ""}, example="plot -file frame.png")
def plot(context: Context, *what: Script, page: Drawing) -> str:
    """Draw the model, or its deformed shape if it has been analysed.

    -file saves any plot as PNG, SVG or PDF. Without -file, a window opens. If there is no display, the prompt draws in
    the terminal, and a script saves a PNG file and returns its name.

    -labels is the greatest number of labels to write. For a 3D model, -view chooses the direction of view, and -up the
    axis that points up. -ele draws only some elements, and -at draws only those in one plane.
    """
    if what:
        name, subjects = to_text(what[0]), family("plot").types
        hint = f"{nearest(name, subjects)} It has: {', '.join(subjects)}.".strip()
        raise TclError(f'plot has no subject "{name[:60]}"', hint, near=name)
    return (plot_deformed if context.state.is_analysed else plot_model)(context, page=page)


@command("plot model", extension=True, shown=_SWITCHES, example="plot model -case dead -file model.svg")
def plot_model(
    context: Context, *, case: str | None = None, axes: Switch | None = None, loads: Switch = True, page: Drawing
) -> str:
    """The nodes and elements with their tags, local axes, supports, hinges, springs and loads.

    It has the loads of all patterns and cases, or of one -case or combination. It needs no analysis.
    """
    from interpreter.output import plots

    return deliver(context, plots.model(context.state, page.look, case, axes, loads), page, "model")


@command("plot deformed", extension=True, shown=SHOWN, example="plot deformed -scale 20 -file shape.svg")
def plot_deformed(context: Context, *, scale: Scale | None = None, case: str | None = None, page: Drawing) -> str:
    """The deformed shape, with displacements magnified by a round number or by -scale.

    -case draws a load case or combination, and leaves the last analysis as it was.
    """
    from interpreter.output import plots

    with results_of(context, case) as words:
        picture = plots.deformed(context.state, page.look, scale, **words)
    return deliver(context, picture, page, "deformed")


def _shell_force(context: Context, kind: str, component: str | None) -> str | None:
    """The one that a diagram's words mean, if they name one, or if the model has shells and no members."""
    names, elements = _SHELL_FORCES.get(kind, ()), context.domain.elements.values()
    if not names or not any(element.surface() for element in elements):
        return None
    if any(element.is_member for element in elements):
        return next((name for name in names if name.lower() == (component or "").lower()), None)
    return component or names[0]


def _declare_diagram(name: str, summary: str, aliases: tuple[str, ...] = ()) -> None:
    kind = name.removeprefix("plot ")

    def plot_diagram(
        context: Context,
        *,
        component: str | None = None,
        scale: Stretch = 1.0,
        case: str | None = None,
        envelope: bool = False,
        page: Drawing,
    ) -> str:
        from interpreter.output import plots

        if envelope and case is not None:
            raise TclError("an -envelope is over all combinations, so it takes no -case", "Leave one of the two out.")
        if envelope:
            return plot_envelope(context, kind, component=component, scale=scale, over=Over(), page=page)  # type: ignore[arg-type]
        with results_of(context, case) as words:
            if of_shells := _shell_force(context, kind, component):
                picture = plots.stress(context.state, page.look, plots.Contours(of_shells), **words)
            else:
                picture = plots.diagram(context.state, page.look, kind, component=component, scale=scale, **words)
        return deliver(context, picture, page, kind)

    plot_diagram.__doc__ = f"""{summary}

    -scale stretches the diagram. -case draws a load case or combination, and -envelope draws the extremes of them
    all. For shells, a -component such as Nxx, Qx or Mxx draws contours, as `plot stress` does.
    """
    example = f"plot {kind} -file {kind}.svg"
    command(name, aliases=aliases, extension=True, shown=SHOWN, example=example)(plot_diagram)


_declare_diagram(
    "plot axial", "The axial forces: a diagram on frames, and a colour and a value on trusses and springs."
)
_declare_diagram("plot shear", "The shear diagram, with its end and extreme values. In space, -component is Vy or Vz.")
_declare_diagram(
    "plot moment", "The moment diagram, on the tension side. In space, -component is My or Mz.", ("moments",)
)
_declare_diagram("plot torsion", "The diagram of torque in a space frame or a grid.", ("torque",))


@command("plot envelope", extension=True, shown=SHOWN | OVER, example="plot envelope shear -file envelope.svg")
def plot_envelope(
    context: Context,
    what: Literal["axial", "shear", "moment", "torsion", "deflection"] | None = None,
    *,
    component: str | None = None,
    scale: Stretch = 1.0,
    over: Over,
    page: Drawing,
) -> str:
    """The least and the greatest moment, or other force, over all combinations, or over all cases if there is none.

    -over names the cases and combinations to go over. For a truss it is the axial force.
    The last analysis stays as it was.
    """
    from interpreter.output import plots

    kind = what or ("moment" if any(each.bends for each in context.domain.elements.values()) else "axial")
    with envelope_of(context, over) as found:
        picture = plots.envelope(context.state, page.look, found, kind, component, scale)
    return deliver(context, picture, page, f"{kind}-envelope")


@command(
    "plot influence",
    extension=True,
    shown=SHOWN | ALONG,
    example="plot influence {nodeReaction 1 2} -along 2 -file influence.svg",
)
def plot_influence(
    context: Context, query: Script, *, along: tuple[int, ...], up: Literal["x", "y", "z"] | None = None, page: Page
) -> str:
    """The influence line of a query, as `influence` gives it, with its peaks and the supports on the path."""
    from interpreter.output import plots

    with lines_of(context, query, Route(along, up)) as lines:
        picture = plots.influence(context.state, page.look, lines, query if isinstance(query, str) else "")
    return deliver(context, picture, page, "influence")


@command(
    "plot stress",
    aliases=("stresses",),
    extension=True,
    shown={**SHOWN, "-range": "low high"},
    example="element truss 3 1 3 -E 200e6 -A 1e-3; analyze; plot stress -file stress.svg",
)
def plot_stress(
    context: Context,
    *,
    component: str | None = None,
    range_: tuple[float, float] | None = None,
    flat: bool = False,
    face: Literal["top", "bottom"] | None = None,
    along: Literal["x", "y", "z"] | None = None,
    deformed: bool = False,
    scale: Scale | None = None,
    case: str | None = None,
    page: Drawing,
) -> str:
    """Contours of stress on plane elements, bricks and shells, or the stress in each truss bar.

    -component is vonMises, sxx, syy, szz, sxy, syz, szx, s1, s2, s3 or plasticStrain. The default is vonMises.

    For shells, -face chooses the top or the bottom. Shells also have the components Nxx, Nyy, Nxy, N1, N2, Mxx, Myy,
    Mxy, M1, M2, Qx and Qy. These are in each shell's local axes, unless -along gives a global axis to use as x.

    -range sets the ends of the colour scale, so that a peak under a point load does not hide the rest. -flat colours
    each element by its mean value. -deformed or -scale draws the contours on the deformed shape.
    """
    from interpreter.output import plots

    if range_ and not -1e100 < range_[0] < range_[1] < 1e100:
        raise TclError("-range takes a low value, and then a higher one", "For example: -range -20 20")
    chosen = plots.Contours(component, range_, flat, face, along, deformed, scale)
    with results_of(context, case) as words:
        picture = plots.stress(context.state, page.look, chosen, **words)
    return deliver(context, picture, page, "stress")


@command("plot mode", extension=True, shown=SHOWN, example="eigen 2; plot mode 2 -file mode.svg")
def plot_mode(context: Context, n: Count = 1, *, scale: Stretch = 1.0, page: Drawing) -> str:
    """A mode of vibration from the last `eigen`, with its period. -scale stretches it, and -1 turns it over."""
    from interpreter.output import plots
    from interpreter.solver.modal.participation import modes_fit

    notes = () if modes_fit(context.state) else ("OUT OF DATE: the stiffness or mass has changed since eigen.",)
    picture = plots.mode(context.state, page.look, n, scale, notes)
    if notes:
        context.warn("the model's stiffness or mass has changed since `eigen`, so this mode is out of date")
    return deliver(context, picture, page, f"mode{n}")


@command("plot buckling", extension=True, shown=SHOWN, example="plot buckling 1 -file buckling.svg")
def plot_buckling(
    context: Context, n: Count = 1, *, scale: Stretch = 1.0, case: str | None = None, page: Drawing
) -> str:
    """A buckling mode, with its critical load factor.

    The mode comes from the last `buckling` command. It is computed first if a -case is given, if the model has changed,
    or if that command found too few modes. It is then for the -case, or else for the loads that belong to no case.
    """
    from interpreter.output import plots
    from interpreter.solver.buckling.critical_loads import buckling

    found = cast("Buckling | None", context.kept.get("buckling"))
    if found is None or case is not None or found.revision != context.domain.load_revision or n > len(found.factors):
        found = buckling(context.domain, n, case, context.warn)
    picture = plots.buckling(context.state, page.look, found, n, scale, "" if case is None else f" of {case}")
    return deliver(context, picture, page, f"buckling{n}")


@command("plot hinges", extension=True, shown=SHOWN, example="collapse; plot hinges -file hinges.svg")
def plot_hinges(context: Context, *, page: Drawing) -> str:
    """The plastic hinges of the last `collapse`, numbered in the order in which they formed.

    If there has been none, or the model has been edited since, the collapse is found first.
    """
    from interpreter.output import plots

    return deliver(context, plots.hinges(context.state, page.look, current_collapse(context)), page, "hinges")


@command(
    "plot yielding",
    extension=True,
    shown={**SHOWN, "-above": "rotation"},
    example="uniaxialMaterial Steel01 9 1e3 2e8 0.02; element truss 3 1 3 1e-3 9; analyze; plot yielding -file y.svg",
)
def plot_yielding(context: Context, *, above: NotNegative = 5e-4, case: str | None = None, page: Drawing) -> str:
    """Where a frame has yielded: the plastic rotations at the ends of members, and the yielded springs and bars.

    It shows the last step, or a -case. -above hides the rotations that are not larger than that value, in radians.
    """
    from interpreter.output import plots

    with results_of(context, case) as words:
        picture = plots.yielding(context.state, page.look, above, **words)
    return deliver(context, picture, page, "yielding")


@command("plot curve", extension=True, shown=SHOWN, example="plot curve 3 2 -file curve.svg")
def plot_curve(context: Context, node: Node, dof: Dof, *, all_: bool = False, page: Page) -> str:
    """The load factor, or in a time history the base shear, against a node's displacement. It needs no recorder.

    It has the steps since the time was last set, as by `loadConst -time 0`. -all adds the stages before that.
    """
    from interpreter.output import plots

    picture = plots.curve(context.state, page.look, context.trace, node, dof_index(node, dof), all_)
    return deliver(context, picture, page, f"curve{node.tag}-{dof_index(node, dof) + 1}")


@command("plot history", extension=True, shown=SHOWN, example="plot history 3 2 -file history.svg")
def plot_history(context: Context, node: Node, dof: Dof, *, all_: bool = False, page: Page) -> str:
    """A node's displacement against time, or in statics against the step, with no recorder needed.

    It has the steps since the time was last set. -all adds the stages before that.
    """
    from interpreter.output import plots

    picture = plots.history(context.state, page.look, context.trace, node, dof_index(node, dof), all_)
    return deliver(context, picture, page, f"history{node.tag}-{dof_index(node, dof) + 1}")


@command(
    "plot section",
    extension=True,
    shown=SHOWN,
    example="section Fiber 9 {patch rect 2 8 4 -0.25 -0.15 0.25 0.15}; plot section 9 -file section.svg",
)
def plot_section(context: Context, tag: int, *, page: Page) -> str:
    """The fibers of a section, coloured by material."""
    from interpreter.output import plots

    return deliver(context, plots.section(context.state, page.look, tag), page, f"section{tag}")


@command("plot sparsity", extension=True, shown=SHOWN, example="plot sparsity -file matrix.svg")
def plot_sparsity(context: Context, *, page: Page) -> str:
    """Where the stiffness matrix of the free degrees of freedom is not zero."""
    from interpreter.output import plots

    return deliver(context, plots.sparsity(context.state, page.look), page, "sparsity")
