"""Recorders."""

import os
import stat
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from pathlib import PureWindowsPath
from typing import IO, Any

from dsl.channels.oserrors import remedy_if_locked
from dsl.errors import TclError
from dsl.values import to_list, to_text
from interpreter.commands.diagnostics.differences import results
from interpreter.commands.diagnostics.differences.materials import met_by_response
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command, family
from interpreter.commands.output.recorder_words import announce_words
from interpreter.declaration.arguments import Count, Dof, NotNegative, PositiveDof, Tag, Word
from interpreter.domain.model import Region
from interpreter.domain.series import TimeSeries
from interpreter.elements.nodes import common_dof_number
from interpreter.output.recorders.added_series import AddedSeries
from interpreter.output.recorders.node_fields import is_response, meant_response, node_field
from interpreter.output.recorders.probes import DriftProbe, ElementProbe, Field, NodeProbe, Probe
from interpreter.output.recorders.record_files import BinaryFile, RowFile, XmlFile
from interpreter.output.recorders.recorder import EnvelopeRecorder, Recorder, for_each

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


def open_for_recorder(context: Context, name: str) -> IO[Any]:
    path = context.tcl.path(name)
    try:
        if not path.parent.exists() and not PureWindowsPath(name).anchor:
            path.parent.mkdir(parents=True)
            context.differs(results.MISSING_FOLDER, f'"{name}"')
        if path.exists():
            _warn_if_shared(context, name, path.stat())
        return path.open("wb", buffering=0)
    except (OSError, ValueError) as error:
        cause = (getattr(error, "strerror", None) or str(error)).lower()
        raise TclError(f'cannot write "{name}": {cause}', remedy_if_locked(path, error), near=name) from None


def _warn_if_shared(context: Context, name: str, status: os.stat_result) -> None:
    for other in context.recorders.values() if stat.S_ISREG(status.st_mode) else ():
        if other.file.is_own and os.path.samestat(status, os.fstat(other.file.stream.fileno())):
            context.warn(
                f'"{name}" is also the file of the recorder at {other.site}, so the two write over each other, as in'
                " OpenSees. Give each its own file, or remove the first"
            )
            return


def _add(context: Context, kind: type[Recorder], probe: Probe, to: Destination) -> int:
    name = to.file or to.xml or to.binary or to.csv
    stream = open_for_recorder(context, name) if name else context.tcl.channels.stdout
    layout = XmlFile if to.xml and name == to.xml else BinaryFile if to.binary and name == to.binary else RowFile
    file = layout(
        stream, min(to.precision, 40), "," if to.csv and name == to.csv else " ", "e" if to.scientific else "g"
    )
    site, tag = context.tcl.site, context.recorders_made
    timing = (to.time, to.dT, to.rTolDt, to.close_on_write)
    context.recorders[tag] = kind(name or "stdout", site, file, probe, partial(context.warn, site=site), *timing)
    context.recorders_made += 1
    if isinstance(probe, DriftProbe):
        context.differs(results.DRIFT_IN_PYTHON)
        if kind is EnvelopeRecorder and to.dT:
            context.differs(results.ENVELOPE_DRIFT_INTERVAL)
    elif kind is EnvelopeRecorder and to.close_on_write:
        context.differs(results.ENVELOPE_ON_WRITE)
    return tag


def _chosen(tags: Tags | None, bounds: Range, of_region: Sequence[int] | None) -> Sequence[int] | None:
    """None stands for all."""
    if bounds:
        span = range(min(bounds), max(bounds) + 1)
        return [*tags, *span] if tags else span
    return tags if of_region is None else of_region


def _numbered(context: Context, tags: Sequence[int] | None, dof: int) -> int:
    nodes = context.domain.nodes
    chosen = (node for tag, node in nodes.items() if tags is None or tag in tags)
    return common_dof_number(chosen, context.domain.directions, dof)


def _node_probe(
    context: Context, tags: Sequence[int] | None, dof: Sequence[int], words: list[str], series: Sequence[TimeSeries]
) -> NodeProbe:
    if len(words) > 1 and is_response(words[0]) and not is_response(words[-1]):
        context.warn(f'the recorder has no use for "{" ".join(words[1:])[:60]}", and ignores it')
        words = words[:1]
    written = words[-1] if words else "disp"
    response = meant_response(written)
    if (found := node_field([*words[:-1], response], context.warn)) is None:
        return NodeProbe(tags, [], Field(lambda state: state.structure.displacement.trial, ""), None)
    if response != written:
        context.differs(results.RESPONSE_SPELLING, f"{written} for {response}")
    if response == "incrDisp":
        context.differs(results.INCREMENT)
    if series and response not in ("disp", "vel", "accel"):
        context.warn("-timeSeries is added only to disp, vel and accel, and is ignored here, as in OpenSees")
        series = ()
    if 0 < len(series) < len(dof):
        outcome = "as in OpenSees" if context.program == "the executable" else "where OpenSees records nothing"
        context.warn(f"-timeSeries needs one series for each -dof, and is ignored, {outcome}")
        series = ()
    dofs, warn = [_numbered(context, tags, n) - 1 for n in dof], partial(context.warn, site=context.tcl.site)
    return NodeProbe(tags, dofs, found, AddedSeries(series[: len(dof)], dofs, response, warn) if series else None)


def _declare(
    name: str, example: str, *aliases: str, lead: str = "-file "
) -> Callable[[Callable[..., int]], Callable[..., int]]:
    synonyms = {"-load": "-time", "-fileCSV": "-csv", "-txt": "-file", "-dt": "-dT", "-nodes": "-node", "-dofs": "-dof"}
    synonyms |= {"-eles": "-ele", "-element": "-ele", "-range": "-nodeRange", "-iNodes": "-iNode", "-jNodes": "-jNode"}
    # Despite its name it does not append: OpenSees starts the file afresh.
    synonyms["-fileAdd"] = "-file"
    shown = dict.fromkeys(("-nodeRange", "-eleRange"), "first last")
    if "Drift" not in name:
        # OpenSees reads no option after the response.
        shown |= {"response": "", "...": "response ..."}
    return command(
        name,
        aliases=aliases,
        synonyms=synonyms,
        shown=shown,
        unsupported=("-tcp", "-TCP", "-database", "-sensitivity", "-parameter"),
        example=f"{name} {lead}{example}",
    )


def _declare_kinds(names: tuple[str, str, str], kind: type[Recorder], rows: str) -> None:
    """`names` are those for nodes, elements and drifts. `rows` tells the reader what the file holds."""
    of_nodes, of_elements, of_drifts = names
    suffix = "Envelope" * (kind is EnvelopeRecorder)

    def nodes(
        context: Context,
        *response: Word,
        node: Tags | None = None,
        node_range: Range = None,
        region: Region | None = None,
        dof: tuple[Dof, ...] = (),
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
        probe = _node_probe(
            context, _chosen(node, node_range, region.nodes if region else None), dof, words, time_series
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
        tags = _chosen(ele, ele_range, region.elements if region else None)
        if dof and kind is Recorder:
            count = sum(tags is None or tag in tags for tag in context.domain.elements)
            if count and max(dof) > count * len(dof) + to.time:
                context.differs(results.HIGH_ELEMENT_DOF, f"-dof {max(dof)}")
        known = context.domain.elements
        for tag in known if tags is None or len(tags) > len(known) else tags:
            if tag in known and (met := known[tag].response_difference(words)) and (tags is None or tag in tags):
                context.differs(met, f"element {tag}")
                break
        chosen = (element for tag, element in known.items() if tags is None or tag in tags)
        if of_material := next(met_by_response(context.domain.materials.values(), chosen, words), None):
            context.differs(*of_material)
        return _add(context, kind, ElementProbe(tags, words, [n - 1 for n in dof]), to)

    def drifts(
        context: Context,
        *,
        i_node: Tags,
        j_node: Tags,
        dof: PositiveDof = 1,
        perp_dirn: PositiveDof = 2,
        to: Destination,
    ) -> int:
        if len(i_node) != len(j_node) or perp_dirn > 3:
            raise TclError("a drift recorder needs one -jNode for each -iNode, and a -perpDirn of 1, 2 or 3")
        dof = _numbered(context, (*i_node, *j_node), dof)
        return _add(context, kind, DriftProbe(list(zip(i_node, j_node, strict=True)), dof - 1, perp_dirn - 1), to)

    def one_drift(
        context: Context, i: Tag, j: Tag, dof: PositiveDof, perp_dirn: PositiveDof, *, to: Destination
    ) -> int:
        """The drift between two nodes, as older releases spelt it."""
        return drifts(context, i_node=(i,), j_node=(j,), dof=dof, perp_dirn=perp_dirn, to=to)

    def named_drift(
        context: Context, name: str, i: Tag, j: Tag, dof: PositiveDof, perp_dirn: PositiveDof, *, to: Destination
    ) -> int:
        """The same with the file's name first, as the first releases spelt it."""
        to.file = name
        return one_drift(context, i, j, dof, perp_dirn, to=to)

    nodes.__doc__ = f"""Record a result of nodes, such as disp, vel, accel or reaction.

    {rows} The command returns the recorder's tag.

    -file writes plain text, with -precision digits. -csv, -xml and -binary write those formats instead. -time adds the
    time, which in a static analysis is the load factor. -dT is the least time between two recorded steps.
    """
    elements.__doc__ = f"""Record a result of elements. The response is named as in `eleResponse`.

    {rows} The other options are those of `recorder Node`.
    """
    drifts.__doc__ = f"""Record the drift ratio between pairs of nodes.

    It is the difference of their displacements in -dof, divided by their distance along the axis -perpDirn.
    {rows} The other options are those of `recorder Node`.
    """
    _declare(of_nodes, "tip.out -time -node 3 -dof 1 2 disp", f"Node{suffix}")(nodes)
    _declare(of_elements, "ends.out -ele 1 2 localForce", f"Element{suffix}")(elements)
    _declare(of_drifts, "drift.out -iNode 1 -jNode 2 -dof 1 -perpDirn 2")(drifts)
    if kind is Recorder:
        _declare(of_drifts, "drift.out 1 2 1 2")(one_drift)
        _declare(of_drifts, "drift.out 1 2 1 2", lead="")(named_drift)


_declare_kinds(
    ("recorder Node", "recorder Element", "recorder Drift"), Recorder, "The file gets one row after each step."
)
_declare_kinds(
    ("recorder EnvelopeNode", "recorder EnvelopeElement", "recorder EnvelopeDrift"),
    EnvelopeRecorder,
    "The file has three rows: the least value, the greatest value and the greatest absolute value.",
)
family("recorder").after_call = announce_words


@command(
    "recorderValue",
    example="set r [recorder EnvelopeNode -file peak.out -node 3 -dof 1 disp]; record; recorderValue $r 1",
)
def recorder_value(context: Context, tag: Tag, column: int, row: int = 0, *, reset: bool = False) -> float:
    """Return a value that a recorder holds. `column` is its column in the file, counted from 1.

    For an envelope recorder, row 0 is the greatest absolute value, row 1 the greatest value and row 2 the least. -reset
    starts the envelope again at the next step. Other recorders give their last row. Before the first step, the value is
    0.
    """
    if tag not in context.recorders:
        raise TclError(f"there is no recorder {tag}", "Give the tag that `recorder` returned.", word=1)
    recorder, held = context.recorders[tag], []
    for_each([recorder], lambda one: held.append(one.present_rows()))
    if reset:
        recorder.forget_extremes()
    if (rows := held[0]) is None:
        return 0.0
    if len(rows) > 1 and row not in range(3):
        raise TclError(f"an envelope has no row {row}", "0 is the absolute peak, 1 the greatest, 2 the least.", word=3)
    if not 1 <= column <= rows.shape[1]:
        context.warn(f"recorder {tag} has columns 1 to {rows.shape[1]}, so column {column} gives 0, as in OpenSees")
        return 0.0
    return float(rows[2 - row if len(rows) > 1 else 0, column - 1])


@command("record", example="record")
def record(context: Context) -> None:
    """Make every recorder write a row for the present state."""
    context.record_without_step()
