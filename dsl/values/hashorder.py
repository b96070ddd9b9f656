"""The order in which tclsh lists an array's elements.

The manual promises none, but scripts number nodes and elements in it. These rules were found by experiment.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

_FIRST_BUCKETS = 4
_GROWTH = 4
_MOST_PER_BUCKET = 3


class HashOrder:
    """Keys in chains. A chain is listed from its newest key to its oldest."""

    def __init__(self, keys: Iterable[str] = ()) -> None:
        self.chains: list[list[str]] = [[] for _ in range(_FIRST_BUCKETS)]
        self.size = 0
        # The keys that each `array startsearch` has still to give. Adding or removing a key ends them all.
        self.searches: dict[int, list[str]] = {}
        self.extend(keys)

    def __iter__(self) -> Iterator[str]:
        return (key for chain in self.chains for key in reversed(chain))

    def extend(self, keys: Iterable[str]) -> None:
        for key in keys:
            self._chain(key).append(key)
            self.size += 1
            self.searches.clear()
            if self.size >= _MOST_PER_BUCKET * len(self.chains):
                self._grow()

    def remove(self, key: str) -> None:
        self._chain(key).remove(key)
        self.size -= 1
        self.searches.clear()

    def statistics(self) -> str:
        """The report of `array statistics` and `dict info`."""
        lengths = [len(chain) for chain in self.chains]
        distance = sum(length * (length + 1) / 2 for length in lengths) / max(self.size, 1)
        return "\n".join(
            [
                f"{self.size} entries in table, {len(lengths)} buckets",
                *(f"number of buckets with {length} entries: {lengths.count(length)}" for length in range(10)),
                f"number of buckets with 10 or more entries: {sum(length >= 10 for length in lengths)}",
                f"average search distance for entry: {distance:.1f}",
            ]
        )

    def _grow(self) -> None:
        keys = list(self)
        self.chains = [[] for _ in range(_GROWTH * len(self.chains))]
        for key in keys:
            self._chain(key).append(key)

    def _chain(self, key: str) -> list[str]:
        code = 0
        for byte in key.encode(errors="surrogatepass"):
            code = (9 * code + byte) & 0xFFFFFFFF
        return self.chains[code % len(self.chains)]
