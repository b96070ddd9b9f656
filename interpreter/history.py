"""Trial, commit and revert, for everything that a model remembers.

All state lives in arrays whose rows belong to nodes or elements. So one class commits it, reverts it, saves it,
and carries it over when the model is edited and its batches are gathered again.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from interpreter.arrays import Flags, Floats, Ints
from interpreter.compiled import BackEnd, Operation, Program, cell
from interpreter.compiled.operations import count_differences, scaled

# For each store's key: the owner of each row, and the committed rows.
Saved: TypeAlias = Mapping[str, tuple[Ints, Floats]]
# Whether the numbers of a store lie row by row or column by column.
Order: TypeAlias = Literal["C", "F"]


@dataclass(slots=True, eq=False, repr=False)
class Store:
    """Both arrays are changed in place, so views of them stay valid."""

    owners: Ints
    committed: Floats
    trial: Floats


class NamedStore(NamedTuple):
    committed: NDArray[Any]
    trial: NDArray[Any]


def in_common(owners: Ints, others: Ints) -> tuple[Flags | slice, Flags | slice]:
    """The rows of each whose owners are among the other's. After most edits that is all of them."""
    if len(owners) == len(others) and (owners == others).all():
        return slice(None), slice(None)
    return np.isin(owners, others), np.isin(others, owners)


class History:
    def __init__(self, saved: Saved | None = None) -> None:
        self.back_end = BackEnd()
        self._committing: Program | None = None
        self._saved = saved or {}
        self._stores: dict[str, Store] = {}
        # Trial and committed values. Where they differ a commit changes a stress, as when a fiber breaks.
        self.jumps: list[tuple[Floats, Floats]] = []
        self.jumped = cell()
        # The tags of elements whose own iteration has needed a second try, until the user is told.
        self.retried: set[int] = set()
        # For laws that need them: the time from any origin, how often it has been set, and the model's own time.
        self.clock: Store | None = None

    def start_clock(self) -> Store:
        self.clock = self.clock or self.store("clock", np.zeros(1, np.intp), np.zeros((1, 3)))
        return self.clock

    def constant(self, key: str, owners: Ints, initial: Floats) -> Floats:
        """Values that never change, but are carried over as those of a store are."""
        values = self._carried_over(key, owners, initial)
        self._stores[key] = Store(owners, values, values)
        return values

    def _carried_over(self, key: str, owners: Ints, initial: Floats, order: Order = "C") -> Floats:
        """Rows whose owner was there before take their saved values, except NaN: they come in the same order."""
        assert key not in self._stores, key
        values = np.array(initial, dtype=np.float64, order=order)
        if key in self._saved:
            old_owners, old_rows = self._saved[key]
            were_there, are_left = in_common(owners, old_owners)
            kept = old_rows[are_left]
            values[were_there] = np.where(np.isnan(kept), values[were_there], kept)
        return values

    def store(self, key: str, owners: Ints, initial: Floats, order: Order = "C") -> Store:
        committed = self._carried_over(key, owners, initial, order)
        store = self._stores[key] = Store(owners, committed, committed.copy(order))
        self._committing = None
        return store

    @property
    def size(self) -> int:
        return sum(store.committed.size for store in self._stores.values())

    @property
    def commit_operations(self) -> list[Operation]:
        """They set the cell `jumped` if the elements then need an update."""
        changing = [store for store in self._stores.values() if store.trial is not store.committed]
        copying = [scaled(store.committed.ravel("K"), store.trial.ravel("K")) for store in changing]
        return [*count_differences(self.jumped, self.jumps), *copying]

    def commit(self) -> bool:
        """True if the elements then need an update."""
        self._committing = self._committing or Program(self.commit_operations, self.back_end)
        self._committing.run()
        return bool(self.jumped)

    def revert(self) -> None:
        for store in self._stores.values():
            store.trial[...] = store.committed

    def save(self, with_constants: bool = True) -> Saved:
        stores = (each for each in self._stores.items() if with_constants or each[1].trial is not each[1].committed)
        return {key: (store.owners, store.committed.copy()) for key, store in stores}

    def restore(self, saved: Saved) -> None:
        """Go back to what `save` gave for these same stores."""
        for key, store in self._stores.items():
            store.committed[...] = store.trial[...] = saved[key][1]


@dataclass(slots=True, eq=False, repr=False)
class Rows:
    """A batch's place in the history: a key that is the same after any edit, and each row's owner by serial number."""

    history: History
    key: str
    owners: Ints

    def __len__(self) -> int:
        return len(self.owners)

    def part(self, name: str, indices: Ints | None = None) -> Rows:
        """The rows of something inside the batch. `indices` gives each one's row here."""
        return Rows(self.history, f"{self.key}/{name}", self.owners if indices is None else self.owners[indices])

    def store(self, name: str, initial: Floats, order: Order = "C") -> Store:
        return self.history.store(f"{self.key}/{name}", self.owners, initial, order)

    def named_store(self, name: str, initial: NDArray[np.void]) -> NamedStore:
        """A store whose rows are of a `named` type."""
        store = self.store(name, initial.view(float).reshape(len(initial), -1))
        return NamedStore(*(rows.view(initial.dtype).reshape(-1) for rows in (store.committed, store.trial)))

    def constant(self, name: str, initial: Floats) -> Floats:
        return self.history.constant(f"{self.key}/{name}", self.owners, initial)
