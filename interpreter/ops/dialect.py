"""Where OpenSeesPy's arguments or results differ from those of Tcl."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any, TypeAlias

from dsl.errors import TclError
from dsl.values import Value, to_text
from interpreter.commands.context import Context
from interpreter.errors import TagError

Run: TypeAlias = Callable[[list[Value]], Any]
# It takes the command as Tcl has it. Its docstring, if it has one, is added to the command's help.
Adapter: TypeAlias = Callable[[Context, Run, list[Value]], Any]
DIALECT: dict[str, Adapter] = {}


def _adapts(*names: str) -> Callable[[Adapter], Adapter]:
    def register(adapter: Adapter) -> Adapter:
        DIALECT.update(dict.fromkeys(names, adapter))
        return adapter

    return register


@_adapts("analyze")
def _analyze(context: Context, run: Run, words: list[Value]) -> Any:
    """Recorders' files then hold every step so far, unless '-noFlush' is given."""
    try:
        return run(words)
    except KeyboardInterrupt:
        context.was_cut_short = True
        raise
    finally:
        if context.progress.is_on:
            context.progress.finish()
        if context.recorders and "-noFlush" not in words:
            context.flush_recorders()


@_adapts("record", "responseSpectrumAnalysis")
def _flushing(context: Context, run: Run, words: list[Value]) -> Any:
    try:
        return run(words)
    finally:
        context.flush_recorders()


@_adapts("model")
def _model(context: Context, run: Run, words: list[Value]) -> None:
    run(words)
    context.kept["space"] = context.domain.ndm, context.domain.directions


@_adapts("wipe")
def _wipe(context: Context, run: Run, words: list[Value]) -> None:
    """The dimensions and degrees of freedom of the last `model` stay."""
    space = context.kept.get("space")
    try:
        run(words)
    finally:
        context.was_cut_short = False
        if isinstance(space, tuple):
            context.domain.ndm, context.domain.directions = context.kept["space"] = space


@_adapts("modalProperties")
def _modal_properties(context: Context, run: Run, words: list[Value]) -> Any:
    """Each entry of the dictionary is a list."""
    found = run(words)
    return found and {key: value if isinstance(value, list) else [float(value)] for key, value in found.items()}


@_adapts("getTime")
def _exact_time(context: Context, run: Run, words: list[Value]) -> float:
    """It keeps the round-off of summed steps, so a loop on it takes as many steps as in OpenSeesPy."""
    if words:
        run(words)
    return float(context.state.time)


@_adapts("getNDM", "getNDF", "getNumElements")
def _in_a_list(context: Context, run: Run, words: list[Value]) -> list[int]:
    """The number comes in a list."""
    return [run(words)]


def _all_below_one(place: int) -> Adapter:
    """OpenSeesPy's manual gives -1 or 0 as the default of the number that picks one value."""

    def adapt(context: Context, run: Run, words: list[Value]) -> Any:
        return run(words[:place] if words[place:] in ([-1], [0]) else words)

    return adapt


_adapts("nodeCoord", "sectionLocation", "sectionWeight", "sectionTag")(_all_below_one(1))
_adapts("sectionForce", "sectionDeformation")(_all_below_one(2))


def _of_any_tag(place: int | None = None) -> Adapter:
    """These answer with nothing for a tag that does not exist, and scripts that remove elements rely on it."""

    def adapt(context: Context, run: Run, words: list[Value]) -> Any:
        try:
            return run(words[:place] if place and words[place:] in ([-1], [0]) else words)
        except TagError as error:
            context.warn(f"{error.message}, so the answer is empty")
            return None if place else []

    return adapt


_adapts("eleResponse", "eleNodes", "getFixedDOFs")(_of_any_tag())
_adapts("eleForce")(_of_any_tag(1))


@_adapts("eleDynamicalForce")
def _dynamical_force(context: Context, run: Run, words: list[Value]) -> list[float]:
    """One value too comes in a list."""
    result = _all_below_one(1)(context, run, words)
    return result if isinstance(result, list) else [result]


def _always_whole(place: int) -> Adapter:
    def adapt(context: Context, run: Run, words: list[Value]) -> Any:
        """The result is the whole list, with or without a number."""
        if words[place:]:
            context.warn(
                f'"{to_text(words[place:])[:60]}" is ignored, as in OpenSeesPy. Index the list that is returned'
            )
        return run(words[:place])

    return adapt


_adapts("basicForce", "basicDeformation", "basicStiffness")(_always_whole(1))
_adapts("sectionStiffness", "sectionFlexibility")(_always_whole(2))


def _block(corners: int) -> Adapter:
    def adapt(context: Context, run: Run, words: list[Value]) -> Any:
        """The element's arguments follow its type, and then each point as its number and coordinates."""
        start, width, options = 5 + (corners == 8), context.domain.ndm + 1, []
        if "-numEleNodes" in words:
            at = words.index("-numEleNodes")
            options, words = words[at : at + 2], words[:at] + words[at + 2 :]
        for at in range(start + 1, len(words)):
            numbers = words[at::width]
            is_whole = (len(words) - at) % width == 0 and not any(isinstance(word, str) for word in words[at:])
            if (
                is_whole
                and len({*numbers}) == len(numbers)
                and {*range(1, corners + 1)} <= {*numbers} <= {*range(1, 28)}
            ):
                return run([*words[:start], words[start:at], words[at:], *options])
        hint = f"After the element's arguments give the corners 1 to {corners}, each as its number and coordinates."
        raise TclError("the block's points cannot be found among its arguments", hint)

    return adapt


_adapts("block2D")(_block(4))
_adapts("block3D")(_block(8))


@_adapts("loadCase")
def _load_case(context: Context, run: Run, words: list[Value]) -> Any:
    """In Python its loads go in a block: `with ops.loadCase('wind'): ops.load(2, 5, 0, 0)`."""
    from interpreter.ops.cases import CaseBlock

    return CaseBlock(context, to_text(words[0])) if len(words) == 1 else run(words)


@_adapts("help")
def _help(context: Context, run: Run, words: list[Value]) -> None:
    from interpreter.ops.manual import page

    context.print(page(*map(to_text, words)).lstrip("\n") + "\n")


@_adapts("pyversion")
def _python_version(context: Context, run: Run, words: list[Value]) -> str:
    """The release of OpenSeesPy that Kingpost follows."""
    return "3.8.0.0"


@_adapts("getNumThreads")
def _threads(context: Context, run: Run, words: list[Value]) -> int:
    """The number of cores."""
    return os.cpu_count() or 1


@_adapts("getParamTags")
def _no_parameters(context: Context, run: Run, words: list[Value]) -> list[int]:
    """An empty list, since `parameter` is not supported."""
    return []
