"""Where the matches of a pattern can end, found with no backtracking.

A thread is the list of parts still to match. A state is a set of threads, and its moves are worked out on first use.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from dsl.regex.tree import ANY_TEXT, Backreference, Character, Choice, Constraint, Group, Node, Repeat, Series, walk

_Thread = tuple[Node, ...]
_Verdicts = frozenset[tuple[Constraint, bool]]
_MOST_STATES = 10_000


class _State:
    __slots__ = ("accepts", "moves", "pending", "threads", "verdicts")

    def __init__(self, threads: frozenset[_Thread], verdicts: _Verdicts) -> None:
        self.threads = threads
        # What the constraints tested at this position said, and one that is yet to be tested.
        self.verdicts = verdicts
        self.pending = next((thread[0] for thread in threads if thread and isinstance(thread[0], Constraint)), None)
        self.accepts = () in threads
        self.moves: dict[str | bool, _State] = {}


class Automaton:
    """A backreference counts as anything that its group could match, so the caller must check it."""

    def __init__(self, node: Node, flags: int) -> None:
        self._flags = flags
        self._states: dict[tuple[frozenset[_Thread], _Verdicts], _State] = {}
        self._tests: dict[str, re.Pattern[str]] = {}
        self._first = self._state([(node,)], frozenset())

    def ends(self, text: str, origin: int, at: int, limit: int) -> Iterator[int]:
        """The ends, up to `limit` and in order, of the matches that begin `at`, in a search from `origin`."""
        state = self._first
        while state.threads:
            while constraint := state.pending:
                python = constraint.at_start if 0 < at == origin else None
                holds = self._test(constraint.python if python is None else python).match(text, at) is not None
                state = state.moves.get(holds) or self._decide(state, constraint, holds)
            if state.accepts:
                yield at
            if at >= limit:
                return
            state = state.moves.get(text[at]) or self._advance(state, text[at])
            at += 1

    def _test(self, python: str) -> re.Pattern[str]:
        if python not in self._tests:
            self._tests[python] = re.compile(python, self._flags)
        return self._tests[python]

    def _decide(self, state: _State, constraint: Constraint, holds: bool) -> _State:
        state.moves[holds] = self._state(state.threads, state.verdicts | {(constraint, holds)})
        return state.moves[holds]

    def _advance(self, state: _State, character: str) -> _State:
        if len(self._states) > _MOST_STATES:
            self._states.clear()
            self._first.moves.clear()
        threads = [
            thread[1:]
            for thread in state.threads
            if thread and isinstance(thread[0], Character) and self._test(thread[0].python).match(character)
        ]
        state.moves[character] = self._state(threads, frozenset())
        return state.moves[character]

    def _state(self, threads: Iterable[_Thread], verdicts: _Verdicts) -> _State:
        """The state in which each thread has been unfolded until it is done, or waits on the text."""
        unfolding, seen, waiting = list(threads), set(), set()
        while unfolding:
            thread = unfolding.pop()
            if thread not in seen:
                seen.add(thread)
                ways = _ways_into(thread[0], verdicts) if thread else None
                if ways is None:
                    waiting.add(thread)
                else:
                    unfolding += [way + thread[1:] for way in ways]
        key = (frozenset(waiting), verdicts)
        if key not in self._states:
            self._states[key] = _State(*key)
        return self._states[key]


def _ways_into(node: Node, verdicts: _Verdicts) -> list[_Thread] | None:
    """The lists of smaller parts that a part can stand for, or None if only the text can tell."""
    match node:
        case Series(items):
            return [items]
        case Choice(branches):
            return [(branch,) for branch in branches]
        case Group(body):
            return [(body,)]
        case Repeat(body, least, most):
            again: list[_Thread] = [] if most == 0 else [(body, Repeat(body, max(least - 1, 0), most and most - 1))]
            return again if least else [*again, ()]
        case Backreference(group):
            return [(ANY_TEXT if any(isinstance(part, Constraint) for part in walk(group)) else group,)]
        case Constraint() if (node, True) in verdicts:
            return [()]
        case Constraint() if (node, False) in verdicts:
            return []
    return None
