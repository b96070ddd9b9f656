"""Results: what comes in a list, and what a missing tag gives."""

import os
from typing import Any

from dsl.values import Value, to_text
from interpreter.commands.framework.context import Context
from interpreter.errors import TagError
from interpreter.ops.dialect.adapters import Adapter, Run, adapts, ignore
from interpreter.solver.results import node_motion_view


@adapts("modalProperties")
def _modal_properties(context: Context, run: Run, words: list[Value]) -> Any:
    """Each entry of the dictionary is a list."""
    if not (found := run(words)):
        return found
    # OpenSeesPy has the directions of a plane frame before the others, and opstool's columns follow it.
    keys: list[str] = []
    for key in found:
        keys.insert(len(keys) - 3 * (key.endswith("RMZ") and keys[-1].endswith("RMY")), key)
    return {key: found[key] if isinstance(found[key], list) else [float(found[key])] for key in keys}


@adapts("getTime")
def _exact_time(context: Context, run: Run, words: list[Value]) -> float:
    """It keeps the round-off of summed steps, so a loop on it takes as many steps as in OpenSeesPy."""
    if words:
        run(words)
    return float(context.state.time)


@adapts("getNDM", "getNDF", "getNumElements")
def _in_a_list(context: Context, run: Run, words: list[Value]) -> list[int]:
    """The number comes in a list."""
    return [run(words)]


def _all_below_one(place: int) -> Adapter:
    """OpenSeesPy's manual gives -1 or 0 as the default of the number that picks one value."""

    def adapt(context: Context, run: Run, words: list[Value]) -> Any:
        return run(words[:place] if words[place:] in ([-1], [0]) else words)

    return adapt


adapts("nodeCoord", "sectionLocation", "sectionWeight", "sectionTag")(_all_below_one(1))
adapts("sectionForce", "sectionDeformation")(_all_below_one(2))


def _of_any_tag(place: int | None = None) -> Adapter:
    """These answer with nothing for a tag that does not exist, and scripts that remove elements rely on it."""

    def adapt(context: Context, run: Run, words: list[Value]) -> Any:
        try:
            return run(words[:place] if place and words[place:] in ([-1], [0]) else words)
        except TagError as error:
            context.warn(f"{error.message}, so the answer is empty")
            return None if place else []

    return adapt


adapts("eleResponse", "eleNodes", "getFixedDOFs")(_of_any_tag())
adapts("eleForce")(_of_any_tag(1))


@adapts("eleDynamicalForce")
def _dynamical_force(context: Context, run: Run, words: list[Value]) -> list[float]:
    """One value too comes in a list."""
    result = _all_below_one(1)(context, run, words)
    return result if isinstance(result, list) else [result]


def _always_whole(place: int) -> Adapter:
    def adapt(context: Context, run: Run, words: list[Value]) -> Any:
        """The result is the whole list, with or without a number."""
        if words[place:]:
            ignore(context, words[place:], "Index the list that is returned")
        return run(words[:place])

    return adapt


adapts("basicForce", "basicDeformation", "basicStiffness")(_always_whole(1))
adapts("sectionStiffness", "sectionFlexibility")(_always_whole(2))


@adapts("help")
def _help(context: Context, run: Run, words: list[Value]) -> None:
    from interpreter.ops.docstrings import page

    context.print(page(*map(to_text, words)).lstrip("\n") + "\n")


@adapts("pyversion")
def _python_version(context: Context, run: Run, words: list[Value]) -> str:
    """The release of OpenSeesPy that Kingpost follows."""
    return "3.8.0.0"


@adapts("getNumThreads")
def _threads(context: Context, run: Run, words: list[Value]) -> int:
    """The number of cores."""
    return os.cpu_count() or 1


def _motion(name: str) -> Adapter:
    """Scripts ask after every step, so a plain question goes straight to the state. Any other takes the command."""

    def adapt(context: Context, run: Run, words: list[Value]) -> Any:
        if len(words) == 2 and type(tag := words[0]) is int and type(dof := words[1]) is int:
            node = context.domain.nodes.get(tag)
            if node and 0 < dof <= len(node.directions):
                return node_motion_view(context.state, node, name).item(dof - 1)
        return run(words)

    return adapt


adapts("nodeDisp")(_motion("displacement"))
adapts("nodeVel")(_motion("velocity"))
adapts("nodeAccel")(_motion("acceleration"))
