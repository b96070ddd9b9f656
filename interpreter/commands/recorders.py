"""Recorders."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from pathlib import PureWindowsPath
from typing import IO, Any

from dsl.errors import TclError
from dsl.values import to_list, to_text
from interpreter.commands.context import Context
from interpreter.commands.declarations import command
from interpreter.commands.kinds import Count, NotNegative, Tag, Word
from interpreter.domain.model import Region
from interpreter.domain.series import TimeSeries
from interpreter.output.node_fields import node_field
from interpreter.output.probes import DriftProbe, ElementProbe, NodeProbe, Probe
from interpreter.output.record_files import BinaryFile, RowFile, XmlFile
from interpreter.output.recorders import EnvelopeRecorder, Recorder

Tags = tuple[Tag, ...]
Range = tuple[Tag, Tag] | None


@dataclass
class Destination:
    """The options that every recorder has."""

    file: str = ""
    xml: str = ""
    binary: str = ""
    csv: str = ""
    precision: Count = 6
    scientific: bool = False
    time: bool = False
    dT: NotNegative = 0.0
    rTolDt: NotNegative = 1e-5
    close_on_write: bool = False


def _open(context: Context, name: str, mode: str) -> IO[Any]:
    path = context.tcl.path(name)
    try:
        if not path.parent.exists() and not PureWindowsPath(name).anchor:
            path.parent.mkdir(parents=True)
            context.warn(f'the folder of "{name}" did not exist, and has been made')
        return path.open(mode) if "b" in mode else path.open(mode, encoding="utf-8")
    except (OSError, ValueError) as error:
        cause = (getattr(error, "strerror", None) or str(error)).lower()
        raise TclError(f'cannot write "{name}": {cause}', near=name) from None


def _add(context: Context, kind: type[Recorder], probe: Probe, to: Destination) -> int:
    name = to.file or to.xml or to.binary or to.csv
    stream = _open(context, name, "wb" if name == to.binary else "w") if name else context.tcl.channels.stdout
    layout = XmlFile if to.xml and name == to.xml else BinaryFile if to.binary and name == to.binary else RowFile
    file = layout(
        stream, min(to.precision, 40), "," if to.csv and name == to.csv else " ", "e" if to.scientific else "g"
    )
    site, tag = context.tcl.site, context.recorders_made
    timing = (to.time, to.dT, to.rTolDt, to.close_on_write)
    context.recorders[tag] = kind(
        name or "stdout", site, file, bool(name), probe, partial(context.warn, site=site), *timing
    )
    context.recorders_made += 1
    return tag


def _chosen(tags: Tags | None, bounds: Range, of_region: Sequence[int] | None) -> Sequence[int] | None:
    """None stands for all."""
    if bounds:
        span = range(min(bounds), max(bounds) + 1)
        return [*tags, *span] if tags else span
    return tags if of_region is None else of_region


def _declare(
    name: str, example: str, *aliases: str, lead: str = "-file "
) -> Callable[[Callable[..., int]], Callable[..., int]]:
    synonyms = {"-load": "-time", "-fileCSV": "-csv", "-txt": "-file", "-dt": "-dT", "-nodes": "-node", "-dofs": "-dof"}
    synonyms |= {"-eles": "-ele", "-element": "-ele", "-range": "-nodeRange", "-iNodes": "-iNode", "-jNodes": "-jNode"}
    # Despite its name it does not append: OpenSees starts the file afresh.
    synonyms["-fileAdd"] = "-file"
    return command(
        f"recorder {name}",
        aliases=aliases,
        synonyms=synonyms,
        shown=dict.fromkeys(("-nodeRange", "-eleRange"), "first last"),
        unsupported=("-tcp", "-TCP", "-database", "-sensitivity", "-parameter"),
        example=f"recorder {name} {lead}{example}",
    )


def _declare_kinds(prefix: str, kind: type[Recorder], what: str) -> None:
    def nodes(
        context: Context,
        *response: Word,
        node: Tags | None = None,
        node_range: Range = None,
        region: Region | None = None,
        dof: tuple[int, ...] = (),
        time_series: tuple[TimeSeries, ...] = (),
        to: Destination,
    ) -> int:
        if "all" in response:
            node, response = None, tuple(word for word in response if word != "all")
        if len(response) > 1 and response[0] != "eigen" and not (to.file or to.xml or to.binary or to.csv):
            to.file, response = to_text(response[0]), response[1:]  # the first releases put the file's name first
        words = [to_text(item) for word in response for item in to_list(word)]
        if not dof:
            context.warn("the recorder has no -dof, so it records no values")
        if 0 < len(time_series) < len(dof):
            context.warn("-timeSeries needs one series for each -dof, and is ignored, as in OpenSees")
            time_series = ()
        time_series = time_series[: len(dof)]
        field, letter = node_field(words, context.warn)
        probe = NodeProbe(
            _chosen(node, node_range, region.nodes if region else None),
            [n - 1 for n in dof],
            field,
            letter,
            time_series,
        )
        return _add(context, kind, probe, to)

    def elements(
        context: Context,
        *response: Word,
        ele: Tags | None = None,
        ele_range: Range = None,
        region: Region | None = None,
        dof: tuple[Count, ...] = (),
        to: Destination,
    ) -> int:
        words = [to_text(word) for word in response]
        if words[:1] == ["all"]:
            ele, words = None, words[1:]
        if leading := [*takewhile(str.isdecimal, words)]:  # the first releases had no -ele
            ele, words = (*map(int, leading), *(ele or ())), words[len(leading) :]
        probe = ElementProbe(_chosen(ele, ele_range, region.elements if region else None), words, [n - 1 for n in dof])
        return _add(context, kind, probe, to)

    def drifts(
        context: Context, *, i_node: Tags, j_node: Tags, dof: Count = 1, perp_dirn: Count = 2, to: Destination
    ) -> int:
        if len(i_node) != len(j_node) or perp_dirn > 3:
            raise TclError("a drift recorder needs one -jNode for each -iNode, and a -perpDirn of 1, 2 or 3")
        return _add(context, kind, DriftProbe(list(zip(i_node, j_node, strict=True)), dof - 1, perp_dirn - 1), to)

    def one_drift(context: Context, i: Tag, j: Tag, dof: Count, perp_dirn: Count, *, to: Destination) -> int:
        """The drift between two nodes, as older releases spelt it."""
        return drifts(context, i_node=(i,), j_node=(j,), dof=dof, perp_dirn=perp_dirn, to=to)

    def named_drift(
        context: Context, name: str, i: Tag, j: Tag, dof: Count, perp_dirn: Count, *, to: Destination
    ) -> int:
        """The same with the file's name first, as the first releases spelt it."""
        to.file = name
        return one_drift(context, i, j, dof, perp_dirn, to=to)

    nodes.__doc__ = f"Write {what} of a result of nodes, such as disp or reaction. Returns the recorder's tag."
    elements.__doc__ = f"Write {what} of a response of elements, as named for eleResponse."
    drifts.__doc__ = (
        f"Write {what} of the drift between pairs of nodes: the difference in -dof over the distance in -perpDirn."
    )
    _declare(f"{prefix}Node", "tip.out -time -node 3 -dof 1 2 disp", f"Node{prefix}")(nodes)
    _declare(f"{prefix}Element", "ends.out -ele 1 2 localForce", f"Element{prefix}")(elements)
    _declare(f"{prefix}Drift", "drift.out -iNode 1 -jNode 2 -dof 1 -perpDirn 2")(drifts)
    if not prefix:
        _declare("Drift", "drift.out 1 2 1 2")(one_drift)
        _declare("Drift", "drift.out 1 2 1 2", lead="")(named_drift)


_declare_kinds("", Recorder, "a row after each step")
_declare_kinds("Envelope", EnvelopeRecorder, "the least, greatest and greatest absolute value")


@command("record", example="record")
def record(context: Context) -> None:
    """Make every recorder write a row for the present state."""
    context.record_without_step()
