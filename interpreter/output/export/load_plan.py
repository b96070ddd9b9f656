"""Which patterns a script gets: those of the model, or those that stand for a load case."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from interpreter.domain.ground_motion import GroundMotion
from interpreter.domain.patterns import Loads, Pattern, Settlement, UniformExcitation
from interpreter.domain.series import Constant, LinearSeries, TimeSeries
from interpreter.output.export.languages import quoted
from interpreter.output.export.script import Script


class Planned(NamedTuple):
    """A pattern with one factor for all its loads."""

    tag: int
    pattern: Pattern
    comment: str = ""
    # It is meant at one factor, that of time 1: it is constant, or `analyze` takes it there at once.
    is_steady: bool = False


class LoadPlan:
    def __init__(self, script: Script, case: str | None) -> None:
        self.patterns = [*(_of_patterns(script) if case is None else _of_case(script, case))]
        script.is_shaken = any(isinstance(planned.pattern, UniformExcitation) for planned in self.patterns)
        # Of several settlements of a degree of freedom the last holds. OpenSees is given that one alone.
        self.settlements: dict[tuple[int, int], tuple[int, float]] = {}
        for planned in self.patterns:
            for tag, load in planned.pattern.loads.on_elements:
                factor = planned.pattern.factor(1.0) if planned.is_steady else None
                script.element_loads.setdefault(tag, []).append((load, factor))
            for node, dof, value in planned.pattern.loads.settlements:
                self.settlements[node, dof] = planned.tag, value


def _of_patterns(script: Script) -> Iterator[Planned]:
    for key, pattern in script.domain.patterns.items():
        tag = key if isinstance(key, int) else script.spare_tag("pattern")
        if pattern.frozen is not None and isinstance(pattern, UniformExcitation):
            steady = GroundMotion.of_whole_ground(None, None, Constant(pattern.frozen))
            pattern = replace(pattern, motion=steady, scale=1.0, frozen=None)
        if pattern.frozen is not None:
            held = Pattern(Constant(pattern.frozen), loads=pattern.loads)
            yield Planned(tag, held, "Held by loadConst, so it acts in full from the first step", True)
        elif (
            isinstance(pattern, UniformExcitation)
            and pattern.loads
            and isinstance(ground := pattern.motion.acceleration, TimeSeries)
        ):
            yield Planned(tag, replace(pattern, loads=Loads()))
            follower = Pattern(ground, pattern.scale, loads=pattern.loads)
            yield Planned(script.spare_tag("pattern"), follower, f"The loads of pattern {tag}, which follow the ground")
        else:
            yield Planned(tag, pattern, "", isinstance(pattern.series, Constant) or isinstance(key, str))
        if pattern.constant_loads:
            constant = Pattern(Constant(), loads=pattern.constant_loads)
            yield Planned(script.spare_tag("pattern"), constant, f"The -const loads of pattern {tag}", True)


def _of_case(script: Script, name: str) -> Iterator[Planned]:
    totals: dict[tuple[int, int], float] = defaultdict(float)
    for case, factor in script.domain.case_factors(name).items():
        loads = script.domain.cases[case]
        for key, value in {(node, dof): value for node, dof, value in loads.settlements}.items():
            totals[key] += factor * value
        pattern = Pattern(LinearSeries(), factor, loads=replace(loads, settlements=[]))
        if pattern.loads:
            yield Planned(script.spare_tag("pattern"), pattern, f"Load case {quoted(case)}", True)
    if totals:
        settled = Pattern(loads=Loads(settlements=[Settlement(*key, value) for key, value in totals.items()]))
        yield Planned(script.spare_tag("pattern"), settled, f"The settlements of {quoted(name)}", True)
