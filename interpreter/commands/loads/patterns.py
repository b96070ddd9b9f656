"""Patterns, load cases, and loads on nodes."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

from dsl.errors import TclError, not_supported
from dsl.values import Value, to_float, to_list, to_text
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.commands.framework.kinds import KINDS
from interpreter.commands.loads.series import Series
from interpreter.commands.model.nodes import one_for_each_dof
from interpreter.declaration.arguments import Body, Dof, Kind, Script, Tag
from interpreter.domain.patterns import Loads, LoadsInParts, MultipleSupport, NodalLoad, Pattern, Settlement
from interpreter.domain.ranges import Patterned
from interpreter.elements.nodes import Node, dof_index
from interpreter.errors import TagError


def pattern_of(context: Context, tag: int) -> Pattern:
    if tag not in context.domain.patterns:
        raise TagError(f"pattern {tag} does not exist", "Define it before this line.", "pattern", tag, is_missing=True)
    return context.domain.patterns[tag]


def loads_to_extend(context: Context, pattern: int | None = None, constant: bool = False) -> Loads:
    """Those of the open load case, of the last pattern, or else of an implicit linear pattern."""
    domain = context.domain
    if context.case is not None and pattern is None:
        return context.case.new_part() if isinstance(context.case, LoadsInParts) else context.case
    owner = None if domain.current_pattern is None else domain.patterns.get(domain.current_pattern)
    if pattern is not None:
        owner = pattern_of(context, pattern)
    elif (
        owner is None
        or isinstance(owner, MultipleSupport)
        or (owner.frozen is not None and isinstance(domain.current_pattern, str))
    ):
        domain.current_pattern = f"implicit {domain.revision}"
        owner = domain.patterns[domain.current_pattern] = Pattern(site=context.tcl.site)
    return owner.constant_loads if constant else owner.loads


def add_pattern(context: Context, tag: int, pattern: Pattern, body: Value) -> None:
    """If the body fails, there is no pattern."""
    domain, previous = context.domain, context.domain.current_pattern
    if tag in domain.patterns:
        raise TclError(
            f"pattern {tag} already exists, from {domain.patterns[tag].site}", "Give it another tag.", word=2
        )
    if context.case is not None:
        raise TclError("a pattern cannot stand inside a loadCase", "Give the case its loads directly.")
    pattern.site = context.tcl.site
    domain.patterns[tag], domain.current_pattern = pattern, tag
    domain.changed(loads=True)
    try:
        context.tcl.eval(body)
    except (TclError, KeyboardInterrupt):
        domain.patterns.pop(tag, None)
        domain.current_pattern = previous
        domain.changed(structure=True)
        raise


@command("pattern Plain", synonyms={"-factor": "-fact"}, example="pattern Plain 9 Linear { load 3 0 -10 0 }")
def plain(context: Context, tag: Tag, series: Series, loads: Body = "", *, fact: float = 1.0) -> None:
    """A group of loads that one time series scales.

    `series` is the tag of a time series, or a series written in place. `loads` is a script in braces, with `load`,
    `eleLoad` and `sp` commands. Loads that are given after the braces also belong to the last pattern.
    """
    add_pattern(context, tag, Pattern(series, fact), loads)


def _read_loaded_node(context: Context, word: Value) -> Any:
    """This command hides Tcl's own `load`, which takes a library."""
    if isinstance(word, str) and (not word or re.search(r"\.(so|dll|dylib)\b|sharedlib|^lib|[/\\]", word, re.I)):
        raise not_supported(f'loading the library "{word}"', "Kingpost runs no compiled extensions.", word=1)
    return KINDS[Node].read(context, word)


LoadedNode = Annotated[Node, Kind(_read_loaded_node, shortcut=KINDS[Node].shortcut)]


@command("load", shown={"forces": "f1 f2 ..."}, example="load 3 0 -10 0")
def load(context: Context, node: LoadedNode, *forces: float, const: bool = False, pattern: Tag | None = None) -> None:
    """Apply a load to a node, with one force or moment for each degree of freedom, in global axes.

    With -const, the pattern's time series does not scale the load.
    """
    values = one_for_each_dof(context, "load", node, forces)
    loads_to_extend(context, pattern, const).nodal.append(NodalLoad(node.tag, values))
    context.domain.changed(loads=True)


@command("sp", unsupported=("-subtractInit",), example="sp 1 2 -0.01")
def sp(
    context: Context, node: Node, dof: Dof, value: float, *, const: bool = False, pattern: Tag | None = None
) -> None:
    """Prescribe a displacement, such as a settlement, scaled by the pattern.

    On a direction that an inclined support restrains, it acts along that support's axis.
    """
    settlement = Settlement(node.tag, dof_index(node, dof), value)
    loads_to_extend(context, pattern, const).settlements.append(settlement)
    context.domain.changed(structure=True)


@contextmanager
def defining_case(context: Context, name: str, is_patterned: bool = False) -> Iterator[None]:
    """The loads that are given meanwhile make the case. If that fails, there is no case."""
    domain = context.domain
    if context.case is not None or name in domain.combinations:
        raise TclError(
            "a loadCase cannot stand inside another"
            if name not in domain.combinations
            else f'"{name}" is a combination'
        )
    context.case = case = LoadsInParts() if is_patterned else Loads()
    try:
        yield
    finally:
        context.case = None
    domain.ranges.pop(name, None)
    if isinstance(case, LoadsInParts):
        domain.ranges[name], case = Patterned(tuple(case.parts)), Loads.joined(case.parts)
    if free := [s for s in case.settlements if (s.node, s.dof) not in domain.supports]:
        context.note(f'the `sp` of "{name}" makes a support of node {free[0].node} in every other case too')
    settles = bool(case.settlements or domain.cases.get(name, case).settlements)
    domain.cases[name] = case
    domain.changed(loads=True, structure=settles)


@command("loadCase", extension=True, example="loadCase wind { load 2 5 0 0 }")
def load_case(context: Context, name: str, loads: Script) -> None:
    """Define a load case, by `load`, `eleLoad` and `sp` commands. Defining it again replaces it."""
    with defining_case(context, name):
        context.tcl.eval(loads)


@command("combination", extension=True, shown={"terms": "{case factor ...}"}, example="combination ultimate {dead 1.4}")
def combination(context: Context, name: str, terms: Script) -> None:
    """Define a load combination: a sum of load cases or of other combinations, each with a factor."""
    domain, items = context.domain, to_list(terms)
    if name in domain.cases:
        raise TclError(f'"{name}" is a load case', "Give the combination another name.", word=1)
    if not items or len(items) % 2:
        raise TclError(
            "a combination is a list of cases, each followed by its factor", "For example: {dead 1.2 live 1.6}", word=2
        )
    factors: dict[str, float] = {}
    for part, factor in zip(items[::2], map(to_float, items[1::2]), strict=True):
        for case, share in domain.case_terms(to_text(part)).items():
            factors[case] = factors.get(case, 0.0) + factor * share
    domain.combinations[name] = factors
    domain.changed(loads=True)
