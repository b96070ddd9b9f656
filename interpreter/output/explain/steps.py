"""Putting a document together: the six steps, one element, or one entry of the stiffness."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from dsl.errors import TclError, nearest
from interpreter.errors import StepFailure
from interpreter.output.explain import assembly, element_matrices, forces, loads, numbering, solution
from interpreter.output.explain.document import Blocks, Heading, Text, signed_sum
from interpreter.output.explain.working import Working
from interpreter.output.tables.matrix import number_text


class Step(NamedTuple):
    title: str
    names: tuple[str, ...]
    blocks: Callable[[Working], Blocks]


STEPS = (
    Step("Degrees of freedom", ("dofs", "numbering"), numbering.numbering),
    Step("Element stiffness", ("elements", "transformation"), element_matrices.element_matrices),
    Step("Assembly", ("assembly", "bandwidth", "skyline"), assembly.assembly),
    Step("Loads", ("loads",), loads.loads),
    Step("Solution", ("solution", "solve", "partition", "displacements"), solution.solution),
    Step("Reactions and element forces", ("forces", "results", "reactions", "equilibrium"), forces.forces),
)


def steps_named(word: str) -> list[Step]:
    if word.lower() == "all":
        return list(STEPS)
    for number, step in enumerate(STEPS, 1):
        if word.lower() in (str(number), *step.names):
            return [step]
    known = ", ".join(f"{number} {step.names[0]}" for number, step in enumerate(STEPS, 1))
    offer = nearest(word, [name for step in STEPS for name in step.names])
    raise TclError(f'explain has no step "{word[:60]}"', f"{offer} The steps are {known}.".strip(), word=1)


def method(working: Working, steps: Iterable[Step]) -> Blocks:
    yield from _setting(working)
    try:
        for step in steps:
            yield Heading(f"Step {STEPS.index(step) + 1}. {step.title}")
            yield from step.blocks(working)
    except StepFailure as failure:
        yield from _diagnosis(failure)
    if working.is_large:
        yield Text(
            "This model is too large to set out in full, so this is a summary. Ask for one element, as in "
            f'"explain element {min(working.domain.elements)}", or add -full.'
        )


def one_element(working: Working, tag: int) -> Blocks:
    part = working.part(tag)
    yield from _setting(working)
    yield element_matrices.element_heading(part)._replace(level=1)
    yield from element_matrices.matrices_of(working, part)
    if loads.is_loaded(working, part):
        yield Heading("Loads", 2)
        yield Text(loads.MEANING)
        yield from loads.fixed_end_forces(working, part)
    yield Heading("Forces", 2)
    try:
        _ = working.solved
    except StepFailure as failure:
        yield from _diagnosis(failure)
    else:
        yield Text(forces.MEANING)
        yield from forces.end_forces(working, part)


def one_entry(working: Working, row: int, column: int) -> Blocks:
    yield from _nonlinearity(working)
    yield from assembly.one_entry(working, row, column)


def _diagnosis(failure: StepFailure) -> Blocks:
    yield Text(f"There is no solution: {failure.message}. {failure.hint}".strip(), literal=True)


def _setting(working: Working) -> Blocks:
    domain, case = working.domain, working.case
    if case in domain.cases:
        yield Text(f'The loads are those of case "{case}".', literal=True)
    elif case is not None:
        terms = signed_sum([(factor, name) for name, factor in domain.case_factors(case).items()])
        yield Text(f'The loads are those of combination "{case}": {terms}.', literal=True)
    else:
        factors = zip(working.loading.sets, working.factors, strict=True)
        for load_set, factor in ((s, f) for s, f in factors if s.loads and number_text(f) != "1"):
            pattern = f"of pattern {load_set.key}" if isinstance(load_set.key, int) else "outside any pattern"
            yield Text(f"The loads {pattern} are at a factor of {number_text(factor)}.")
    yield from _nonlinearity(working)


def _nonlinearity(working: Working) -> Blocks:
    if not working.structure.linear:
        when = "at the last step" if working.is_current else "before the loads of the next analysis act"
        yield Text(
            f"This model is nonlinear. Each stiffness shown is the tangent {when}, so stiffness times displacement "
            "does not give the forces, and that part of the working is left out."
        )
