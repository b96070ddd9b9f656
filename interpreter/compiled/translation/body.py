"""The instructions of one function, its variables, and the joining of its paths.

A variable has a kind at each point of the code, and a slot on the stack for each kind. LLVM puts those in registers.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import count
from typing import TypeAlias

from interpreter.compiled.translation.kinds import (
    AMBIGUOUS,
    BOOL,
    FLOAT,
    Kind,
    Number,
    Tuple,
    Unsupported,
    Value,
    common,
    real,
    tuple_of,
)

INSTRUCTIONS = "llvm.fabs", "llvm.sqrt", "llvm.copysign", "llvm.fmuladd", "llvm.rint"


@dataclass(eq=False)
class Block:
    label: str
    lines: list[str] = field(default_factory=list)
    ending: str = "unreachable"


Kinds: TypeAlias = dict[str, Kind]
# The paths that lead to one point: the last block of each, and the kinds of the variables there.
Junction: TypeAlias = list[tuple[Block, Kinds]]


class Globals:
    """What the functions of one module share: declarations, constants, and notes on loops."""

    def __init__(self) -> None:
        self.lines: dict[str, None] = {}
        self.numbers = count()

    def add(self, line: str) -> None:
        self.lines[line] = None

    def note(self, *contents: str) -> str:
        """A piece of metadata. That of a loop starts with its own name, for which an empty text stands."""
        name = f"!{next(self.numbers)}"
        self.add(f"{name} = distinct !{{{', '.join(content or name for content in contents)}}}")
        return name


def _united(paths: list[Kinds]) -> Kinds:
    kinds: Kinds = {}
    for own in paths:
        for name, kind in own.items():
            kinds[name] = kind if kinds.get(name, kind) is kind else common(kinds[name], kind)
    return kinds


class Body:
    def __init__(self, shared: Globals, float_flags: str = "") -> None:
        self.shared, self.float_flags = shared, float_flags
        self._start, self._slots = Block("start"), dict[tuple[str, tuple[str, ...]], list[str]]()
        self._blocks: list[Block] = []
        self.block = self._new_block()
        self._start.ending = f"br label %{self.block.label}"
        self.kinds: Kinds = {}
        self.is_reachable = True
        self.returns: Junction = []
        # For each loop that is being written: the paths to its next pass, and those out of it.
        self.loops: list[tuple[Junction, Junction]] = []
        # What ends each access to memory, in a loop whose passes do not depend on each other.
        self.access_note = ""
        # It calls the C library, which takes one number at a time.
        self.stays_scalar = False

    def new_name(self) -> str:
        return f"%v{next(self.shared.numbers)}"

    def _new_block(self) -> Block:
        self._blocks.append(block := Block(self.new_name()[1:]))
        return block

    def do(self, instruction: str) -> None:
        self.block.lines.append(instruction)

    def emit(self, instruction: str) -> str:
        self.do(f"{(name := self.new_name())} = {instruction}")
        return name

    def call(self, result: str, function: str, *arguments: str) -> str:
        """Of one of LLVM's own functions or of the C library. They touch no memory that a kernel can see."""
        self.stays_scalar |= not function.startswith(INSTRUCTIONS)
        kinds = ", ".join(argument.rpartition(" ")[0] for argument in arguments)
        self.shared.add(f"declare {result} @{function}({kinds}) nounwind willreturn memory(none)")
        return self.emit(f"call {result} @{function}({', '.join(arguments)})")

    def on_stack(self, kind: str) -> str:
        self._start.lines.append(f"{(name := self.new_name())} = alloca {kind}")
        return name

    def text(self, head: str) -> str:
        blocks = ("\n  ".join([f"{b.label}:", *b.lines, b.ending]) for b in (self._start, *self._blocks))
        return "\n".join([f"{head} {{", *blocks, "}"])

    def widened(self, value: Value, kind: Kind) -> Value:
        if isinstance(kind, Tuple):
            return tuple_of([*map(self.widened, value.items, kind.items)], kind.names)
        if kind.parts == value.kind.parts:
            return Value(kind, value.parts)
        if not isinstance(value.kind, Number) or not isinstance(kind, Number) or kind < value.kind:
            raise Unsupported("this value is not of the kind that is needed here")
        if value.literal is not None:
            return real(value.literal) if kind is FLOAT else Value(kind, value.parts)
        how = "zext" if kind is not FLOAT else "uitofp" if value.kind is BOOL else "sitofp"
        return Value(kind, (self.emit(f"{how} {value.typed[0]} to {kind.parts[0]}"),))

    def _slots_of(self, name: str, kind: Kind) -> list[str]:
        if (name, kind.parts) not in self._slots:
            slots = self._slots[name, kind.parts] = [*map(self.on_stack, kind.parts)]
            self._start.lines += (f"store {p} zeroinitializer, ptr {s}" for p, s in zip(kind.parts, slots, strict=True))
        return self._slots[name, kind.parts]

    def write(self, name: str, value: Value) -> None:
        self.kinds[name] = value.kind
        for part, slot in zip(value.typed, self._slots_of(name, value.kind), strict=True):
            self.do(f"store {part}, ptr {slot}")

    def read(self, name: str) -> Value:
        if (kind := self.kinds[name]) == AMBIGUOUS:
            raise Unsupported(f"{name if name.isidentifier() else 'this'} is of different kinds on different paths")
        slots = zip(kind.parts, self._slots_of(name, kind), strict=True)
        return Value(kind, tuple(self.emit(f"load {part}, ptr {slot}") for part, slot in slots))

    def take(self, name: str) -> Value:
        """Read a variable for the last time."""
        value = self.read(name)
        del self.kinds[name]
        return value

    def leave_for(self, junction: Junction) -> None:
        if self.is_reachable:
            junction.append((self.block, self.kinds))
        self.is_reachable = False

    def fork(self, truth: Value, if_true: Junction, if_false: Junction) -> None:
        if truth.kind is not BOOL:
            raise Unsupported("the lanes of a vector cannot go different ways, so choose with np.where")
        if truth.literal is not None:
            return self.leave_for(if_true if truth.literal else if_false)
        first, second = self._new_block(), self._new_block()
        self.block.ending = f"br {truth.typed[0]}, label %{first.label}, label %{second.label}"
        if_true.append((first, self.kinds))
        if_false.append((second, dict(self.kinds)))
        self.is_reachable = False

    def arrive(self, junction: Junction) -> bool:
        """Go on from where those paths meet. False if there are none."""
        if junction:
            target, kinds = self._new_block(), _united([kinds for _, kinds in junction])
            self._lead(junction, target, kinds)
        self.is_reachable = bool(junction)
        return self.is_reachable

    def _lead(self, junction: Junction, target: Block, kinds: Kinds, note: str = "") -> None:
        for block, own in junction:
            self.block, self.kinds, block.ending = block, own, f"br label %{target.label}{note}"
            for name, kind in own.items():
                if kinds.get(name, kind) not in (kind, AMBIGUOUS):
                    self.write(name, self.widened(self.read(name), kinds[name]))
        self.block, self.kinds, self.is_reachable = target, dict(kinds), True

    def loop(self, one_pass: Callable[[Junction], None], notes: Callable[[], list[str]] = list) -> None:
        """`one_pass` is given the way out. It is written again until the kinds of the variables have settled."""
        entry, kinds, blocks, returns = (self.block, self.kinds), self.kinds, len(self._blocks), len(self.returns)
        while True:
            head = self.block = self._new_block()
            self.kinds, self.is_reachable, out = dict(kinds), True, Junction()
            one_pass(out)
            after = _united([kinds, self.kinds] if self.is_reachable else [kinds])
            if all(after[name] == kind for name, kind in kinds.items()):
                break
            kinds = {name: after[name] for name in kinds}
            del self._blocks[blocks:], self.returns[returns:]
        if self.is_reachable:
            # Unrolled copies of a loop of unknown length take long to compile, and most loops here are short.
            note = self.shared.note("", '!{!"llvm.loop.unroll.runtime.disable"}', *notes())
            self._lead([(self.block, self.kinds)], head, after, f", !llvm.loop {note}")
        self._lead([entry], head, kinds)
        self.arrive([(block, after | own) for block, own in out])

    def count_to(self, end: Value, each: Callable[[Value], None], notes: Callable[[], list[str]] = list) -> None:
        counter = self.new_name()
        self.write(counter, Value(Number.NATURAL, ("0",)))

        def one_pass(out: Junction) -> None:
            number, inside = self.read(counter), Junction()
            self.fork(Value(BOOL, (self.emit(f"icmp slt {number.typed[0]}, {end.parts[0]}"),)), inside, out)
            self.arrive(inside)
            with self.inside_loop(out):
                each(number)
            if self.is_reachable:
                self.write(counter, Value(number.kind, (self.emit(f"add nuw nsw {number.typed[0]}, 1"),)))

        self.loop(one_pass, notes)
        del self.kinds[counter]

    @contextmanager
    def inside_loop(self, out: Junction) -> Iterator[None]:
        self.loops.append((again := Junction(), out))
        yield
        self.loops.pop()
        self.leave_for(again)
        self.arrive(again)
